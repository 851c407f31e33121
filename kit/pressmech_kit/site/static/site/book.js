// What the book's other scripts share. `bookData` comes from the build.

const book = {
  root: new URL(document.documentElement.dataset.content_root, location.href),
  all: (selector, within = document) => [...within.querySelectorAll(selector)],
  say: (name, values = {}) => bookData.words[name].replace(/\{(\w+)\}/g, (_, field) => values[field]),

  make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },

  // A page on a disk cannot fetch, but it can load a script that sets a name.
  load: (address, name) => new Promise((resolve, reject) => {
    const script = book.make("script", { src: new URL(address, book.root), onerror: reject });
    script.onload = () => resolve(window[name]);
    document.head.append(script);
  }),

  // Now, after Back, and when another tab changes what is stored.
  whenStored(show) {
    show();
    addEventListener("pageshow", (event) => event.persisted && show());
    addEventListener("storage", show);
  },

  target() {
    try {
      return document.getElementById(decodeURIComponent(location.hash.slice(1)));
    } catch {
      return null;
    }
  },

  // What lies above an anchor still grows after the browser has scrolled to it. So `show` runs
  // again at each change, for a few seconds, or until the reader moves.
  hold(show) {
    // After Back or a reload the browser knows the reader's place better.
    if ((performance.getEntriesByType("navigation")[0]?.type ?? "navigate") !== "navigate") return;
    book.holder?.disconnect();
    const holder = (book.holder = new ResizeObserver(show)), release = () => holder.disconnect();
    holder.observe(document.querySelector("article"));
    for (const event of ["wheel", "pointerdown", "keydown", "hashchange"]) addEventListener(event, release, { once: true, passive: true });
    setTimeout(release, 5000);
  },

  unfold(element) {
    for (let fold = element; (fold = fold.parentElement?.closest("details")); ) fold.open = true;
  },
};
