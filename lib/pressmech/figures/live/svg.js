// Numbers, words and marks as SVG text. A point here is [x, y] in pixels, y down.

const TAU = 2 * Math.PI;
const INK = "var(--ink)", GREY = "var(--grey)";
const px = (x) => Math.round(x * 10) / 10;
const escaped = (text) => text.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
const SUBSCRIPT = /_\{([^{}]*)\}/g;
const markup = (text) => escaped(text).replace(SUBSCRIPT, "<sub>$1</sub>");
const textWidth = (text, size = 13) => text.replace(SUBSCRIPT, "$1").length * size * 0.54;

function fixed(value, decimals) {
  if (!Number.isFinite(value)) return "–";
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−");
}

const withUnit = (text, unit) =>
  !unit || text === "–" ? text : text + (unit === "°" ? "" : "\u00a0") + unit;

function filled({ pieces, values }, v) {
  const numbers = values ? values(v) : [];
  let n = 0;
  return pieces
    .map(([words, decimals]) => words + (decimals === undefined ? "" : fixed(numbers[n++], decimals)))
    .join("");
}

// Steps are shorter to write than places. Each is taken between rounded places, so no error adds up.
function route(points) {
  const steps = [];
  let left = 0, top = 0;
  for (const [x, y] of points) {
    steps.push(px(px(x) - left), px(px(y) - top));
    [left, top] = [px(x), px(y)];
  }
  return `M${steps[0]} ${steps[1]}` + (steps.length > 2 ? "l" + steps.slice(2).join(" ").replaceAll(" -", "-") : "");
}

// Leaves out the points that stand within a twentieth of a pixel of a straight run.
function thinned(points) {
  const kept = [points[0]];
  for (let from = 0, n = 2; n < points.length; n++) {
    const [a, b] = points[from], dx = points[n][0] - a, dy = points[n][1] - b;
    const off = ([x, y]) => Math.abs((x - a) * dy - (y - b) * dx) > 0.05 * Math.hypot(dx, dy);
    if (points.slice(from + 1, n).some(off)) kept.push(points[(from = n - 1)]);
  }
  return [...kept, points.at(-1)];
}

const styled = ([colour, width, dash, fill]) =>
  `class="live-${dash}-line live-${fill}" style="--c:${escaped(colour)}" stroke-width="${width}"`;
const path = (d, look) => `<path d="${d}" ${styled(look)}/>`;
const stroke = (points, colour, width) => path(route(points), [colour, width, "solid", "none"]);
const disc = ([x, y], radius, look) =>
  `<circle cx="${px(x)}" cy="${px(y)}" r="${px(Math.abs(radius))}" ${styled(look)}/>`;

function words(text, x, y, colour, anchor = "start", extra = "") {
  const inner = escaped(text).replace(SUBSCRIPT, '<tspan dy="3" font-size="10">$1</tspan><tspan dy="-3">\u200b</tspan>');
  return `<text x="${px(x)}" y="${px(y)}" text-anchor="${anchor}" style="--c:${escaped(colour)}"${extra}>${inner}</text>`;
}

const picture = (width, height, inner) =>
  `<svg viewBox="0 0 ${width} ${height}" aria-hidden="true">${inner}</svg>`;
