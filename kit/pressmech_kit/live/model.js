// A figure's state, and what it shows in that state. Runs in the page, and for the still.

const decimalsOf = (x) => (String(+x.toFixed(4)).split(".")[1] ?? "").length;

const GAP = 8, NARROWEST = 220;
const extent = (boxes, stacked) => (stacked ? sum : (all) => Math.max(0, ...all))(boxes.map(([, height]) => height));

class Figure {
  constructor(model) {
    this.model = model;
    this.v = [];
    this.reset();
    this.aspects = model.scenes.map((scene) => {
      const [left, low, right, high] = scene.at(this.v);
      const aspect = (right - left) / (high - low);
      return aspect > 0 && aspect < Infinity ? aspect : 1.5;
    });
    this.first = [...this.v];
  }

  reset() {
    this.settings = {};
    this.set(Object.fromEntries(this.model.controls.map(({ name, value }) => [name, value])));
    this.seek(this.model.cycle.at(this.v)[2]);
  }

  // Controls are set by name, in the units that the reader sees.
  set(changes) {
    Object.assign(this.settings, changes);
    for (const { name, slot, options, scale } of this.model.controls) {
      const value = this.settings[name];
      this.v[slot] = options ? options.indexOf(value) : value / scale;
    }
    const [start, end] = this.model.cycle.at(this.v);
    if (end > start && end - start < Infinity) this.span = [start, end];
    this.span ??= [0, 1];
    this.seek(this.position ?? start);
  }

  seek(position) {
    const [start, end] = this.span;
    this.position = clamp(position || 0, start, end);
    this.v[this.model.cycle.slot] = this.position;
  }

  advance(seconds) {
    const [start, end] = this.span, length = end - start;
    this.seek(start + mod(this.position - start + (length * seconds) / this.model.cycle.seconds, length));
  }

  // The cycle slider's step, in the units shown: between 100 and 1000 to the cycle.
  get step() {
    return 10 ** Math.floor(Math.log10((this.span[1] - this.span[0]) * this.model.cycle.scale) - 2 + 1e-9);
  }

  get failed() {
    return this.model.conditions.find(({ at, stops }) => stops && !at(this.v)[0]);
  }

  get raised() {
    return this.model.conditions.filter(({ at, stops }) => !stops && at(this.v)[0]);
  }

  get reason() {
    return this.failed ? filled(this.failed.text, this.v, telling) : null;
  }

  get warnings() {
    return this.raised.map(({ text }) => filled(text, this.v, telling));
  }

  get readouts() {
    return this.model.readouts.map(({ at, scale }) => {
      const [value, shown] = at(this.v);
      return shown ? value * scale : null;
    });
  }

  get controls() {
    return this.model.controls.map(({ kind, name, limits, unit, options, words }) => {
      const value = this.settings[name];
      if (kind === "switch") return value ? WORDS.yes : WORDS.no;
      if (kind === "choice") return words[options.indexOf(value)];
      return withUnit(fixed(value, Math.max(decimalsOf(limits[2]), decimalsOf(value))), unit);
    });
  }

  // Each scene's [width, height], side by side or stacked. `free` lifts the authors' limits of height.
  boxes(width, room, stacked, free) {
    const { aspects, model } = this, across = width - GAP * (aspects.length - 1), least = Math.min(NARROWEST, across / aspects.length);
    const extra = aspects.map((aspect) => Math.max((across * aspect) / sum(aspects) - least, 1e-9));
    const boxes = model.scenes.map((scene, n) => {
      const own = stacked ? width : Math.floor(least + ((across - least * aspects.length) * extra[n]) / sum(extra) + 1e-6);
      return [own, Math.min(free ? Infinity : scene.height, (own - 2 * MARGIN) / aspects[n] + 2 * MARGIN + titleHeight(scene, own))];
    });
    const natural = extent(boxes, stacked), height = Math.min(natural, room);
    return boxes.map(([own, tall]) => [own, Math.floor((stacked ? (tall * height) / natural : height) + 1e-6)]);
  }

