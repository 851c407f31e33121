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

const styled = ([colour, width, dash, fill]) =>
  `class="live-${dash}-line live-${fill}" style="--c:${escaped(colour)}" stroke-width="${width}"`;
const route = (points) => "M" + points.map(([x, y]) => `${px(x)} ${px(y)}`).join(" ");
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
