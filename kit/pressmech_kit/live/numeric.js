// What the compiled formulas call. Nothing here knows any mechanism.

const last = (list) => list[list.length - 1];
const sum = (list) => list.reduce((total, item) => total + item, 0);
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const mod = (a, b) => a - b * Math.floor(a / b);

// A pure function that remembers its last answer.
function memo(f) {
  let known, answer;
  return (...given) => {
    let same = known !== undefined;
    for (let n = 0; same && n < given.length; n++) same = given[n] === known[n];
    if (!same) {
      answer = f(...given);
      known = given;
    }
    return answer;
  };
}

// The place n steps of `count` along, which never leaves the interval by rounding.
const between = (a, b, n, count) => (n >= count ? b : a + ((b - a) * n) / count);

// The best of many samples, then sharpened by trisection.
function largest(f, a, b) {
  const count = 360;
  let best = -Infinity, at = 0;
  for (let n = 0; n <= count; n++) {
    const value = f(between(a, b, n, count));
    if (Number.isNaN(value)) return NaN;
    if (value > best) [best, at] = [value, n];
  }
  let low = between(a, b, Math.max(at - 1, 0), count), high = between(a, b, at + 1, count);
  for (let n = 0; n < 40; n++) {
    const third = (high - low) / 3, left = f(low + third), right = f(high - third);
    best = Math.max(best, left, right);
    if (left < right) low += third;
    else high -= third;
  }
  return best;
}

// The first change of sign among a few samples, then narrowed by bisection.
function root(f, a, b) {
  const count = 24;
  let low = a, first = f(a);
  for (let n = 1; n <= count; n++) {
    if (first === 0) return low;
    let high = between(a, b, n, count);
    const next = f(high);
    if (first * next <= 0) {
      for (let step = 0; step < 40; step++) {
        const middle = (low + high) / 2;
        if (f(middle) * first > 0) low = middle;
        else high = middle;
      }
      return high;
    }
    [low, first] = [high, next];
  }
  return NaN;
}
