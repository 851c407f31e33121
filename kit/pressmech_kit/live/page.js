// Joins a Figure to its controls and pictures in the page. It draws once it is near the screen.

const SLOW = 0.2;

// Lets the figure stick to the top, and takes away the card that a theme puts behind an output.
function settle(root) {
  for (let cell = root.parentNode; cell?.matches?.(".output, .cell_output, .cell"); cell = cell.parentNode)
    cell.style.cssText += ";overflow:visible!important;padding:0!important;background:none!important";
  const dark = 'html[data-theme="dark"], body[data-jp-theme-light="false"]';
  const follow = () => root.classList.toggle("live-dark", document.documentElement.matches(dark) || document.body.matches(dark));
  const watch = new MutationObserver(follow);
  for (const part of [document.documentElement, document.body]) watch.observe(part, { attributeFilter: ["data-theme", "data-jp-theme-light"] });
  follow();
}

function mount(root, figure, working) {
  const one = (selector) => root.querySelector(selector), all = (selector) => [...root.querySelectorAll(selector)];
  const stills = all("img");
  one(".live-grid").innerHTML = working;
  all(".live-scene, .live-panels").forEach((box, n) => box.append(stills[n]));

  const { controls, cycle, scenes, compact } = figure.model, stage = new Stage(root, figure);
  const [play, dial, position, phase, panels] = [".live-play", ".live-cycle input", ".live-cycle b", ".live-cycle i", ".live-panels"].map(one);
  const [fields, cells, [reason, warnings]] = [".live-controls input, .live-controls select", ".live-readouts b", ".live-messages > div"].map(all);
  const calm = matchMedia("(prefers-reduced-motion: reduce)"), paper = matchMedia("print");
  let boxes, plots, before, playing = false, visible = false, near = false, request = 0, speed = 1;

  // Only what has changed is parsed again. True if it has.
  function put(element, html) {
    if (!element || element.shown === html) return false;
    element.innerHTML = element.shown = html;
    return true;
  }

  function draw() {
    if (!stage.width && !stage.measure()) return;
    if (!boxes) {
      for (let n = 1; n < scenes.length; n++) stage.scenes.append(stage.scenes.firstChild.cloneNode());
      boxes = all(".live-scene");
    }
    let shown = figure.frame(stage.boxes, stage.panels, plots);
    if (put(reason, shown.reason) | put(warnings, shown.warnings) && stage.fit()) shown = figure.frame(stage.boxes, stage.panels);
    plots = shown.plots;
    shown.scenes.forEach((parts, n) => paint(boxes[n], stage.boxes[n], parts));
    if (panels) paint(panels, [stage.panels.width, stage.panels.height], shown.panels);
    if (root.dataset.state !== shown.state) root.dataset.state = shown.state;
    put(phase, shown.phase);
    put(position, shown.position);
    cells.forEach((cell, n) => put(cell, shown.readouts[n]));
    dial.value = figure.position * cycle.scale;
    // A screen reader would otherwise recite every frame.
    if (!playing) dial.setAttribute("aria-valuetext", position.textContent);
  }

  function showSettings() {
    const texts = figure.controls, { step } = figure;
    fields.forEach((field, n) => {
      const { kind, name, options } = controls[n], value = figure.settings[name], shown = field.previousElementSibling;
      put(shown, texts[n]);
      if (kind === "switch") field.checked = value;
      else if (kind === "choice") field.selectedIndex = options.indexOf(value);
      else {
        field.value = value;
        field.setAttribute("aria-valuetext", shown.textContent);
      }
    });
    const [min, max] = figure.span.map((end) => +(Math.round((end * cycle.scale) / step) * step).toFixed(9));
    Object.assign(dial, { min, max, step, value: figure.position * cycle.scale });
  }

  function tick(now) {
    request = 0;
    if (!playing || !visible) return;
    figure.advance((speed * Math.min(now - (before ?? now), 100)) / 1000);
    before = now;
    draw();
    request = requestAnimationFrame(tick);
  }

  function run(on) {
    playing = on;
    before = undefined;
    play.setAttribute("aria-label", play.dataset[on ? "pause" : "play"]);
    play.classList.toggle("live-playing", on);
    if (on && visible) request ||= requestAnimationFrame(tick);
    else if (!on && boxes) draw();
  }

  const view = {
    playing: () => playing,
    toggle: () => run(!playing),
    redesign() {
      showSettings();
      plots = undefined;
      draw();
    },
    resize() {
      plots = undefined;
      if (stage.measure() && (near || boxes || paper.matches)) draw();
    },
    hold(place) {
      figure.seek(place);
      if (playing) run(false);
      draw();
    },
    step(count) {
      const { step, span: [start, end] } = figure, size = step / cycle.scale;
      view.hold(start + mod((Math.round(figure.position / size) + count) * size - start + 1e-12, end - start));
    },
    slow() {
      speed = speed === 1 ? SLOW : 1;
      one(".live-slow").setAttribute("aria-pressed", speed < 1);
    },
  };

  fields.forEach((field, n) =>
    field.addEventListener("input", () => {
      const { kind, name, options } = controls[n];
      figure.set({ [name]: kind === "switch" ? field.checked : kind === "choice" ? options[field.selectedIndex] : +field.value });
      view.redesign();
    }));
  dial.addEventListener("input", () => view.hold(dial.value / cycle.scale));
  play.addEventListener("click", view.toggle);
  one(".live-slow").addEventListener("click", view.slow);
  one(".live-reset").addEventListener("click", () => {
    figure.reset();
    view.redesign();
    root.dispatchEvent(new Event("change"));
  });
  calm.addEventListener("change", () => calm.matches && run(false));
  paper.addEventListener("change", () => boxes || draw());
  addEventListener("beforeprint", () => root.isConnected && draw());
  // Measuring changes the height, so it waits until the observer has finished.
  const resized = () => (root.clientWidth !== stage.width || root.matches(".live-full")) && view.resize();
  new ResizeObserver(() => requestAnimationFrame(resized)).observe(root);
  new IntersectionObserver((entries) => (near = last(entries).isIntersecting) && !boxes && draw(), { rootMargin: "150px" }).observe(root);
  new IntersectionObserver((entries) => {
    visible = last(entries).isIntersecting;
    if (playing) run(true);
  }).observe(stage.grid);

  // JupyterLab takes the arrow keys from any focused element that does not itself say no.
  for (const part of [root, ...all("input, select, button")]) part.dataset.lmSuppressShortcuts = "true";
  Object.assign(root, { figure, draw, tabIndex: -1 }).classList.add("live-on");
  settle(root);
  measureWords();
  showSettings();
  run(!calm.matches);
  if (compact) return;
  all("[type=range]").forEach(touchable);
  presenter(root, view);
  // A notebook's address belongs to its editor. A page, exported or built, parses the script itself.
  if (document.readyState === "loading") linker(root, figure, view);
  else one(".live-link").hidden = true;
}
