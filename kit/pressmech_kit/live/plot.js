// Draws the stacked panels: once for each design, and their cursors once for each frame.

const SAMPLES = 240, LEFT = 42, RIGHT = 14;

function ticks(low, high, most, degrees) {
  const rough = (high - low) / most, power = 10 ** Math.floor(Math.log10(rough));
  const round = degrees && rough > 10 && rough <= 360 ? [15, 30, 45, 60, 90, 180, 360] : [1, 2, 5, 10].map((n) => n * power);
  const step = round.find((size) => size >= rough * 0.999), marks = [];
  const decimals = Math.min(Math.max(0, -Math.floor(Math.log10(step) + 1e-9)), 9);
  for (let n = Math.ceil(low / step - 1e-6); n <= high / step + 1e-6 && marks.length < 20; n++)
    marks.push([n * step, fixed(n * step, decimals)]);
  return marks;
}

// A curve's value as shown, or null where it is not drawn.
function curveAt(plot, curve, v, x) {
  const moved = [...v];
  moved[plot.slot] = x;
  const [y, shown] = curve.at(moved);
  return shown ? y * plot.scale : null;
}

function sample(plot, v) {
  const [start, end, ...limits] = plot.at(v);
  const xs = Array.from({ length: SAMPLES + 1 }, (_, n) => between(start, end, n, SAMPLES));
  const curves = plot.curves.map((curve) => xs.map((x) => curveAt(plot, curve, v, x)));
  const ys = limits.length ? limits.map((y) => y * plot.scale) : curves.flat().filter(Number.isFinite);
  return { start, end, xs, curves, fixed: limits.length > 0, low: Math.min(...ys), high: Math.max(...ys) };
}

// The axis keeps the first design's range too, so that a smaller curve looks smaller.
function verticalRange(data, first) {
  if (data.fixed) return [data.low, data.high];
  const wide = [Math.min(data.low, first.low), Math.max(data.high, first.high)];
  const [low, high] = wide[1] - wide[0] < 5 * (data.high - data.low) ? wide : [data.low, data.high];
  if (!(high >= low)) return [-1, 1];
  const room = high - low > 1e-9 * (1 + Math.abs(high)) ? 0.07 * (high - low) : 0.1 * Math.abs(high) + 0.1;
  return [low - room, high + room];
}

const axisTitle = ({ label, unit }) => (unit ? `${label}, ${unit}` : label);

// The keys of a panel's named curves, in as many rows as they need.
function legend(plot, top, width) {
  let x = LEFT, y = top, svg = "";
  for (const { label, look } of plot.curves.filter((curve) => curve.label)) {
    const size = 32 + textWidth(label);
    if (!svg || x + size - 12 > width) [x, y] = [LEFT, y + 16];
    svg += path(route([[x, y - 4], [x + 17, y - 4]]), look) + words(label, x + 21, y, look[0]);
    x += size;
  }
  return [svg, y];
}

function drawPlots(model, firsts, width, v, fault) {
  const small = ' class="live-tick"', right = width - RIGHT, cursors = [];
  let svg = "", y = 0;
  model.plots.forEach((plot, index) => {
    const data = sample(plot, v), [low, high] = verticalRange(data, firsts[index]);
    if (!(data.end > data.start && high > low)) return fault("plot");
    const title = y + 14, [keys, last] = legend(plot, title, width);
    const phases = plot.axis ? [] : model.phases;
    const named = phases.length > 0 && index === model.plots.findIndex((other) => !other.axis);
    const top = last + (named ? 22 : 7), bottom = top + plot.height;
    const X = (x) => LEFT + ((right - LEFT) * (x - data.start)) / (data.end - data.start);
    const Y = (value) => bottom - (plot.height * (value - low)) / (high - low);
    svg += words(axisTitle(plot), 2, title, INK) + keys;
    for (const phase of phases) {
      const [a, b] = phase.at(v).map((x) => Math.min(Math.max(X(x), LEFT), right));
      if (!(b > a)) continue;
      if (phase.look) svg += path(route([[a, top], [b, top], [b, bottom], [a, bottom]]) + "Z", phase.look);
      if (named && textWidth(phase.name, 11) < b - a + 4) svg += words(phase.name, (a + b) / 2, top - 4, GREY, "middle", small);
    }
    for (const [value, text] of ticks(low, high, plot.height / 19, plot.unit === "°")) {
      svg += stroke([[LEFT, Y(value)], [right, Y(value)]], value ? "var(--rule)" : GREY, 0.7);
      svg += words(text, LEFT - 5, Y(value) + 4, GREY, "end", small);
    }
    // A nested picture clips the curves to their panel.
    const box = `0 ${top - 1} ${width} ${plot.height + 2}`;
    svg += `<svg y="${top - 1}" width="${width}" height="${plot.height + 2}" viewBox="${box}">`;
    data.curves.forEach((ys, c) => {
      const runs = [[]];
      ys.forEach((value, n) => {
        if (Number.isNaN(value)) fault("plotted curve");
        if (Number.isFinite(value)) runs.at(-1).push([X(data.xs[n]), Math.min(Math.max(Y(value), -1e4), 1e4)]);
        else runs.push([]);
      });
      svg += path(runs.filter((run) => run.length).map((run) => route(thinned(run))).join(""), plot.curves[c].look);
    });
    svg += "</svg>";
    y = bottom + 10;
    const next = model.plots[index + 1], axis = plot.axis ?? model.cycle;
    if (plot.axis || !next || next.axis) {
      svg += stroke([[LEFT, bottom], [right, bottom]], GREY, 0.8);
      for (const [value, text] of ticks(data.start * axis.scale, data.end * axis.scale, width / 55, axis.unit === "°")) {
        const x = X(value / axis.scale);
        svg += stroke([[x, bottom], [x, bottom + 4]], GREY, 0.8) + words(text, x, bottom + 16, GREY, "middle", small);
      }
      svg += words(axisTitle(axis), (LEFT + right) / 2, bottom + 32, GREY, "middle");
      y = bottom + 38;
    }
    if (!plot.cursor) return;
    const decimals = Math.min(Math.max(0, 2 - Math.floor(Math.log10(high - low))), 6);
    cursors.push((now) => {
      const [x] = plot.cursor(now);
      if (!(X(x) > LEFT - 0.5 && X(x) < right + 0.5)) return "";
      let marks = stroke([[X(x), top], [X(x), bottom]], INK, 0.9), edge = right;
      for (const curve of [...plot.curves].reverse()) {
        const value = curveAt(plot, curve, now, x), colour = curve.look[0];
        if (value === null || !(value >= low && value <= high) || curve.look[1] < 1.5) continue;
        marks += disc([X(x), Y(value)], 3.6, [colour, 0, "solid", "solid"]);
        const room = textWidth(fixed(-Math.max(-low, high), decimals)) + 11;
        if (edge - room < textWidth(axisTitle(plot))) continue;
        marks += words(fixed(value, decimals), edge, title, colour, "end", ' font-weight="600"');
        edge -= room;
      }
      return marks;
    });
  });
  return { svg, height: y, cursor: (now) => cursors.map((draw) => draw(now)).join("") };
}
