"""Checks on one live figure in an open page. Each returns a list of what is wrong.

`python -m tests.browser.checks NOTEBOOK...` runs them on the stored figures, with no build.
"""

import json
import random
import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import sync_playwright

from pressmech import DesignError
from pressmech.machines import machine_class
from pressmech_kit import pdf

HEAD = """<!doctype html><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<body style="margin: 0 16px"><header style="position: sticky; top: 0; height: 48px; z-index: 9"></header>"""
FRAMES = "async () => { for (let n = 0; n < 4; n++) await new Promise(requestAnimationFrame); }"
# Sets the controls as a reader's hand does: through their elements and events.
SET = """(root, settings) => {
  const fields = root.querySelectorAll(".live-controls :is(input, select)");
  root.figure.model.controls.slice(0, fields.length).forEach(({ kind, name, options, value }, n) => {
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


# Makes every text 30 % longer, as a translation may.
LENGTHEN = r"""(root) => {
  const longer = (text) => text.replace(/(?<![&<\/\p{L}])\p{L}{3,}/gu, (word) => word + word.slice(-Math.round(0.3 * word.length)));
  const walk = (item, shown) => typeof item === "string" ? (shown ? longer(item) : item)
    : Array.isArray(item) ? item.map((part) => walk(part, shown))
    : item && typeof item === "object" ? Object.assign(item, Object.fromEntries(Object.entries(item).map(
      ([name, part]) => [name, walk(part, ["label", "title", "pieces"].includes(name))]))) : item;
  const { cycle, scenes, plots, phases, conditions } = root.figure.model;
  walk([cycle, scenes, plots, phases, conditions]);
  for (const part of root.querySelectorAll("span, .live-tools button"))
    for (const node of part.childNodes) if (node.data) node.data = longer(node.data);
}"""
# What the page holds after a design is set. As one string, which is far quicker to pass.
READ = f"""(root, question) => JSON.stringify(JSON.parse(question).map(([settings, places]) => {{
  ({SET})(root, settings);
  const cells = [...root.querySelectorAll(".live-readouts b")];
  return {{ ...root.figure.numbers({{}}, places), printed: cells.map((cell) => cell.textContent) }};
}}), (_, value) => (typeof value === "number" && !Number.isFinite(value) ? "nan" : value))"""


def model(figure):
    facts = json.loads(figure.evaluate("root => JSON.stringify(root.figure.model)"))
    return facts | {"controls": []} if facts.get("compact") else facts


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
      const {{ fault }} = root.figure.frame(root.figure.boxes(600, 400), root.figure.panels(300));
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
      root.draw();
      const box = (e) => e.getBoundingClientRect();
      const outside = (e, frame) => box(e).left < box(frame).left - 1 || box(e).right > box(frame).right + 1;
      const shown = (selector) => [...root.querySelectorAll(selector)].filter((e) => box(e).width);
      const cut = (e, frame) => outside(e, frame) || box(e).top < box(frame).top - 2 || box(e).bottom > box(frame).bottom + 2;
      const size = (e) => parseFloat(getComputedStyle(e).fontSize) * e.getScreenCTM().a;
      return [
        ...shown("div, label, input, select, button").filter((e) => outside(e, root)).map((e) => `sticks out: ${e.className || e.name}`),
        ...shown("span, i").filter((e) => e.scrollWidth > e.clientWidth + 1).map((e) => `cut off: ${e.textContent}`),
        ...shown("svg text").filter((e) => cut(e, e.ownerSVGElement)).map((e) => `cut off: ${e.textContent}`),
        ...shown(".live-stage div > svg").filter((e) => cut(e, e.closest(".live-stage"))).map(() => "cut off: the picture"),
        ...shown("svg text").filter((e) => size(e) < 10.5).map((e) => `too small: ${e.textContent}`),
      ];
    }""")


def out_of_view(figure):
    """Controls that, at either end of their range, are not seen with the picture and message."""
    script = f"""root => [...root.querySelectorAll(".live-controls input, .live-controls select")].flatMap((field, n) => {{
      const {{ name, limits, options }} = root.figure.model.controls[n], box = (e) => e.getBoundingClientRect();
      const seen = (e, y) => root.contains(document.elementFromPoint((box(e).left + box(e).right) / 2, y));
      const whole = (e) => seen(e, box(e).top + 2) && seen(e, box(e).bottom - 2);
      ({SET})(root, {{}});
      field.scrollIntoView({{ block: "end", behavior: "instant" }});
      const [stage, messages] = root.querySelectorAll(".live-stage, .live-messages"), before = box(field).top;
      return (limits?.slice(0, 2) ?? options ?? [true, false]).flatMap((value) => {{
        ({SET})(root, {{ [name]: value }});
        const faults = {{
          "the picture is out of view": !whole(stage),
          "the control is out of view": !whole(field) || box(field).top < box(stage).bottom,
          "the control has moved": Math.abs(box(field).top - before) > 1,
          "the message is cut off": messages.scrollHeight > messages.clientHeight + 1,
        }};
        return Object.keys(faults).filter((text) => faults[text]).map((text) => `${{name}}=${{value}}: ${{text}}`);
      }});
    }})"""
    return figure.evaluate(script)


