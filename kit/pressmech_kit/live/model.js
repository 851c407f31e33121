// A figure's state, and what it shows in that state. Runs in the page, and for the still.

const decimalsOf = (x) => (String(+x.toFixed(4)).split(".")[1] ?? "").length;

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
    this.firsts = model.plots.map((plot) => sample(plot, this.v));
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
    this.position = Math.min(Math.max(position || 0, start), end);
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

  // Everything that changes, as text. `plots` is an earlier frame's, if the design is the same.
  frame(sceneWidths, plotWidth, plots) {
    const { model, v } = this, { cycle } = model;
    const phase = model.phases.find(({ at }) => at(v)[0] <= this.position && this.position <= at(v)[1]);
    const shown = {
      reason: markup(this.reason ?? ""),
      fault: null,
      position: withUnit(fixed(this.position * cycle.scale, decimalsOf(this.step)), cycle.unit),
      phase: "",
      warnings: "",
      readouts: model.readouts.map(() => "–"),
    };
    const fault = (what) => ((shown.fault ??= `a ${what} has no finite value`), "");
    const scenes = model.scenes.map((scene, n) => drawScene(scene, this.aspects[n], sceneWidths[n], v, fault));
    const blank = scenes.map(({ height }) => ({ height, parts: [] }));
    if (shown.reason) return { ...shown, fault: null, scenes: this.failed.draw ? scenes : blank };
    plots ??= drawPlots(model, this.firsts, plotWidth, v, fault);
    const readouts = this.readouts.map((value, n) => {
      if (value !== null && !Number.isFinite(value)) fault("result");
      return withUnit(fixed(value, model.readouts[n].decimals), model.readouts[n].unit);
    });
    if (shown.fault) return { ...shown, scenes: blank, reason: escaped(WORDS.fault) };
    const warnings = this.warnings.map((text) => `<div>${markup(text)}</div>`).join("");
    return { ...shown, scenes, plots, cursor: plots.cursor(v), readouts, warnings, phase: markup(phase?.name ?? "") };
  }

  // The first frame, at sizes that stay legible on a phone and on paper.
  still() {
    const { aspects, model } = this, total = aspects.reduce((sum, aspect) => sum + aspect, 0);
    const layout = !aspects.length ? "plain" : total < 1.15 && model.plots.length ? "tall" : "wide";
    const shares = aspects.map((aspect) => Math.round((100 * aspect) / total));
    const widths = shares.map((share) => Math.max(Math.round(share * (layout === "tall" ? 3.6 : 5.2)), 240));
    const { scenes, plots, cursor, ...shown } = this.frame(widths, 340);
    return {
      ...shown, layout, shares,
      controls: this.controls,
      scenes: scenes.map(({ height, parts }, n) => picture(widths[n], height, parts.join(""))),
      plots: !plots ? "" : picture(340, plots.height, plots.svg + cursor),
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
