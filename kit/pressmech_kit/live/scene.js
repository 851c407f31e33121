// Draws a scene's shapes. A frame {x, y, cos, sin} takes a body's millimetres to pixels.

const MARGIN = 10;
const place = (f, x, y) => [f.x + f.cos * x - f.sin * y, f.y - f.sin * x - f.cos * y];
const around = (f, x, y, r, a) => place(f, x + r * Math.cos(a), y + r * Math.sin(a));
const pairs = (f, at) => at.filter((_, n) => n % 2).map((y, n) => place(f, at[2 * n], y));

// Points measured in pixels along the way from p to q, and to its left.
function ruler(p, q) {
  const length = Math.hypot(q[0] - p[0], q[1] - p[1]);
  const [c, s] = length ? [(q[0] - p[0]) / length, (q[1] - p[1]) / length] : [1, 0];
  return [(along, left) => [p[0] + c * along + s * left, p[1] + s * along - c * left], length];
}

function arcPoints(f, [x, y, r, start, end]) {
  const count = Math.min(Math.ceil(Math.abs(end - start) * 16), 400) + 1;
  return Array.from({ length: count + 1 }, (_, n) => around(f, x, y, r, between(start, end, n, count)));
}

function head(tip, from, colour, size) {
  const [to] = ruler(tip, from);
  return path(route([tip, to(size, size / 3), to(size, -size / 3)]) + "Z", [colour, 0, "solid", "solid"]);
}

function hatched(p, q) {
  const [to, length] = ruler(p, q);
  let d = "";
  for (let s = 6; s <= Math.min(length, 3000) + 0.1; s += 6) d += route([to(s, 0), to(s - 6, -6)]);
  return path(d, [GREY, 0.9, "solid", "none"]) + stroke([p, q], INK, 1.4);
}

// Text aligned away from its point, and kept inside the picture.
function caption(text, [x, y], dx, dy, colour, { width, height, top }) {
  const side = Math.abs(dx) > 0.4 * Math.abs(dy) ? Math.sign(dx) : 0;
  const rise = Math.abs(dy) > 0.4 * Math.abs(dx) ? Math.sign(dy) : 0;
  const lines = wrapped(text, width - 10), more = LINE * (lines.length - 1);
  const half = Math.max(...lines.map((line) => textWidth(line))) / 2 + 2;
  const left = clamp(x + dx, (1 - side) * half + 2, width - (1 + side) * half - 2);
  const base = clamp(y - dy + 4.5 - 5.5 * rise - ((1 + rise) * more) / 2, top + 13, height - 5 - more);
  if (x < -MARGIN || x > width + MARGIN || y < -MARGIN || y > height + MARGIN) return "";
  return paragraph(lines, left, base, colour, ["end", "middle", "start"][side + 1], "halo");
}

// One tooth's flank, from root to tip, as [radius, half its angle]: a 20° involute.
function flank(radius, teeth, scale, depth, reach, play) {
  const module = (2 * radius) / teeth, base = radius * Math.cos(TAU / 18);
  const involute = (r) => Math.sqrt(Math.max((r / base) ** 2 - 1, 0)) - Math.acos(Math.min(base / r, 1));
  const heights = module * scale > 5 ? [-depth, -0.45, 0, 0.45, reach] : [-depth, 0, reach];
  return heights.map((h) => {
    const r = radius + h * module;
    return [r, Math.max((Math.PI / 2 + play) / teeth + involute(radius) - involute(r), 0)];
  });
}

