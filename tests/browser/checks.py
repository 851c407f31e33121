"""Checks on one live figure in an open page. Each returns a list of what is wrong."""

import random

import numpy as np

from pressmech import DesignError
from pressmech.machines import machine_class

# Sets the controls as a reader's hand does: through their elements and events.
SET = """(root, settings) => {
  root.querySelector(".live-reset").click();
  const fields = root.querySelectorAll(".live-controls :is(input, select)");
  root.figure.model.controls.forEach(({ kind, name, options, value }, n) => {
    if (!(name in settings) || settings[name] === value) return;
    if (kind === "switch") fields[n].checked = settings[name];
    else if (kind === "choice") fields[n].selectedIndex = options.indexOf(settings[name]);
    else fields[n].value = settings[name];
    fields[n].dispatchEvent(new Event("input"));
  });
}"""
# What the page shows at `count` places through the cycle.
WATCH = """(root, count) => Array.from({ length: count }, (_, n) => {
  const dial = root.querySelector(".live-cycle input");
  dial.value = +dial.min + ((dial.max - dial.min) * n) / (count - 1);
  dial.dispatchEvent(new Event("input"));
  const html = (selector) => [...root.querySelectorAll(selector)].map((e) => e.innerHTML).join();
  return {
    place: dial.value,
    state: root.dataset.state,
    reason: root.querySelector(".live-reason").textContent,
    picture: html(".live-scene, .live-plots"),
    words: html(".live-results, .live-cycle"),
  };
})"""


def model(figure):
    return figure.evaluate("root => JSON.parse(JSON.stringify(root.figure.model))")


def values_of(control):
    """Every value that a control can take."""
    if control["kind"] == "slider":
        low, high, step = control["limits"]
        return [
            round(low + n * step, 9) for n in range(int((high - low) / step + 1e-6) + 1)
        ]
    return control.get("options", [False, True])


def designs(controls, mixed):
    """The first design; each control across its range; and `mixed` seeded mixtures."""
    yield {}
    for control in controls:
        values = values_of(control)
        if control["kind"] == "slider":
            values = sorted(
                {values[round(n * (len(values) - 1) / 4)] for n in range(5)}
            )
        yield from ({control["name"]: value} for value in values)
    choose = random.Random(1).choice
    for n in range(mixed if len(controls) > 1 else 0):
        # Every other mixture is a corner, where formulas fail first.
        yield {
            c["name"]: choose([v[0], v[-1]] if n % 2 and c["kind"] == "slider" else v)
            for c, v in zip(controls, map(values_of, controls), strict=True)
        }


def undefined_settings(figure):
    """Settings at which the figure has neither a picture nor a reason of its own."""
    script = f"""(root, designs) => designs.flatMap((settings) => {{
      ({SET})(root, settings);
      const bad = ({WATCH})(root, 8).find((frame) =>
        frame.state === "fault" || /NaN|Infinity|undefined/.test(frame.picture + frame.words)
        || (frame.state === "stopped") !== (frame.reason !== "") || /(^| )–(°| mm)/.test(frame.reason));
      if (!bad) return [];
      root.figure.seek(bad.place / root.figure.model.cycle.scale);
      const {{ fault }} = root.figure.frame([400, 400, 400], 300);
      return [`${{JSON.stringify(settings)}} at ${{bad.place}}: ${{fault ?? bad.reason}}`];
    }})"""
    return figure.evaluate(script, list(designs(model(figure)["controls"], 12)))


def dead_controls(figure):
    """Controls, the cycle's among them, that leave the picture as it was."""

    def film(settings):
        figure.evaluate(SET, settings)
        return [frame["picture"] for frame in figure.evaluate(WATCH, 4)]

    first = film({})
    dead = ["the cycle"] if len(set(first)) == 1 else []
    for control in model(figure)["controls"]:
        others = (d for d in designs([control], 0) if d)
        if all(film(settings) == first for settings in others):
            dead.append(control["name"])
    return dead


