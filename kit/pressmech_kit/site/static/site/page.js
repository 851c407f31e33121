// The page's furniture: the code switch, the other editions, drawers, tables, saving, printing.
{
  const { all, make } = book, html = document.documentElement;
  const top = (element) => element.getBoundingClientRect().top;

  // Once the reader begins, the waiting sections are laid out one by one, so that no task is long.
  const waiting = all("article section section");
  for (const section of waiting) section.classList.toggle("still", !section.querySelector(".live-figure"));
  function drawNext() {
    waiting.shift()?.classList.add("drawn");
    if (waiting.length) requestAnimationFrame(() => setTimeout(drawNext));
  }
  const begun = new AbortController();
  for (const event of ["scroll", "pointerdown", "keydown"])
    addEventListener(event, () => (begun.abort(), drawNext()), { signal: begun.signal, passive: true });
  // A jump needs the true height of all that it passes.
  document.addEventListener("click", ({ target }) => {
    if (target.closest("a[href*='#']")?.pathname === location.pathname) waiting.splice(0).forEach((section) => section.classList.add("drawn"));
  }, true);

  const toggle = document.querySelector(".code-switch");
  const showCode = () => {
    const hidden = localStorage.getItem("pressmech-code") === "hidden";
    html.classList.toggle("no-code", hidden);
    toggle?.setAttribute("aria-checked", !hidden);
  };
  book.whenStored(showCode);
  toggle?.addEventListener("click", () => {
    // The words that are being read stay where they are.
    const place = all("article section > :not(section, .cell), article .cell_output").find((e) => e.getBoundingClientRect().bottom > 60);
    const before = place && top(place);
    localStorage.setItem("pressmech-code", html.classList.contains("no-code") ? "shown" : "hidden");
    showCode();
    if (place && scrollY) scrollBy({ top: top(place) - before, behavior: "instant" });
  });

  // The editions share their ids, so the twin opens at the section, figure or exercise in view.
  function reading() {
    const named = book.target();
    if (named && top(named) >= 0 && top(named) < 0.9 * innerHeight) return location.hash;
    const line = (e) => (e.matches("section, .entry") ? 100 : innerHeight / 2);
    const passed = all("article :is(section section, .entry, .exercise, figure)[id]").filter((e) => top(e) < line(e));
    return passed.length ? `#${passed.pop().id}` : "";
  }
  for (const twin of all("a.twin"))
    for (const event of ["pointerdown", "focus", "click"])
      twin.addEventListener(event, () => Object.assign(twin, { search: location.search, hash: reading() }));

  for (const drawer of all("dialog[id$='sidebar-modal']"))
    drawer.addEventListener("click", ({ target }) => target.closest("a[href], .search-button__button") && drawer.close());

  // On a phone, each row of a wordy table becomes a few lines, labelled by the headings.
  for (const table of all("article table")) {
    const heads = all("thead th", table), rows = [...(table.tBodies[0]?.rows ?? [])];
    const isRecord = table.closest("details.record, .record");
    if (heads.length < 3 || !rows.length) continue;
    if (heads.length === 3 && rows.every((row) => row.querySelector("td:first-child br + code") && row.querySelector("td:last-child strong")))
      table.classList.add("inputs");
    else if (isRecord || table.tBodies[0].textContent.length > 110 * rows.length) {
      table.classList.add("wordy");
      const labels = heads.map((head) => (head.querySelector(".math") ? "" : head.textContent.trim()));
      for (const row of rows) labels.forEach((label, n) => n && label && row.cells[n]?.firstElementChild?.setAttribute("data-label", label));
    }
  }

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[href*='_figures/'], a[href*='_sources/'], a[href*='_downloads/']");
    if (!link?.href.startsWith(book.root.href)) return;
    const name = decodeURIComponent(link.pathname.split("/").pop());
    link.download = name;
    link.removeAttribute("target");
    if (location.protocol !== "file:") return;
    // From a disk the browser would open the file, and not save it.
    event.preventDefault();
    const content = await book.load(`${link.href}.js`, "bookFile").catch(() => alert(book.say("missing", { name })));
    if (content === undefined) return;
    const bytes = Uint8Array.from(atob(content), (c) => c.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });

  // Paper is white, and a fold on it cannot be opened. Folded code stays out.
  let restore;
  function printing(on) {
    if (!on) return void (restore = restore?.());
    if (restore) return;
    const { theme } = html.dataset, folds = all("article details:not([open], .above-input)");
    html.dataset.theme = "light";
    folds.forEach((fold) => (fold.open = true));
    restore = () => {
      html.dataset.theme = theme;
      folds.forEach((fold) => (fold.open = false));
    };
  }
  const paper = matchMedia("print");
  addEventListener("beforeprint", () => printing(true));
  addEventListener("afterprint", () => printing(false));
  paper.addEventListener("change", () => printing(paper.matches));
  if (paper.matches) printing(true);

  // Not every browser opens a fold to show an anchor inside it.
  const reveal = () => {
    const target = book.target();
    if (!target?.parentElement.closest("details:not([open])")) return;
    book.unfold(target);
    target.scrollIntoView();
  };
  addEventListener("hashchange", reveal);
  reveal();
  if (book.target()) book.hold(() => book.target()?.scrollIntoView());

  // sphinx-copybutton keeps its words in this table, for a few languages only.
  if (typeof messages === "object") for (const words of Object.values(messages)) Object.assign(words, bookData.copying);
  for (const button of all(".copybtn")) {
    button.dataset.tooltip = bookData.copying.copy;
    button.querySelector("title")?.replaceChildren(bookData.copying.copy);
  }
}
