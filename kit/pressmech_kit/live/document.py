"""Turn a figure's description into HTML, with a still drawn by the page's own code."""

import base64
import json
import re
import shutil
import subprocess
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from pressmech.text import decimal_sign, tr
from pressmech_kit.live.colours import shades
from pressmech_kit.live.formulas import Code
from pressmech_kit.typeset import render, subscripts

__all__: list[str] = []

_ENGINE = ("numeric.js", "svg.js", "scene.js", "plot.js", "model.js")
_PAGE = ("stage.js", "present.js", "touch.js", "link.js", "page.js")
_TEXTS = {"label", "unit", "title", "words", "pieces"}  # the entries that a reader sees
_SPACED = {
    ".js": r" ?([=,:;?{}()*<>|&]|(?<= )[-+](?= )) ?",
    ".css": r"(?: (?={))?([,:;{}])\s?",
}


@cache
def _source(*names: str) -> str:
    """The files' text, without the comment lines and the spaces that nothing needs."""
    text = "".join(Path(__file__).with_name(name).read_text("utf-8") for name in names)
    lines = (line.strip() for line in text.splitlines())
    code = "\n".join(x for x in lines if x and not x.startswith(("//", "/*")))
    spaced = _SPACED[Path(names[0]).suffix]
    return re.sub(rf"""("[^"\n]*"|'[^'\n]*'|`.*`)|{spaced}""", r"\1\2", code)


def _literal(value: Any) -> str:
    """`value` in JavaScript. No text can close the script that it stands in."""
    if isinstance(value, Code):
        return value
    if isinstance(value, Mapping):
        pairs = (f"{_literal(name)}:{_literal(item)}" for name, item in value.items())
        return f"{{{','.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_literal, value))}]"
    if isinstance(value, Real) and not isinstance(value, bool):
        # Exact, because 180/π must come back as it went.
        return str(value) if isinstance(value, Integral) else repr(float(value))
    text = json.dumps(value, ensure_ascii=False)
    return re.sub(r"(?i)<(?=/?script|!)", r"\\u003c", text)


def _marked_up(value: Any, shown: bool = False) -> Any:
    """A model with its texts as HTML, so that the script never has to escape one."""
    if isinstance(value, Mapping):
        return {k: _marked_up(v, k in _TEXTS) for k, v in value.items()}
    if isinstance(value, list | tuple):
        return [_marked_up(item, shown) for item in value]
    if shown and isinstance(value, str):
        return str(subscripts(value)).replace('"', "&quot;")
    return value


def _script(functions: list[str], model: Mapping[str, Any]) -> str:
    fault = tr("The formulas have no answer here. Move a slider back, or press Reset.")
    words = {"point": decimal_sign(), "yes": tr("yes"), "no": tr("no"), "fault": fault}
    texts = {name: _marked_up(text, True) for name, text in words.items()}
    return "\n".join(
        [
            _source(*_ENGINE),
            f"const WORDS={_literal(texts)};",
            *(f"const {function};" for function in functions),
            f"const model={_literal(model)};\n",
        ]
    )


def _node() -> str:
    """The JavaScript engine that comes with Playwright, or else one on PATH."""
    spec = find_spec("playwright")
    own = Path(spec.origin).with_name("driver") if spec and spec.origin else None
    node = shutil.which("node", path=own) or shutil.which("node")
    if node is None:
        raise RuntimeError(
            "A live figure's still is drawn by the Node.js that comes with Playwright. "
            "Run: pip install playwright"
        )
    return node


def _run(script: str, expression: str) -> Any:
    source = f"{script}process.stdout.write(JSON.stringify({expression}));"
    done = subprocess.run(
        [_node()], input=source, capture_output=True, encoding="utf-8"
    )
    if done.returncode:
        raise RuntimeError(f"The live figure's script failed:\n{done.stderr[-1500:]}")
    return json.loads(done.stdout)


def values(
    functions: list[str],
    model: Mapping[str, Any],
    settings: Mapping[str, Any],
    cycle: list[float],
) -> dict[str, Any]:
    call = f"new Figure(model).numbers({_literal(settings)},{_literal(cycle)})"
    found = _run(_script(functions, model), call)
    for part in ("readouts", "plots"):
        labels = (item["label"] for item in model[part])
        found[part] = dict(zip(labels, found[part], strict=True))
    return found


def _marks(source: str, *, themed: bool) -> str:
    """The style of the lines and words in `source`."""
    dark = shades(source, dark=True) if themed else {}
    colours = render("live/colours.css", light=shades(source), dark=dark)
    return _source("marks.css") + colours


def _image(picture: Mapping[str, Any]) -> str:
    """A picture as an image's address, which a viewer keeps when it strips svg tags."""
    file = render(
        "live/still.svg", style=_marks(picture["svg"], themed=False), **picture
    )
    return f"data:image/svg+xml;base64,{base64.b64encode(file.encode()).decode()}"


def html(
    functions: list[str], model: Mapping[str, Any], *, compact: bool, **words: str
) -> str:
    """The still, and a script that puts the moving figure in its place."""
    if compact:
        if not model["scenes"]:
            raise ValueError("a compact figure is a picture: call scene() first")
        model = {**model, "plots": [], "readouts": [], "compact": True}
    script = _script(functions, _marked_up(model))
    still = _run(script, "new Figure(model).still()")
    facts = {"model": model, "still": still, "compact": compact, **words}
    images = {name: _image(still[name]) for name in ("scenes", "plots") if model[name]}
    # Controls come with the script, so a viewer that runs none shows no dead ones.
    working = _literal(render("live/grid.html", images=None, **facts))
    start = f"mount(document.currentScript.parentNode,new Figure(model),{working});"
    return render(
        "live/figure.html",
        images=images,
        style=_source("live.css") + _marks(script, themed=True),
        script=f"{script}{_source(*_PAGE)}\n{start}",
        **facts,
    )