  // Scenes that would be narrow side by side are stacked, if they are then drawn larger.
  stacks(width, room) {
    const { aspects, model } = this;
    const drawnArea = ([w, h], n) => Math.min(w - 2 * MARGIN, (h - 2 * MARGIN - titleHeight(model.scenes[n], w)) * aspects[n]) ** 2 / aspects[n];
    const area = (stacked) => sum(this.boxes(width, room, stacked).map(drawnArea));
    return aspects.length > 1 && width < aspects.length * (NARROWEST + GAP) && area(true) > area(false);
  }

  // The plots' layout: at their own height, or as near to `room` as stays legible.
  panels(width, room) {
    const { model } = this, own = layPanels(model, width, 1), heights = sum(model.plots.map(({ height }) => height));
    return room === undefined || !heights ? own : layPanels(model, width, clamp(1 + (room - own.height) / heights, 0.4, 2.5));
  }

  // Everything that changes, as HTML. `plots` is an earlier frame's, if the design is the same.
  frame(boxes, panels, plots) {
    const { model, v, failed } = this, { cycle } = model;
    let fault = null;
    const note = (what) => ((fault ??= `a ${what} has no finite value`), "");
    const scenes = model.scenes.map((scene, n) => (failed && !failed.draw ? [] : drawScene(scene, boxes[n], v, note)));
    const withheld = {
      position: withUnit(fixed(this.position * cycle.scale, decimalsOf(this.step)), cycle.unit),
      phase: "",
      warnings: "",
      readouts: model.readouts.map(() => "–"),
      panels: [panels.svg, "", ""],
    };
    if (failed) return { ...withheld, state: "stopped", reason: this.reason, scenes };
    this.firsts ??= model.plots.map((plot) => sample(plot, this.first));
    plots ??= drawPlots(model, this.firsts, panels, v, note);
    const readouts = this.readouts.map((value, n) => {
      if (value !== null && !Number.isFinite(value)) note("result");
      return withUnit(fixed(value, model.readouts[n].decimals), model.readouts[n].unit);
    });
    if (fault) return { ...withheld, state: "fault", fault, reason: WORDS.fault, scenes: scenes.map(() => []) };
    return {
      ...withheld, state: "running", reason: "", scenes, plots, readouts,
      panels: [panels.svg, plots.svg, plots.cursor(v)],
      warnings: this.warnings.map((text) => `<div>${text}</div>`).join(""),
      phase: model.phases.find(({ at }) => at(v)[0] <= this.position && this.position <= at(v)[1])?.label ?? "",
    };
  }

  // The first frame, at sizes that stay legible on a phone and on paper.
  still() {
    const { aspects, model } = this;
    const layout = !aspects.length ? "plain" : sum(aspects) < 1.15 && model.plots.length ? "tall" : "wide";
    const width = Math.max(layout === "tall" ? 360 : 520, aspects.length * (NARROWEST + GAP));
    const boxes = this.boxes(width, model.compact ? 240 : Infinity), panels = this.panels(layout === "plain" ? 420 : 340);
    const shown = this.frame(boxes, panels);
    const scenes = shown.scenes.map((parts, n) => {
      const left = sum(boxes.slice(0, n).map(([own]) => own + GAP));
      return `<svg x="${tenths(left)}" width="${tenths(boxes[n][0])}" height="${tenths(boxes[n][1])}">${parts.join("")}</svg>`;
    });
    return {
      ...shown, layout,
      controls: this.controls,
      scenes: { width, height: extent(boxes), svg: scenes.join("") },
      plots: { width: panels.width, height: panels.height, svg: shown.panels.join("") },
    };
  }

  // The numbers behind the picture, with the curves at the given places on their axes.
  numbers(settings, places) {
    this.set(settings);
    const { plots, cycle } = this.model;
    return {
      reason: this.reason,
      warnings: this.warnings,
      warning_ids: this.raised.map(({ id }) => id).filter(Boolean),
      readouts: this.readouts,
      plots: plots.map((plot) =>
        plot.curves.map((curve) => places.map((x) => curveAt(plot, curve, this.v, x / (plot.axis ?? cycle).scale)))),
    };
  }
}
