// Shrink a formula that is wider than its column, down to 70 %. Beyond that it scrolls.
{
  const LEAST = 0.7, columns = new Map(), widths = new WeakMap();
  for (const box of book.all("article .math")) {
    const isShort = box.matches("span") && box.querySelector("mjx-container")?.getAttribute("aria-label").length < 12;
    // A table's cell grows to hold its formula, unless the row is set as lines.
    const column = !isShort && box.closest("div, p, li, dd, label");
    if (column) columns.set(column, [...(columns.get(column) ?? []), box]);
  }

  // All are measured before any is changed, so that the page is laid out only twice.
  function fit(changed) {
    const boxes = changed.flatMap((column) => columns.get(column).map((box) => [box, column]));
    for (const [box] of boxes) box.style.fontSize &&= "";
    const ratios = boxes.map(([box, column]) => (column.clientWidth - 6) / box.querySelector("mjx-math")?.getBoundingClientRect().width);
    boxes.forEach(([box, column], n) => {
      const isWide = ratios[n] < 1 && ratios[n] > 0 && !(box.closest("td, th") && getComputedStyle(box.closest("td, th")).display === "table-cell");
      if (isWide) box.style.fontSize = `${Math.max(LEAST, ratios[n])}em`;
      box.classList.toggle("too-wide", isWide && ratios[n] < LEAST);
    });
  }

  // A folded formula has no width until it is opened, so watch, and do not measure once.
  const watcher = new ResizeObserver((entries) => {
    const changed = entries.filter(({ target, contentRect }) => contentRect.width && widths.get(target) !== contentRect.width);
    changed.forEach(({ target, contentRect }) => widths.set(target, contentRect.width));
    if (changed.length) requestAnimationFrame(() => fit(changed.map(({ target }) => target)));
  });
  for (const column of columns.keys()) watcher.observe(column);
}
