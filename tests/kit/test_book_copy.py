"""`pressmech book DIR`, on a one-page book that stands in for the real one."""

import nbformat
import pytest

from pressmech import DesignError
from pressmech.paths import data_dir, source_root
from pressmech_kit import book
from pressmech_kit.cli import main
from pressmech_kit.page.kernel import execute

SOURCES = {
    "_config.yml": (source_root() / "_config.yml").read_text("utf-8"),
    "_toc.yml": "format: jb-book\nroot: chapters/intro\n",
    "_static/book.css": "p {}\n",
    "chapters/intro.md": "# First edition\n",
    "chapters/references.bib": "",
    "data/printed/paper.toml": "# claims\n",
}


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)


def contents(root):
    files = (path for path in root.rglob("[!.]*") if path.is_file())
    return {path.relative_to(root).as_posix(): path.read_text() for path in files}


@pytest.fixture
def source(tmp_path, monkeypatch):
    litter = ["chapters/.ipynb_checkpoints/a.md", "chapters/__pycache__/a.pyc", "lib/a"]
    write(tmp_path / "source", SOURCES | dict.fromkeys(litter, ""))
    monkeypatch.setattr(book, "source_root", lambda: (tmp_path / "source").resolve())
    return tmp_path / "source"


def test_a_copy_has_the_sources_and_no_litter(source, tmp_path):
    assert book.copy(tmp_path / "my book") == []
    assert contents(tmp_path / "my book") == SOURCES


def test_a_new_release_updates_every_file_but_the_edited(source, tmp_path):
    copy = tmp_path / "copy"
    book.copy(copy)
    mine = {"data/printed/paper.toml": "# my claims\n", "chapters/mine.md": "# Mine\n"}
    newer = {"chapters/intro.md": "# Second edition\n", "data/printed/paper.toml": "#"}
    write(copy, mine)
    write(source, newer)
    (copy / "_static/book.css").unlink()
    for _ in range(2):
        (note,) = book.copy(copy)
        assert "data/printed/paper.toml" in note
        assert contents(copy) == SOURCES | newer | mine


def test_edits_are_kept_when_the_hidden_record_is_lost(source, tmp_path):
    book.copy(tmp_path / "copy")
    write(tmp_path / "copy", {"_toc.yml": "mine", ".pressmech-book.json": "damaged"})
    (note,) = book.copy(tmp_path / "copy")
    assert "_toc.yml" in note
    assert contents(tmp_path / "copy") == SOURCES | {"_toc.yml": "mine"}


@pytest.mark.parametrize("name", ["_config.yml", "_build/html/index.html"])
def test_another_projects_folder_is_refused(source, tmp_path, name):
    write(tmp_path / "thesis", {name: "mine"})
    with pytest.raises(DesignError, match="another project's"):
        book.copy(tmp_path / "thesis")
    assert contents(tmp_path / "thesis") == {name: "mine"}


def test_the_checkout_is_not_copied_over_itself(source):
    assert book.copy(source) == []
    assert not (source / ".pressmech-book.json").exists()


def test_the_pages_of_a_copy_read_its_own_data(tmp_path, monkeypatch):
    book.copy(tmp_path)
    monkeypatch.chdir(tmp_path / "chapters")
    assert data_dir() == tmp_path.resolve() / "data"
    assert contents(data_dir()).keys() == contents(source_root() / "data").keys()


def test_the_command_builds_the_edited_copy(source, tmp_path, capfd):
    copy = tmp_path / "моя книга"
    book.copy(copy)
    write(copy, {"chapters/intro.md": "# My edition\n", "_build/html/stale.html": ""})
    assert main(["book", str(copy), "--lang", "en"]) == 0
    out = capfd.readouterr().out
    assert "kept your chapters/intro.md" in out
    assert out.endswith(f"Open {copy.resolve() / '_build/html/index.html'}\n")
    assert (copy / "_build/html/index.html").is_file()
    assert "My edition" in (copy / "_build/html/chapters/intro.html").read_text("utf-8")
    assert not (copy / "_build/html/stale.html").exists()


def test_a_warning_fails_the_build_without_a_traceback(source, tmp_path, capfd):
    write(source, {"chapters/intro.md": "# Title\n\n{ref}`nowhere`\n"})
    assert main(["book", str(tmp_path / "copy"), "--lang", "en"]) == 1
    out, err = capfd.readouterr()
    assert "nowhere" in err
    assert "the build failed" in err
    assert "Traceback" not in out + err


def test_a_slip_in_a_machine_file_stops_the_build_at_once(source, tmp_path, capfd):
    copy = tmp_path / "copy"
    book.copy(copy)
    slip = 'kind = "chopper-folder"\ncutoff_mm = 546,5'
    write(copy, {"data/machines/mine.toml": slip, "_build/html/index.html": "last"})
    assert main(["book", str(copy)]) == 1
    assert "mine.toml: line 2: cutoff_mm" in capfd.readouterr().err
    assert (copy / "_build/html/index.html").read_text() == "last"


def test_a_failed_page_is_reported_by_its_cell_and_message(tmp_path):
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell("a = 1\nint('x')")]
    )
    with pytest.raises(DesignError) as failure:
        execute(notebook, tmp_path / "mine.ipynb")
    assert failure.value.values["line"] == "2"
    assert all(
        part in str(failure.value) for part in ("mine.ipynb", "a = 1", "ValueError")
    )
    assert "Traceback" not in str(failure.value)


@pytest.mark.parametrize("is_edited", [False, True])
def test_a_page_that_became_a_notebook_is_there_once(source, tmp_path, is_edited):
    copy = tmp_path / "copy"
    book.copy(copy)
    write(copy, {"chapters/intro.md": "# Mine\n"} if is_edited else {})
    (source / "chapters/intro.md").rename(source / "chapters/intro.ipynb")
    (note,) = book.copy(copy)
    assert "intro.md" in note
    assert [path.suffix for path in copy.glob("chapters/intro.*")] == [
        ".md" if is_edited else ".ipynb"
    ]
