"""Typeset the maths while the book is built, so that a reader's phone need not."""

import base64
import json
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from html import escape, unescape
from importlib.resources import files
from pathlib import Path

from sphinx.errors import ExtensionError

from pressmech.text import tr
from pressmech_kit.live.document import _node

__all__: list[str] = []

_MATHJAX = "sphinx-mathjax-offline"
# A formula as Sphinx writes it. A bracket before it, and a unit or a stop after it,
# stay on its line.
_FORMULA = re.compile(
    r'(?P<before>[(«]?)(?P<open><(?:span|div) class="[^"]*\bmath\b[^"]*"[^>]*>\s*'
    r'(?:<span class="eqno">.*?</span>\s*)?)\\(?P<kind>[(\[])(?P<tex>[^<]*)\\[)\]]\s*'
    r"(?P<close></(?:span|div)>)(?P<after>(?:\u00a0[\w%/·]+)?[.,;:?)»]*)"
)
# In the plain text of a formula, these open a subscript or a superscript, and close it.
_SPOKEN = str.maketrans({"\ue000": " ", "\ue001": "^", "\ue002": " ", "\u200b": ""})
# A font that arrives late makes the browser lay the whole page out again.
_COMMON_FONT = re.compile(r"MathJax_(Zero|Main-Regular|Math-Italic|Size\d-Regular)")


class Formulas:
    """Every formula of some pages, as HTML and as plain text."""

    def __init__(self, pages: Iterable[str], inline: Iterable[str], out: Path) -> None:
        """Also writes their style sheet and fonts in `out`."""
        wanted = {_key(found) for page in pages for found in _FORMULA.finditer(page)}
        keys = sorted(wanted | {(tex, False) for tex in inline})
        mathjax = Path(str(files(_MATHJAX)), "static", "mathjax")
        done = subprocess.run(
            [_node(), Path(__file__).with_name("typeset.js"), mathjax],
            input=json.dumps(keys),
            capture_output=True,
            encoding="utf-8",
        )
        if done.returncode:
            raise ExtensionError(f"MathJax failed:\n{done.stderr[-1500:]}")
        result = json.loads(done.stdout)
        self._set = dict(zip(keys, result["formulas"], strict=True))
        for (tex, _), formula in self._set.items():
            if formula["faulty"]:
                note = tr("This formula has a fault, and shows in red: {tex}", tex=tex)
                print(note, file=sys.stderr)
        _write_style(result["css"], mathjax / "output/chtml/fonts/woff-v2", out)

    def text(self, tex: str) -> str:
        return self._set[tex, False]["text"]

    def typeset(self, page: str) -> str:
        def one(found: re.Match[str]) -> str:
            formula = self._set[_key(found)]
            label = escape(" ".join(formula["text"].translate(_SPOKEN).split()))
            html = formula["html"].replace(">", f' role="img" aria-label="{label}">', 1)
            return "{open}{before}{0}{after}{close}".format(html, **found.groupdict())

        return _FORMULA.sub(one, page)


def _key(found: re.Match[str]) -> tuple[str, bool]:
    return unescape(found["tex"]), found["kind"] == "["


def _write_style(css: str, fonts: Path, out: Path) -> None:
    def address(found: re.Match[str]) -> str:
        if not _COMMON_FONT.match(name := found[1]):
            shutil.copyfile(fonts / name, out / name)
            return f'url("{name}")'
        content = base64.b64encode((fonts / name).read_bytes()).decode()
        return f'url("data:font/woff;base64,{content}")'

    css = re.sub(r'url\("fonts/([^"]+)"\)', address, css)
    (out / "maths.css").write_text(css, "utf-8")