def disagreements(figure):
    """Where the page's numbers, refusals or warnings are not the core's."""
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
    # The figure may leave out a warning that none of its controls switches on or off.
    steady = set.intersection(*(c["warnings"] for c in cores if "warnings" in c))
    named = {condition.get("id") for condition in facts["conditions"]}
    facts["excused"] = (steady - named) | set(facts["machine"]["unmodelled"])
    return [
        f"{settings}: {text}"
        for settings, core, page in zip(chosen, cores, pages, strict=True)
        for text in _differences(facts, core, page)
    ]


def _core(facts, settings):
    """The core's error, or its summary, its warnings' ids and some rows of its curves."""
    record = machine_class(facts["machine"]["kind"])
    try:
        machine = record(**facts["machine"]["values"] | settings)
        summary, columns = machine.summary(), machine.curves()
        warnings = machine.warnings()
    except DesignError as error:
        return {"error": str(error), "id": error.id}
    keys = {control["key"] for control in facts["controls"]}
    ids = {w.id for w in warnings if w.id != "unusual-value" or w.values["key"] in keys}
    found = {"summary": summary, "warnings": ids}
    if not any("column" in c for plot in facts["plots"] for c in plot["curves"]):
        return found
    along = columns[facts["cycle"]["column"]]
    rows = np.arange(1, len(along), max(len(along) // 60, 1))
    # At a jump either side is right, so look a hair to each side as well.
    places = along[rows] + 1e-9 * np.ptp(along) * np.array([[-1], [0], [1]])
    return found | {
        "columns": columns,
        "rows": rows,
        "places": places.ravel().tolist(),
    }


def _differences(facts, core, page):
    if "error" in core:
        if not page["reason"] and core["id"] not in facts["excused"]:
            yield f"the page runs, but the core says: {core['error']} ({core['id']})"
    elif page["reason"]:
        yield f"the core runs, but the page says: {page['reason']}"
    else:
        raised = set(page["warning_ids"])
        for name in sorted((raised ^ core["warnings"]) - facts["excused"]):
            yield f"only the {'page' if name in raised else 'core'} warns of {name}"
        yield from _readouts(facts, core["summary"], page)
        yield from _curves(facts, core, page)


def _readouts(facts, summary, page):
    shown = zip(facts["readouts"], page["readouts"], page["printed"], strict=True)
    for readout, value, text in shown:
        if "key" not in readout or value is None:
            continue
        wanted = summary[readout["key"]]
        room = readout["tolerance"] * max(abs(wanted), 1)
        number = text.removesuffix(readout["unit"])
        number = number.replace("−", "-").replace("–", "nan").replace(",", ".")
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


def faults(figure):
    """All that is wrong with a figure, in a window wider than 360 px. It ends at 360 px."""
    found = [f"changes nothing: {name}" for name in dead_controls(figure)]
    found += undefined_settings(figure) + disagreements(figure)
    figure.evaluate(SET, {})
    for width, check in ((390, out_of_view), (360, phone_faults), (359, phone_faults)):
        if width == 359:  # a new width lays the longer words out
            figure.evaluate(LENGTHEN)
        figure.page.set_viewport_size({"width": width, "height": 720})
        figure.page.evaluate(FRAMES)
        found += [f"at {width} px, {text}" for text in check(figure)]
        figure.evaluate(SET, {})
    return found


def stored_figures(notebook):
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    outputs = (output for cell in cells for output in cell.get("outputs", ()))
    pages = ("".join(output.get("data", {}).get("text/html", "")) for output in outputs)
    return [page for page in pages if 'class="live-figure' in page]


if __name__ == "__main__":
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=pdf.chromium())
        path = Path(folder, "figure.html")
        for html in (x for name in sys.argv[1:] for x in stored_figures(Path(name))):
            path.write_text(f"{HEAD}{html}", "utf-8")
            with browser.new_page(reduced_motion="reduce") as page:
                page.goto(path.as_uri())
                figure = page.locator(".live-figure")
                title = figure.get_attribute("aria-label")
                print(title, *faults(figure) or ["No fault."], sep="\n  ")
