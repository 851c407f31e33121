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
    const size = 32 + textWidth(label), lines = wrapped(label, width - LEFT - 23);
    if (!svg || x + size - 9 > width) [x, y] = [LEFT, y + 16];
    svg += path(route([[x, y - 4], [x + 17, y - 4]]), look) + paragraph(lines, x + 21, y, look[0]);
    x += size;
    y += LINE * (lines.length - 1);
  }
  return [svg, y];
}

// Where each panel stands, and its titles. None of this depends on the design.
function layPanels(model, width, stretch) {
  let svg = "", y = 0;
  const rows = model.plots.map((plot, index) => {
    const lines = wrapped(axisTitle(plot), width - 4), title = y + 14 + LINE * (lines.length - 1);
    const [keys, under] = legend(plot, title, width), next = model.plots[index + 1];
    const named = model.phases.length > 0 && index === model.plots.findIndex((other) => !other.axis);
    const top = under + (named ? 22 : 7), bottom = top + Math.floor(plot.height * stretch);
    const axis = (plot.axis || !next || next.axis) && (plot.axis ?? model.cycle);
    const below = axis ? wrapped(axisTitle(axis), width - LEFT) : [];
    svg += paragraph(lines, 2, y + 14, INK) + keys + paragraph(below, (LEFT + width - RIGHT) / 2, bottom + 32, GREY, "middle");
    y = bottom + (axis ? 23 + LINE * below.length : 10);
    return { plot, title, taken: textWidth(last(lines)), named, top, bottom, axis };
  });
  return { width, height: y, rows, svg };
}

function drawPlots(model, firsts, { width, rows }, v, fault) {
  const right = width - RIGHT, cursors = [];
  const panels = rows.map((row, index) => {
    const data = sample(row.plot, v), [low, high] = verticalRange(data, firsts[index]);
    return { ...row, data, low, high, marks: ticks(low, high, Math.max((row.bottom - row.top) / 19, 2.5), row.plot.unit === "°") };
  });
  const left = Math.max(LEFT, ...panels.flatMap(({ marks }) => marks.map(([, text]) => textWidth(text, 12) + 6)));
  let svg = "";
  for (const { plot, title, taken, named, top, bottom, axis, data, low, high, marks } of panels) {
    if (!(data.end > data.start && high > low)) return fault("plot");
    const X = (x) => left + ((right - left) * (x - data.start)) / (data.end - data.start);
    const Y = (value) => bottom - ((bottom - top) * (value - low)) / (high - low);
    const tick = (text, x, y) => words(text, Math.min(x, width - textWidth(text, 12) / 2), y, GREY, "middle", "tick");
    for (const phase of plot.axis ? [] : model.phases) {
      const [a, b] = phase.at(v).map((x) => clamp(X(x), left, right));
      if (!(b > a)) continue;
      if (phase.look) svg += path(route([[a, top], [b, top], [b, bottom], [a, bottom]]) + "Z", phase.look);
      if (named && textWidth(phase.label, 11) < b - a + 2) svg += tick(phase.label, (a + b) / 2, top - 4);
    }
    for (const [value, text] of marks) {
      svg += stroke([[left, Y(value)], [right, Y(value)]], value ? "rule" : GREY, 0.7);
      svg += words(text, left - 5, Y(value) + 4, GREY, "end", "tick");
    }
    // A nested picture clips the curves to their panel.
    const [y, w, h] = [top - 1, width, bottom - top + 2].map(tenths);
    svg += `<svg y="${y}" width="${w}" height="${h}" viewBox="0 ${y} ${w} ${h}">`;
    data.curves.forEach((ys, c) => {
      const runs = [[]];
      ys.forEach((value, n) => {
        if (Number.isNaN(value)) fault("plotted curve");
        if (Number.isFinite(value)) last(runs).push([X(data.xs[n]), clamp(Y(value), -1e4, 1e4)]);
        else runs.push([]);
      });
      svg += path(runs.filter((run) => run.length).map((run) => route(thinned(run))).join(""), plot.curves[c].look);
    });
    svg += "</svg>";
    if (axis) {
      svg += stroke([[left, bottom], [right, bottom]], GREY, 0.8);
      for (const [value, text] of ticks(data.start * axis.scale, data.end * axis.scale, width / 55, axis.unit === "°")) {
        const x = X(value / axis.scale);
        svg += stroke([[x, bottom], [x, bottom + 4]], GREY, 0.8) + tick(text, x, bottom + 16);
      }
    }
    if (!plot.cursor) continue;
    const decimals = clamp(2 - Math.floor(Math.log10(high - low)), 0, 6);
    const room = textWidth(fixed(-Math.max(-low, high), decimals), 14) + 8;
    cursors.push((now) => {
      const [x] = plot.cursor(now);
      if (!(X(x) > left - 0.5 && X(x) < right + 0.5)) return "";
      let cursor = stroke([[X(x), top], [X(x), bottom]], INK, 0.9), edge = right;
      for (const curve of [...plot.curves].reverse()) {
        const value = curveAt(plot, curve, now, x), colour = curve.look[0];
        if (value === null || !(value >= low && value <= high) || curve.look[1] < 1.5) continue;
        cursor += disc([X(x), Y(value)], 3.6, [colour, 0, "solid", "solid"]);
        if (edge - room < taken) continue;
        cursor += words(fixed(value, decimals), edge, title, colour, "end", "value");
        edge -= room;
      }
      return cursor;
    });
  }
  return { svg, cursor: (now) => cursors.map((draw) => draw(now)).join("") };
}