const SHAPES = {
  body(item, [x, y, angle, scale], f, page) {
    const [left, top] = place(f, x, y), c = scale * Math.cos(angle), s = scale * Math.sin(angle);
    const frame = { x: left, y: top, cos: f.cos * c - f.sin * s, sin: f.sin * c + f.cos * s };
    return drawn(item.items, frame, page).join("");
  },
  repeat(item, [count], f, page) {
    const v = [...page.v], inner = { ...page, v };
    let all = "";
    for (v[item.slot] = 0; v[item.slot] < Math.min(count - 1e-9, 500); v[item.slot]++)
      all += drawn(item.items, f, inner).join("");
    return all;
  },
  when: (item, [shown], f, page) => (shown ? drawn(item.items, f, page).join("") : ""),
  line: (item, at, f) => path(route(pairs(f, at)), item.look),
  polygon: (item, at, f) => path(route(pairs(f, at)) + "Z", item.look),
  circle: (item, [x, y, r], f) => disc(place(f, x, y), r * Math.hypot(f.cos, f.sin), item.look),
  dots: (item, at, f) => pairs(f, at).map((p) => disc(p, item.size, item.look)).join(""),
  arc(item, at, f) {
    const points = arcPoints(f, at);
    if (item.look[3] === "none") return path(route(points), item.look);
    return path(route([place(f, at[0], at[1]), ...points]) + "Z", item.look);
  },
  curve(item, [start, end], f, page) {
    const v = [...page.v], points = [];
    for (let n = 0; n <= item.samples; n++) {
      v[item.slot] = between(start, end, n, item.samples);
      const at = item.point(v);
      if (!at.every(Number.isFinite)) return page.fault("curve");
      points.push(place(f, ...at));
    }
    return path(route(points) + (item.look[3] === "none" ? "" : "Z"), item.look);
  },
  gear({ internal, look }, [x, y, radius, count, turn, start, end], f) {
    const whole = start === undefined;
    const teeth = Math.min(Math.max(whole ? Math.round(count) : count, 3), 1000), step = TAU / teeth;
    // A ring's gaps have the shape of an outer gear's teeth, half a step on.
    const form = internal ? [0.8, 1.15, 0.06] : [1.15, 0.9, -0.06];
    const up = flank(radius, teeth, Math.hypot(f.cos, f.sin), ...form);
    const tooth = [...up.map(([r, a]) => [r, -a]), ...[...up].reverse()], shift = internal ? 0.5 : 0;
    const first = whole ? 0 : Math.ceil(Math.min(start, end) / step - shift);
    const final = whole ? teeth - 1 : Math.min(Math.floor(Math.max(start, end) / step - shift), first + 1000);
    const points = [], rim = radius + Math.max((5.4 * radius) / teeth, 0.06 * radius);
    for (let n = first; n <= final; n++)
      for (const [r, a] of tooth) points.push(around(f, x, y, r, turn + (n + shift) * step + a));
    const back = internal
      ? arcPoints(f, [x, y, rim, turn + (final + 1) * step, turn + first * step])
      : [place(f, x, y)];
    if (!whole) return path(route([...points, ...back]) + "Z", look);
    return path(route(points) + "Z" + (internal ? route(back) + "Z" : ""), look);
  },
  rack({ look }, [x0, y0, x1, y1, module, tooth], f) {
    const [to, length] = ruler(place(f, x0, y0), place(f, x1, y1));
    const scale = Math.hypot(f.cos, f.sin), m = Math.max(module * scale, length / 3000, 0.01), pitch = Math.PI * m;
    const points = [to(length, -1.15 * m), to(length, -2.8 * m), to(0, -2.8 * m), to(0, -1.15 * m)];
    for (let s = mod(tooth * scale - 1.2 * m, pitch) + 1.2 * m; s <= length - 1.2 * m; s += pitch)
      points.push(to(s - 1.17 * m, -1.15 * m), to(s - 0.43 * m, 0.9 * m), to(s + 0.43 * m, 0.9 * m), to(s + 1.17 * m, -1.15 * m));
    return path(route(points) + "Z", look);
  },
  pivot(item, [x, y, towards], f) {
    const [to] = ruler(place(f, x, y), around(f, x, y, 1, towards));
    const bracket = path(route([to(0, 0), to(15, 8), to(15, -8)]) + "Z", [INK, 1.2, "solid", "page"]);
    return bracket + hatched(to(15, -12), to(15, 12));
  },
  ground: (item, at, f) => hatched(...pairs(f, at)),
  arrow({ look: [colour, width] }, at, f) {
    const [p, q] = pairs(f, at), [to, length] = ruler(p, q), size = Math.min(6 + 2 * width, length);
    return length < 1 ? "" : stroke([p, to(length - size, 0)], colour, width) + head(q, p, colour, size);
  },
  turn({ look }, at, f) {
    const [x, y, r, start, end] = at, radius = Math.abs(r) * Math.hypot(f.cos, f.sin);
    const size = Math.min(8, Math.abs(end - start) * radius);
    if (size < 1) return "";
    const neck = end - (Math.sign(end - start) * size) / radius;
    const shaft = path(route(arcPoints(f, [x, y, r, start, neck])), look);
    return shaft + head(around(f, x, y, r, end), around(f, x, y, r, neck), look[0], size);
  },
  dimension({ text, offset }, at, f, page) {
    const [to, length] = ruler(...pairs(f, at)), side = offset < 0 ? -1 : 1;
    const a = to(0, offset), b = to(length, offset), size = Math.min(7, length / 2);
    const ticks = [0, length].map((s) => stroke([to(s, offset ? 0 : -4), to(s, offset + 4 * side)], GREY, 0.8));
    const middle = to(length / 2, offset), out = to(length / 2, offset + 5 * side);
    const label = caption(filled(text, page.v), middle, out[0] - middle[0], middle[1] - out[1], INK, page);
    return ticks.join("") + stroke([a, b], INK, 0.8) + head(a, b, INK, size) + head(b, a, INK, size) + label;
  },
  label: (item, [x, y, dx, dy], f, page) =>
    caption(filled(item.text, page.v), place(f, x, y), dx, dy, item.look[0], page),
  part(item, [x, y, dx, dy], f, page) {
    const p = place(f, x, y), end = [p[0] + dx, p[1] - dy], steep = Math.abs(dy) > 1.5 * Math.abs(dx);
    const gap = steep ? [0, 3 * Math.sign(dy)] : [3 * Math.sign(dx), 0];
    const leader = stroke([p, end], GREY, 0.8) + disc(p, 1.7, [GREY, 0, "solid", "solid"]);
    return leader + caption(filled(item.text, page.v), end, ...gap, item.look[0], page);
  },
};

// The SVG of each item.
function drawn(items, frame, page) {
  return items.map((item) => {
    const at = item.at(page.v);
    if (item.shape !== "when" && !at.every(Number.isFinite)) return page.fault(item.shape);
    return SHAPES[item.shape](item, at, frame, page);
  });
}

const titleHeight = ({ title }, width) => (title ? 5 + LINE * wrapped(title, width - 4).length : 0);

// The SVG of each of a scene's items, in a picture of this size.
function drawScene(scene, [width, height], v, fault) {
  const top = titleHeight(scene, width);
  const [left, low, right, high] = scene.at(v);
  const scale = Math.min((width - 2 * MARGIN) / (right - left), (height - top - 2 * MARGIN) / (high - low));
  if (!(scale > 0 && scale < Infinity)) return [fault("view box")];
  const frame = {
    x: (width - scale * (left + right)) / 2,
    y: (height + top + scale * (low + high)) / 2,
    cos: scale,
    sin: 0,
  };
  const parts = drawn(scene.items, frame, { v, width, height, top, fault });
  return top ? [...parts, paragraph(wrapped(scene.title, width - 4), width / 2, 14, GREY, "middle", "halo")] : parts;
}
