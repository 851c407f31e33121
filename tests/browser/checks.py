"""Checks on one live figure in an open page. Each returns a list of what is wrong."""

import json
import random

import numpy as np

from pressmech import DesignError
from pressmech.machines import machine_class

# Sets the controls as a reader's hand does: through their elements and events.
SET = """(root, settings) => {
  const fields = root.querySelectorAll(".live-controls :is(input, select)");
  root.figure.model.controls.forEach(({ kind, name, options, value }, n) => {
    const wanted = settings[name] ?? value;
    if (root.figure.settings[name] === wanted) return;
    // A first value may lie between a slider's steps, where no hand can put it back.
    if (kind === "slider" && wanted === value) fields[n].step = "any";
    if (kind === "switch") fields[n].checked = wanted;
    else if (kind === "choice") fields[n].selectedIndex = options.indexOf(wanted);
    else fields[n].value = wanted;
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


# What the page holds after a design is set. As one string, which is far quicker to pass.
READ = f"""(root, question) => JSON.stringify(JSON.parse(question).map(([settings, places]) => {{
  ({SET})(root, settings);
  const cells = [...root.querySelectorAll(".live-readouts b")];
  return {{ ...root.figure.numbers({{}}, places), printed: cells.map((cell) => cell.textContent) }};
}}), (_, value) => (typeof value === "number" && !Number.isFinite(value) ? "nan" : value))"""


def model(figure):
    return json.loads(figure.evaluate("root => JSON.stringify(root.figure.model)"))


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
        script = f"""(root, settings) => {{
          ({SET})(root, settings);
          return ({WATCH})(root, 4).map((frame) => frame.picture);
        }}"""
        return figure.evaluate(script, settings)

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
    chosen = list(designs([c for c in facts["controls"] if c["key"]], 16))
    cores = [_core(facts, settings) for settings in chosen]
    question = [
        [s, core.get("places", [])] for s, core in zip(chosen, cores, strict=True)
    ]
    pages = json.loads(figure.evaluate(READ, json.dumps(question)))
    if "error" in cores[0]:
        return [f"the core refuses the first design: {cores[0]['error']}"]
    return [
        f"{settings}: {text}"
        for settings, core, page in zip(chosen, cores, pages, strict=True)
        for text in _differences(facts, core, page)
    ]


def _core(facts, settings):
    """The core's error, or its summary and some rows of its curves."""
    record = machine_class(facts["machine"]["kind"])
    try:
        machine = record(**facts["machine"]["values"] | settings)
        summary, columns = machine.summary(), machine.curves()
    except DesignError as error:
        return {"error": str(error)}
    if not any("column" in c for plot in facts["plots"] for c in plot["curves"]):
        return {"summary": summary}
    along = columns[facts["cycle"]["column"]]
    rows = np.arange(1, len(along), max(len(along) // 60, 1))
    # At a jump either side is right, so look a hair to each side as well.
    places = along[rows] + 1e-9 * np.ptp(along) * np.array([[-1], [0], [1]])
    return {
        "summary": summary,
        "columns": columns,
        "rows": rows,
        "places": places.ravel().tolist(),
    }


def _differences(facts, core, page):
    if "error" in core:
        excused = any(
            words in core["error"] for words in facts["machine"]["unmodelled"]
        )
        if not page["reason"] and not excused:
            yield f"the page runs, but the core says: {core['error']}"
    elif page["reason"]:
        yield f"the core runs, but the page says: {page['reason']}"
    else:
        yield from _readouts(facts, core["summary"], page)
        yield from _curves(facts, core, page)


def _readouts(facts, summary, page):
    shown = zip(facts["readouts"], page["readouts"], page["printed"], strict=True)
    for readout, value, text in shown:
        if "key" not in readout or value is None:
            continue
        wanted = summary[readout["key"]]
        room = readout["tolerance"] * max(abs(wanted), 1)
        number = (
            text.removesuffix(readout["unit"]).replace("−", "-").replace("–", "nan")
        )
        rounding = 0.5 * 10 ** -readout["decimals"]
        if not (
            abs(float(value) - wanted) <= room
            and abs(float(number) - wanted) <= room + rounding
        ):
            yield f"{readout['key']} is {value} ({text}) in the page, and {wanted} in the core"


def _curves(facts, core, page):
    for plot, sampled in zip(facts["plots"], page["plots"], strict=True):
        for curve, values in zip(plot["curves"], sampled, strict=True):
            if "column" not in curve:
                continue
            column, rows = core["columns"][curve["column"]], core["rows"]
            drawn = np.array([v is not None for v in values]).reshape(3, -1)[1]
            errors = np.abs(np.array(values, dtype=float).reshape(3, -1) - column[rows])
            error = np.fmin.reduce(errors)
            wrong = drawn & ~(error <= curve["tolerance"] * np.abs(column).max() + 1e-9)
            if wrong.any():
                worst = np.argmax(np.where(wrong, error, -1))
                place = core["places"][len(rows) + worst]
                yield f"{curve['column']} is {error[worst]:.3g} out at {place:g}"
