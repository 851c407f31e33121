// A figure's settings in an address, page.html?NAME=VALUE&...#anchor, and in the history.

const FOREIGN = /^(find|highlight|utm_\w+|\w+clid)$/;
const asked = (address) => [...address.searchParams].filter(([name]) => !FOREIGN.test(name));

// The first figure from the anchor on that has one of the address's names, or else any that has.
function addressee(address) {
  const names = asked(address).map(([name]) => name), anchor = document.getElementById(address.hash.slice(1));
  const all = [...document.querySelectorAll(".live-on:not(.live-compact)")];
  const knowing = all.filter(({ figure: { model } }) => [model.cycle, ...model.controls].some(({ name }) => names.includes(name)));
  const follows = (root) => anchor && (root === anchor || anchor.compareDocumentPosition(root) & Node.DOCUMENT_POSITION_FOLLOWING);
  return knowing.find(follows) ?? knowing[0] ?? (names.length ? all.find((root) => anchor?.matches("#moving-figure, .live-on") && anchor.contains(root)) : undefined);
}

// A control's value from its text in an address, or undefined if it cannot have that value.
function parsed({ kind, options, limits, whole, value }, text) {
  if (kind === "choice") return options.find((option) => option.toLowerCase() === text.toLowerCase());
  if (kind === "switch") return /^(1|true|yes|on)$/i.test(text) || (/^(0|false|no|off)$/i.test(text) ? false : undefined);
  const plain = text.trim().replace("−", "-").replace(/,(?!\d{3}$)/, ".");
  const number = /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(plain) ? +plain : NaN;
  return number === value || (number >= limits[0] && number <= limits[1] && !(whole && number % 1)) ? number : undefined;
}

function linker(root, figure, view) {
  const { controls, cycle } = figure.model, all = (part) => [...part.querySelectorAll(".live-on")];
  root.id = `live-${all(document).length}`;
  const home = root.closest("#moving-figure"), anchor = home && all(home)[0] === root ? home.id : root.id;
  let search = location.search;

  function notify(kind, text = "") {
    const lines = [...root.querySelector(".live-notice").children];
    lines.pop().textContent = text;
    for (const line of lines) line.hidden = line.className !== `live-${kind}`;
  }

  function open(address) {
    if (addressee(address) !== root) return;
    const unused = [];
    let place;
    figure.reset();
    for (const [name, text] of asked(address)) {
      const control = controls.find((known) => known.name === name), value = control && parsed(control, text);
      if (value !== undefined) figure.set({ [name]: value });
      else if (name === cycle.name) place = text;
      else unused.push(`${name}=${text}`);
    }
    if (place !== undefined) {
      const limits = figure.span.map((end, n) => end * cycle.scale + (n - 0.5) * figure.step), value = parsed({ limits }, place);
      if (value === undefined) unused.push(`${cycle.name}=${place}`);
      else view.hold(value / cycle.scale);
    }
    view.redesign();
    notify(unused.length ? "unused" : "", unused.join(", "));
  }

  // Back returns to the design that the reader left.
  function remember() {
    try {
      history.replaceState({ ...history.state, [root.id]: figure.settings }, "");
    } catch {
      // Safari limits how often this may be done. The controls and results still agree.
    }
  }

  function arrive(returning) {
    search = location.search;
    const saved = returning && history.state?.[root.id];
    if (!saved) return open(new URL(location.href));
    for (const control of controls) {
      const value = parsed(control, String(saved[control.name]));
      figure.set({ [control.name]: value ?? control.value });
    }
    view.redesign();
  }

  root.querySelector(".live-link").addEventListener("click", async () => {
    const address = new URL(location.href), { settings } = figure;
    const pairs = controls.filter(({ name, value }) => settings[name] !== value).map(({ name, options }) => [name, options ? settings[name] : +settings[name]]);
    if (!view.playing()) pairs.push([cycle.name, +(figure.position * cycle.scale).toFixed(decimalsOf(figure.step) + 1)]);
    Object.assign(address, { search: new URLSearchParams(pairs), hash: anchor });
    const copied = await navigator.clipboard?.writeText(address.href).then(() => true, () => false);
    notify(copied ? "copied" : "uncopied", address.href);
    if (root.matches(".live-hall")) view.resize();
  });
  root.addEventListener("change", () => {
    const shown = root.querySelector(".live-address").textContent;
    notify();
    remember();
    if (shown && root.matches(".live-hall")) view.resize();
  });
  document.addEventListener("click", (event) => {
    // Another figure may take this click, and change the address.
    if (event.target.closest?.("a[href*='?']")) setTimeout(() => (search = location.search));
    const link = event.target.closest?.("a[href]");
    if (!link?.search || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || link.target) return;
    const address = new URL(link.href), page = ({ href }) => href.split(/[?#]/)[0];
    // A bare #anchor inherits the present query, and must not set the figure again.
    if (link.getAttribute("href")[0] === "#" || page(address) !== page(location) || addressee(address) !== root) return;
    remember();
    // A browser that refuses this throws, and then follows the link itself.
    history.pushState(null, "", address);
    event.preventDefault();
    arrive(false);
    root.scrollIntoView();
    root.focus({ preventScroll: true });
  });
  addEventListener("popstate", () => (location.search === search ? remember() : arrive(true)));
  const start = () => arrive(performance.getEntriesByType("navigation")[0]?.type === "back_forward");
  // Only the whole page can tell which figure a link is for.
  document.addEventListener("DOMContentLoaded", start);
}
