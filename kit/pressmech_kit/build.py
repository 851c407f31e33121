"""Run the notebooks and build the book in this folder: `python -m pressmech_kit.build`."""

import argparse
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import nbformat
import yaml

from pressmech import paths
from pressmech.errors import DesignError, refusal
from pressmech.files import load
from pressmech.text import speaking
from pressmech_kit import translation
from pressmech_kit.page import edition
from pressmech_kit.page.kernel import SETTINGS, execute

__all__: list[str] = []

# An edited _toc.yml of the first release names none of these, and its pages link to them.
_LATER_PAGES = ("forces", "gripper-cam", "tolerances", "figures")
_SPHINX = """import json, sys
from jupyter_book.sphinx import build_sphinx
sys.exit(build_sphinx(**json.loads(sys.argv[1])) != 0)"""


def build(
    root: Path,
    languages: Sequence[str] = (),
    *,
    only: Sequence[str] = (),
    out: Path | None = None,
    stored: bool = False,
) -> None:
    """Build `root` into `out`/html, which is replaced only when all has gone well."""
    root = root.resolve()
    out, languages = (
        (out or root / "_build").resolve(),
        languages or paths.languages(),
    )
    for path in sorted(root.glob("data/machines/[!.]*.toml")):
        load(path)
    translation.prepare()
    toc = contents(root, only)
    # Sphinx does not know that a page depends on data/ and lib/, so nothing is reused.
    work = out / "work"
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir(parents=True)
    (work / "_toc.yml").write_text(yaml.safe_dump(toc), "utf-8")
    sources = [p for name in pages(toc) if (p := root / f"{name}.ipynb").is_file()]
    sources.sort(key=lambda path: -path.stat().st_size)  # the longest first
    cores = min(os.cpu_count() or 1, 4)
    with ProcessPoolExecutor(cores, mp_context=get_context("spawn")) as pool:
        try:
            for task in [
                pool.submit(
                    _run, path, work / code / path.relative_to(root), code, stored
                )
                for path in sources
                for code in languages
            ]:
                task.result()
        finally:
            pool.shutdown(cancel_futures=True)
    print("Writing the pages", flush=True)
    runs = [_sphinx(root, work, code, languages) for code in languages]
    if [run for run in runs if run.wait()]:
        raise refusal(
            "build-failed",
            "the build failed, for the reason shown above. Correct it, and run the same "
            "command again.",
        )
    shutil.rmtree(out / "html", ignore_errors=True)
    for code in languages:
        target = out / "html" / ("" if code == "en" else code)
        target.parent.mkdir(exist_ok=True)
        (work / f"site-{code}" / "html").rename(target)
    shutil.rmtree(work)
    if "en" not in languages:
        start = (
            f'<meta http-equiv="refresh" content="0; url={languages[0]}/index.html">'
        )
        (out / "html" / "index.html").write_text(start)


def contents(root: Path, only: Sequence[str] = ()) -> dict[str, Any]:
    """The table of contents that is built: all of it, or the opening page and `only`."""
    try:
        toc = yaml.safe_load((root / "_toc.yml").read_bytes())
        listed = [Path(name).name for name in pages(toc)]
    except (yaml.YAMLError, TypeError, AttributeError) as error:
        raise refusal(
            "bad-contents", "cannot read _toc.yml: {reason}", reason=str(error)
        ) from None
    if unknown := [name for name in only if name not in listed]:
        raise refusal(
            "unknown-page",
            "there is no page {name}. Use one of: {names}.",
            name=unknown[0],
            names=", ".join(listed),
        )
    if not set(listed) & set(_LATER_PAGES):
        later = [x for x in _LATER_PAGES if (root / f"chapters/{x}.ipynb").is_file()]
        last = toc.get("parts", [toc])[-1]
        last["chapters"] = [
            *last.get("chapters", []),
            *({"file": f"chapters/{x}"} for x in later),
        ]
    for part in toc.get("parts", []) if only else []:
        part["chapters"] = [c for c in part["chapters"] if Path(c["file"]).name in only]
    if only:
        toc["parts"] = [part for part in toc["parts"] if part["chapters"]]
    return {name: value for name, value in toc.items() if value != []}


def pages(toc: Any) -> Iterator[str]:
    """The pages that a table of contents names, in order, with no file ending."""
    for name, value in toc.items():
        if name in ("root", "file"):
            yield value.removesuffix(".ipynb").removesuffix(".md")
        elif isinstance(value, list):
            yield from (page for entry in value for page in pages(entry))


def _run(source: Path, target: Path, code: str, stored: bool) -> None:
    """Write one page's notebook in one language, with its outputs."""
    try:
        notebook = nbformat.read(source, as_version=4)
    except ValueError as error:
        raise refusal(
            "bad-notebook",
            "cannot read {path}: {reason}",
            path=source,
            reason=str(error),
        ) from None
    with speaking(code):
        edition.translate(notebook)
    if not edition.runs_in_sphinx(notebook) and not (stored and code == "en"):
        print(f"Running {source.stem} ({code})", flush=True)
        execute(notebook, source, PRESSMECH_LANG=code, PRESSMECH_SVG="1")
    target.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, target)


def _sphinx(
    root: Path, work: Path, code: str, languages: Sequence[str]
) -> "subprocess.Popen[bytes]":
    options = {
        "sourcedir": str(root),
        "outputdir": str(work / f"site-{code}" / "html"),
        "path_config": str(root / "_config.yml"),
        "confoverrides": {
            "external_toc_path": str(work / "_toc.yml"),
            "language": code,
            "nitpicky": True,
            "latex_individualpages": False,
            "pressmech_notebooks": str(work / code),
            "pressmech_languages": list(languages),
        },
    } | dict.fromkeys(("noconfig", "quiet", "warningiserror", "keep_going"), True)
    command = [sys.executable, "-P", "-c", _SPHINX, json.dumps(options)]
    return subprocess.Popen(
        command, env=os.environ | SETTINGS | {"PRESSMECH_LANG": code}
    )


def here() -> Path:
    """The current folder, which must hold a book."""
    if not Path("_toc.yml").is_file():
        sys.exit("There is no book in this folder. To get one: pressmech book DIR")
    return Path.cwd()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--lang", choices=paths.languages(), help="one edition (default: all)")
    add("--page", action="append", default=[], help="only this page, such as primer")
    add("--out", type=Path, help="where to build (default: _build)")
    add("--stored", action="store_true", help="use the stored English outputs")
    options = parser.parse_args()
    languages = [options.lang] if options.lang else []
    try:
        build(
            here(), languages, only=options.page, out=options.out, stored=options.stored
        )
    except DesignError as error:
        sys.exit(str(error))
    print(f"Open {(options.out or Path('_build')) / 'html' / 'index.html'}")


if __name__ == "__main__":
    main()