def phone_faults(figure):
    """Parts that stick out of the figure, and words that are cut off or too small to read."""
    return figure.evaluate("""root => {
      const box = (e) => e.getBoundingClientRect();
      const outside = (e, frame) => box(e).left < box(frame).left - 1 || box(e).right > box(frame).right + 1;
      const parts = [...root.querySelectorAll("div, label, input, select")].filter((e) => box(e).width);
      const texts = [...root.querySelectorAll("svg text")];
      const size = (e) => parseFloat(getComputedStyle(e).fontSize) * e.getScreenCTM().a;
      return [
        ...parts.filter((e) => outside(e, root)).map((e) => `sticks out: ${e.className || e.name}`),
        ...texts.filter((e) => outside(e, e.ownerSVGElement)).map((e) => `cut off: ${e.textContent}`),
        ...texts.filter((e) => size(e) < 10.5).map((e) => `too small: ${e.textContent}`),
      ];
    }""")


def disagreements(figure):
    """Where the page's numbers, or its refusals, are not the core's."""
    facts = model(figure)
    if "machine" not in facts:
        return []
    keys = [control for control in facts["controls"] if control["key"]]
    record = machine_class(facts["machine"]["kind"])
    found, compared = [], 0
    for settings in designs(keys, 16):
        figure.evaluate(SET, settings)
        reason = figure.evaluate("root => root.figure.reason")
        try:
            machine = record(**facts["machine"]["values"] | settings)
            summary = machine.summary()
        except DesignError as error:
            excused = any(
                words in str(error) for words in facts["machine"]["unmodelled"]
            )
            if not reason and not excused:
                found.append(f"{settings}: the page runs, but the core says: {error}")
            continue
        if reason:
            found.append(f"{settings}: the core runs, but the page says: {reason}")
            continue
        compared += 1
        wrong = [*_readouts(figure, facts, summary), *_curves(figure, facts, machine)]
        found += [f"{settings}: {text}" for text in wrong]
    return found if compared else ["no design could be compared"]


def _readouts(figure, facts, summary):
    exact, printed = figure.evaluate(
        """root => [root.figure.readouts,
          [...root.querySelectorAll(".live-readouts b")].map((cell) => cell.textContent)]"""
    )
    for readout, value, text in zip(facts["readouts"], exact, printed, strict=True):
        if "key" not in readout or value is None:
            continue
        core = summary[readout["key"]]
        room = readout["tolerance"] * max(abs(core), 1)
        number = (
            text.removesuffix(readout["unit"]).replace("−", "-").replace("–", "nan")
        )
        rounding = 0.5 * 10 ** -readout["decimals"]
        if not (
            abs(value - core) <= room and abs(float(number) - core) <= room + rounding
        ):
            yield f"{readout['key']} is {value} ({text}) in the page, and {core} in the core"


def _curves(figure, facts, machine):
    if not any("column" in c for plot in facts["plots"] for c in plot["curves"]):
        return
    columns = machine.curves()
    places = columns[facts["cycle"]["column"]]
    rows = np.arange(1, len(places), max(len(places) // 60, 1))
    # At a jump either side is right, so look a hair to each side as well.
    hair = 1e-9 * np.ptp(places)
    around = np.concatenate([places[rows] + side * hair for side in (-1, 0, 1)])
    plots = figure.evaluate(
        "(root, places) => root.figure.numbers({}, places).plots", around.tolist()
    )
    for plot, sampled in zip(facts["plots"], plots, strict=True):
        for curve, values in zip(plot["curves"], sampled, strict=True):
            if "column" not in curve:
                continue
            core = columns[curve["column"]]
            drawn = np.array([v is not None for v in values]).reshape(3, -1)[1]
            errors = np.abs(np.array(values, dtype=float).reshape(3, -1) - core[rows])
            error = np.fmin.reduce(errors)
            wrong = drawn & ~(error <= curve["tolerance"] * np.abs(core).max() + 1e-9)
            if wrong.any():
                worst = np.argmax(np.where(wrong, error, -1))
                yield f"{curve['column']} is {error[worst]:.3g} out at {places[rows[worst]]:g}"
