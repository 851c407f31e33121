// Joins a Figure to its controls and pictures in the page.

function mount(root, figure) {
  const one = (selector) => root.querySelector(selector), all = (selector) => [...root.querySelectorAll(selector)];
  const { controls, cycle } = figure.model;
  const stages = all(".live-scene"), panel = one(".live-plots"), fields = all(".live-controls :is(input, select)");
  const play = one(".live-cycle button"), dial = one(".live-cycle input");
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let widths = [], plots, playing = false, visible = false, request = 0, before;

  // Only what has changed is parsed and painted again.
  function put(element, html) {
    if (element.shown !== html) element.innerHTML = element.shown = html;
  }

  function paint(box, width, height, parts) {
    const size = `${width} ${height} ${parts.length}`;
    if (box.size !== size) box.innerHTML = picture(width, height, "<g></g>".repeat(parts.length));
    box.size = size;
    parts.forEach((part, n) => put(box.firstChild.children[n], part));
  }

  function draw() {
    if (!widths.length) return;
    const shown = figure.frame(widths, widths.at(-1), plots);
    plots = shown.plots;
    shown.scenes?.forEach(({ height, parts }, n) => paint(stages[n], widths[n], height, parts));
    if (panel && plots) paint(panel, widths.at(-1), plots.height, [plots.svg, shown.cursor]);
    root.dataset.state = shown.fault ? "fault" : shown.reason ? "stopped" : "running";
    put(one(".live-reason"), shown.reason);
    put(one(".live-warnings"), shown.warnings);
    put(one(".live-cycle i"), shown.phase);
    put(one(".live-cycle b"), escaped(shown.position));
    all(".live-readouts b").forEach((cell, n) => put(cell, escaped(shown.readouts[n])));
    dial.value = figure.position * cycle.scale;
    // A screen reader would otherwise recite every frame.
    if (!playing) dial.setAttribute("aria-valuetext", shown.position);
  }

  function redesign() {
    const texts = figure.controls, { step } = figure;
    controls.forEach(({ kind, name, options }, n) => {
      const field = fields[n], value = figure.settings[name];
      if (kind === "switch") field.checked = value;
      else if (kind === "choice") field.selectedIndex = options.indexOf(value);
      else {
        field.value = value;
        field.setAttribute("aria-valuetext", texts[n]);
      }
      put(field.previousElementSibling, escaped(texts[n]));
    });
    const [min, max] = figure.span.map((end) => +(Math.round((end * cycle.scale) / step) * step).toFixed(9));
    Object.assign(dial, { min, max, step });
    plots = undefined;
    draw();
  }

  function tick(now) {
    request = 0;
    if (!playing || !visible) return;
    figure.advance(Math.min(now - (before ?? now), 100) / 1000);
    before = now;
    draw();
    request = requestAnimationFrame(tick);
  }

  function run(on) {
    playing = on;
    before = undefined;
    play.setAttribute("aria-label", on ? WORDS.pause : WORDS.play);
    play.classList.toggle("live-playing", on);
    if (on) request ||= requestAnimationFrame(tick);
    else draw();
  }

  function measure() {
    const now = [...stages, panel ?? root].map((box) => box.clientWidth);
    if (now.some((width) => width < 60) || String(now) === String(widths)) return;
    widths = now;
    redesign();
  }

  controls.forEach(({ kind, name, options }, n) =>
    fields[n].addEventListener("input", ({ target }) => {
      const value = kind === "switch" ? target.checked : kind === "choice" ? options[target.selectedIndex] : +target.value;
      figure.set({ [name]: value });
      redesign();
    }));
  dial.addEventListener("input", () => {
    figure.seek(dial.value / cycle.scale);
    run(false);
  });
  play.addEventListener("click", () => run(!playing));
  one(".live-reset").addEventListener("click", () => {
    figure.reset();
    redesign();
  });
  calm.addEventListener("change", () => calm.matches && run(false));
  // Drawing changes the height, so it waits until the observer has finished.
  new ResizeObserver(() => requestAnimationFrame(measure)).observe(root);
  new IntersectionObserver((entries) => {
    visible = entries.at(-1).isIntersecting;
    if (playing) run(true);
  }).observe(root);

  // JupyterLab takes the arrow keys from any focused element that does not itself say no.
  for (const control of all("input, select, button")) control.dataset.lmSuppressShortcuts = "true";
  root.figure = figure;
  root.classList.add("live-on");
  measure();
  run(!calm.matches);
}
