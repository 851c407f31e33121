// Shrink a formula that is wider than its column, down to 60 %. Beyond that it scrolls.
addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const fit = (box) => {
    box.style.fontSize = "";
    const maths = box.querySelector("mjx-math");
    const room = box.closest("div.math, p, li, td, dd")?.clientWidth;
    const width = maths?.getBoundingClientRect().width;
    if (room > 0 && width > room + 1) box.style.fontSize = `${Math.max(0.6, (room - 4) / width)}em`;
    box.classList.toggle("too-wide", room > 0 && 0.6 * width > room);
  };
  // A folded formula has no width until it is opened, so watch rather than measure once.
  const widths = new WeakMap();
  const watcher = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) {
      if (widths.get(target) === contentRect.width) continue;
      widths.set(target, contentRect.width);
      requestAnimationFrame(() =>
        (target.matches(".math") ? [target] : target.querySelectorAll(".math")).forEach(fit));
    }
  });
  for (const box of document.querySelectorAll(".math")) {
    // A line must not start with the comma that follows a formula.
    const after = box.matches("span") && box.nextSibling;
    if (after?.nodeType === Node.TEXT_NODE && /^[.,;:?)]/.test(after.data)) {
      after.splitText(1);
      box.append(after);
    }
    const column = box.closest("div.math, p, li, td, dd");
    if (column) watcher.observe(column);
  }
});
