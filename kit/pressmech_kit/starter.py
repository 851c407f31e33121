"""The commented machine file that `pressmech new` prints."""

import math
import re
import textwrap

from pressmech import laws
from pressmech.files import heading, literal, load
from pressmech.machine import Key, Machine
from pressmech.machines import EXAMPLES, machine_class
from pressmech.text import tr
from pressmech_kit.console import lettered
from pressmech_kit.typeset import capital

__all__: list[str] = []


def template(kind: str) -> str:
    """A machine file to start from, with the values of the kind's example."""
    keys = machine_class(kind).keys()
    example = load(EXAMPLES[kind])
    lines = _comment(
        tr(
            "A {kind} for pressmech. Put in your own values, save this as mine.toml, and "
            "run: pressmech report mine.toml",
            kind=kind,
        )
    )
    lines += _comment(
        tr("Each key ends in its unit: _mm is millimetres, _deg is degrees.")
    )
    lines += ["", *heading(kind, tr("My machine"))]
    for spec in keys:
        if spec.required:
            shown = literal(getattr(example, spec.name))
            lines += ["", *_comment(_describe(spec)), f"{spec.name} = {shown}"]
    if optional := [spec for spec in keys if not spec.required]:
        lines += [
            "",
            "",
            *_comment(tr("The other keys are optional. To set one, delete its #.")),
        ]
    for spec in optional:
        # The example's own values stay out: they describe it, not the user's machine.
        value, about = spec.default, _describe(spec)
        if value is None:
            value = _sample(example, spec)
            about += " " + tr("The value below is only an example.")
        lines += ["", *_comment(about), f"# {spec.name} = {literal(value)}"]
    return "\n".join(lines) + "\n"


def allowed(spec: Key) -> str:
    """The values that a key takes, in words."""
    if spec.type is bool:
        return tr("true or false")
    if spec.table is not None:
        return tr(
            "a law's name, such as {names}", names=", ".join(laws.names(spec.table))
        )
    if spec.type is str:
        return (
            tr("one of {names}", names=", ".join(spec.choices))
            if spec.choices
            else tr("any text")
        )
    low = "> 0" if spec.low is None else f"≥ {spec.low:g}"
    limits = [low] * (spec.low != -math.inf)
    limits += [f"≤ {spec.high:g}"] if spec.high is not None else []
    noun = tr("a whole number") if spec.type is int else tr("a number")
    both = f" {tr('and')} ".join(limits)
    return f"{noun} {both or tr('of either sign')}"


def _sample(example: Machine, spec: Key) -> object:
    """A workable value for a key that has no default."""
    if (value := getattr(example, spec.name)) is not None:
        return value
    usual = math.prod(spec.usual or ()) ** 0.5
    middle = sum(spec.slider[:2]) / 2 if spec.slider else usual
    return float(f"{example.summary().get(spec.name, middle):.3g}")


def _describe(spec: Key) -> str:
    doc = tr(spec.doc).rstrip(".")
    text = lettered(f"{spec.symbol}: {doc}." if spec.symbol else f"{capital(doc)}.")
    usual = spec.type is float and spec.low is None and spec.high is None
    return text if usual else f"{text} {tr('Allowed: {values}.', values=allowed(spec))}"


def _comment(text: str) -> list[str]:
    whole = re.sub("(?<=[>≥≤]) ", "\0", text)  # a limit stays on the line of its sign
    lines = textwrap.wrap(whole, 78, break_on_hyphens=False)
    return ["# " + line.replace("\0", " ") for line in lines]
