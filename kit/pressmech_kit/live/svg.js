// Numbers, words and marks as SVG text. A point here is [x, y] in pixels, y down.
// Every text comes from Python as HTML, whose only tag is <sub>.

const TAU = 2 * Math.PI, LINE = 15;
const INK = "ink", GREY = "grey";
// The SVG counts in tenths of a pixel, since whole numbers are shorter and quicker.
// The nudge takes a half away from its tie, which another processor might break the other way.
const tenths = (x) => Math.round(x * 10 + 1e-6);
// A text's width in units of its size. The page replaces this estimate.
let letters = (text) => text.length * (/[а-я]/.test(text) ? 0.6 : 0.54);
const textWidth = (text, size = 13) => size * letters(text.replace(/<.*?>/g, "").replace(/&\w+;/g, "&"));

// A text in as many lines as `width` needs.
function wrapped(text, width) {
  if (textWidth(text) <= width) return [text];
  const lines = [];
  for (const word of text.split(/\x20(?![^<]*<\/sub>)/)) {
    const longer = lines.length && `${last(lines)} ${word}`;
    if (longer && textWidth(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function fixed(value, decimals) {
  if (!Number.isFinite(value)) return "–";
  return (value * (1 + 1e-13)).toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−").replace(".", WORDS.point);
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
    const x = tenths(point[0]), y = tenths(point[1]);
    d += (x < left && gap === " " ? "" : gap) + (x - left) + (y < top ? "" : " ") + (y - top);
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
  return [...kept, last(points)];
}

const styled = ([colour, width, dash, fill]) =>
  `class="l-${colour}${dash === "solid" ? "" : ` l-${dash}`}${fill === "none" ? "" : ` l-${fill}`}" stroke-width="${tenths(width)}"`;
const path = (d, look) => `<path d="${d}" ${styled(look)}/>`;
const stroke = (points, colour, width) => path(route(points), [colour, width, "solid", "none"]);
const disc = ([x, y], radius, look) =>
  `<circle cx="${tenths(x)}" cy="${tenths(y)}" r="${tenths(Math.abs(radius))}" ${styled(look)}/>`;

function words(text, x, y, colour, anchor = "start", kind = "") {
  const inner = text.replace(/<sub>(.*?)<\/sub>/g, '<tspan dy="30" font-size="100">$1</tspan><tspan dy="-30">\u200b</tspan>');
  return `<text x="${tenths(x)}" y="${tenths(y)}" text-anchor="${anchor}" class="l-${colour}${kind && ` l-${kind}`}">${inner}</text>`;
}

const paragraph = (lines, x, y, ...style) => lines.map((line, n) => words(line, x, y + LINE * n, ...style)).join("");
