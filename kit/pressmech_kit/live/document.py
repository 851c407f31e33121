"""Turn a figure's description into HTML, with a still drawn by the page's own code."""

import json
import shutil
import subprocess
from collections.abc import Mapping
from functools import cache
from html import escape
from importlib.util import find_spec
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from pressmech.text import decimal_sign, tr
from pressmech_kit.live.formulas import Code, Program
from pressmech_kit.live.text import markup

__all__: list[str] = []

_ENGINE = ("numeric.js", "svg.js", "scene.js", "plot.js", "model.js")


@cache
def _source(*names: str) -> str:
    """The files' text, without comment lines and indentation."""
    text = "".join(Path(__file__).with_name(name).read_text("utf-8") for name in names)
    lines = (line.strip() for line in text.splitlines())
    return "\n".join(
        line for line in lines if line and not line.startswith(("//", "/*"))
    )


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
        # Exact, because 180/π and a machine's values must come back as they went.
        return str(value) if isinstance(value, Integral) else repr(float(value))
    return json.dumps(value, ensure_ascii=False).replace("<", r"\u003c")


def _script(program: Program, model: Mapping[str, Any]) -> str:
    functions = "".join(f"const {function};\n" for function in program.functions)
    words = {
        "point": decimal_sign(),
        "yes": tr("yes"),
        "no": tr("no"),
        "play": tr("Play"),
        "pause": tr("Pause"),
        "fault": tr(
            "The formulas have no answer here. Move a slider back, or press Reset."
        ),
    }
    functions += f"const WORDS={_literal(words)};\n"
    return f"{_source(*_ENGINE)}\n{functions}const model={_literal(model)};\n"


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
    program: Program,
    model: Mapping[str, Any],
    settings: Mapping[str, Any],
    cycle: list[float],
) -> dict[str, Any]:
    call = f"new Figure(model).numbers({_literal(settings)},{_literal(cycle)})"
    found = _run(_script(program, model), call)
    for part in ("readouts", "plots"):
        labels = (item["label"] for item in model[part])
        found[part] = dict(zip(labels, found[part], strict=True))
    return found


def _control(control: Mapping[str, Any], shown: str) -> str:
    kind, name = control["kind"], escape(control["name"])
    label = f"<span>{markup(control['label'])}</span>"
    if kind == "slider":
        low, high, step = (f"{x:.12g}" for x in control["limits"])
        field = (
            f'<input type="range" name="{name}" min="{low}" max="{high}" step="{step}">'
        )
    elif kind == "choice":
        options = "".join(
            f"<option>{escape(word)}</option>" for word in control["words"]
        )
        field = f'<select name="{name}">{options}</select>'
    else:
        field = f'<input type="checkbox" name="{name}">'
    value = f'<b aria-hidden="true">{escape(shown)}</b>'
    return f'<label class="live-{kind}">{label}{value}{field}</label>'


def html(
    program: Program, model: Mapping[str, Any], *, title: str, alt: str, caption: str
) -> str:
    script = _script(program, model)
    still = _run(script, "new Figure(model).still()")
    scenes = "".join(
        f'<div class="live-scene" style="flex-grow:{share}">{svg}</div>'
        for svg, share in zip(still["scenes"], still["shares"], strict=True)
    )
    controls = "".join(map(_control, model["controls"], still["controls"]))
    readouts = "".join(
        f"<div><span>{markup(readout['label'])}</span><b>{escape(text)}</b></div>"
        for readout, text in zip(model["readouts"], still["readouts"], strict=True)
    )
    plotted = ", ".join(plot["label"] for plot in model["plots"])
    plots = (
        f'<div class="live-plots" role="img" aria-label="Plots: {escape(plotted)}">'
        f"{still['plots']}</div>"
    )
    cycle = model["cycle"]
    return (
        f'<div class="live-figure mathjax_ignore tex2jax_ignore" role="group" '
        f'aria-label="{escape(title)}">'
        f"<style>{_source('live.css')}</style>"
        f'<div class="live-grid live-{still["layout"]}">'
        f'<div class="live-stage"><div class="live-scenes" role="img" '
        f'aria-label="{escape(alt)}">{scenes}</div>'
        f'<div class="live-reason" role="alert">{still["reason"]}</div></div>'
        f'<div class="live-cycle"><button type="button" aria-label="Play"></button>'
        f'<label class="live-slider"><span>{markup(cycle["label"])} '
        f"<i>{still['phase']}</i></span>"
        f'<b aria-hidden="true">{escape(still["position"])}</b>'
        f'<input type="range" name="{escape(cycle["name"])}"></label>'
        f'<button type="button" class="live-reset">{escape(tr("Reset"))}</button></div>'
        f'<div class="live-controls">{controls}</div>'
        f'<div class="live-results"><div class="live-readouts">{readouts}</div>'
        f'<div class="live-warnings" role="status">{still["warnings"]}</div></div>'
        f"{plots if model['plots'] else ''}</div>"
        f'<div class="live-caption"><b>{markup(title)}</b> {markup(caption)}</div>'
        f"<script>(()=>{{\n{script}{_source('page.js')}\n"
        f"mount(document.currentScript.parentNode,new Figure(model));\n}})()</script></div>"
    )
