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
  return value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−").replace(".", WORDS.point);
}

const withUnit = (text, unit) =>
  !unit || text === "–" ? text : text + (unit === "°" ? "" : "\u00a0") + unit;

// In a message, a small number gets the decimals that tell it from zero.
function telling(value, decimals) {
  const needed = -Math.floor(Math.log10(Math.abs(value)));
  return fixed(value, decimals && !+value?.toFixed(decimals) && needed <= 6 ? needed : decimals);
}

function filled({ pieces, values }, v, number = fixed) {
  const numbers = values ? values(v) : [];
  let n = 0;
  return pieces
    .map(([words, decimals]) => words + (decimals === undefined ? "" : number(numbers[n++], decimals)))
    .join("");
}

// Steps are shorter to write than places. Each is taken between rounded places, so no error adds up.
function route(points) {
  let d = "M", left = 0, top = 0, gap = "";
  for (const point of points) {
    const x = Math.round(point[0] * 10), y = Math.round(point[1] * 10);
    d += (x < left && gap === " " ? "" : gap) + (x - left) / 10 + (y < top ? "" : " ") + (y - top) / 10;
    left = x;
    top = y;
    gap = gap ? " " : "l";
  }
  return d;
}

// Leaves out the points that stand within a twentieth of a pixel of a straight run.
function thinned(points) {
  const kept = [points[0]];
  for (let from = 0, n = 2; n < points.length; n++) {
    const [a, b] = points[from], dx = points[n][0] - a, dy = points[n][1] - b;
    const room = 0.05 * Math.sqrt(dx * dx + dy * dy);
    let k = n - 1;
    while (k > from && Math.abs((points[k][0] - a) * dy - (points[k][1] - b) * dx) <= room) k--;
    if (k > from || n - from > 30) kept.push(points[(from = n - 1)]);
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
