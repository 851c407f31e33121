// Gives the pictures their sizes. The stage keeps its height whatever the design, and a
// message takes its room from the picture, so no control moves under the reader's hand.

// How far down the page's own header reaches, if it stays on top.
function headerHeight() {
  const reach = (bar) => {
    const { position, top } = getComputedStyle(bar);
    return /sticky|fixed/.test(position) && bar.offsetHeight ? (parseFloat(top) || 0) + bar.offsetHeight : 0;
  };
  return Math.max(0, ...[...document.querySelectorAll("header, .bd-header-article")].map(reach));
}

class Stage {
  constructor(root, figure) {
    Object.assign(this, { root, figure, model: figure.model });
    for (const name of ["grid", "stage", "messages", "scenes", "plots"]) this[name] = root.querySelector(`.live-${name}`);
  }

  // Chooses the layout. False while the figure is hidden and has no width.
  measure() {
    const { root, grid, stage, plots, figure, model } = this, width = root.clientWidth;
    if (width < 60) return false;
    const full = root.classList.contains("live-full"), hall = full && width >= 560 && width > innerHeight;
    const narrow = !hall && (width < 560 || innerHeight < 480), top = full ? 0 : headerHeight();
    const set = (name, pixels) => root.style.setProperty(name, `${Math.ceil(pixels)}px`);
    for (const [name, on] of Object.entries({ hall, narrow, roomy: !hall && !narrow })) root.classList.toggle(`live-${name}`, on);
    grid.style.cssText = stage.style.height = "";
    if (plots) plots.style.height = "";
    Object.assign(this, { width, hall, stacked: false, key: undefined });
    if (hall) this.enlarge(set);
    else {
      const inner = stage.clientWidth, checked = model.conditions.length > 0 && !model.compact;
      const most = model.compact ? Math.min(240, 0.4 * innerHeight) : narrow ? 0.55 * (innerHeight - top) : Infinity;
      this.stacked = figure.stacks(inner, most - (checked ? 30 : 0));
      const boxes = figure.boxes(inner, Infinity, this.stacked), side = this.scenes && plots && figure.panels(plots.clientWidth);
      const natural = this.scenes ? extent(boxes, this.stacked) : figure.panels(inner).height;
      const spare = Math.max(this.messages.scrollHeight, checked && narrow ? clamp(25 * model.conditions.length, 60, 120) : 0);
      const height = Math.min(most, Math.max(natural + spare, checked ? 200 : 0));
      stage.style.height = `${Math.ceil(height)}px`;
      if (side) plots.style.height = `${side.height}px`;
      set("--under", top + height + 24);
    }
    set("--top", top);
    root.classList.toggle("live-stacked", this.stacked);
    this.fit();
    set("--room", this.room);
    return true;
  }

  // On a wall the figure is laid out small, and enlarged as far as all its parts still fit.
  enlarge(set) {
    const { root, grid, figure, scenes } = this, { clientWidth: width, clientHeight: height } = root;
    const side = grid.lastElementChild;
    side.classList.toggle("live-none", !side.children.length);
    for (let zoom = Math.max(Math.min(width / 960, height / 540), 1); ; zoom = Math.max(zoom * 0.95, 1)) {
      grid.style.cssText = `width:${width / zoom}px;height:${height / zoom}px;transform:scale(${zoom})`;
      const least = figure.panels(this.plots?.clientWidth ?? 300, 0).height;
      set("--plots", least);
      set("--least", scenes ? Math.min(250, 0.4 * height) : least);
      if (zoom === 1 || [...grid.children].every((part) => part.scrollHeight <= part.clientHeight + 1)) break;
    }
  }

  // Shares out what the messages leave. True if the pictures' sizes have changed.
  fit() {
    const { stage, plots, figure, scenes, hall } = this, width = stage.clientWidth;
    const room = stage.clientHeight - this.messages.offsetHeight, key = [width, room, plots?.clientWidth, plots?.clientHeight];
    if (String(key) === this.key) return false;
    Object.assign(this, { key: String(key), room, boxes: figure.boxes(width, room, this.stacked, hall) });
    this.panels = scenes ? figure.panels(plots?.clientWidth ?? width, hall ? plots?.clientHeight : undefined) : figure.panels(width, room);
    return true;
  }
}

// Marks that only move keep their elements, which is far quicker than parsing them again.
const MOVING = /\s(?:d|cx|cy|r|x|y)="([^"]*)"/;

function patch(group, svg) {
  if (group.shown === svg) return;
  const parts = (group.shown = svg).split(MOVING), before = group.parts;
  group.parts = parts;
  if (parts.length !== before?.length || parts.some((part, n) => n % 2 === 0 && part !== before[n])) {
    group.innerHTML = svg;
    group.moving = undefined;
    return;
  }
  group.moving ??= [...group.querySelectorAll("*")].flatMap((mark) =>
    mark.getAttributeNames().filter((name) => MOVING.test(` ${name}=""`)).map((name) => [mark, name]));
  group.moving.forEach(([mark, name], n) => parts[2 * n + 1] === before[2 * n + 1] || mark.setAttribute(name, parts[2 * n + 1]));
}

function paint(box, [width, height], parts) {
  const size = `${width} ${height} ${parts.length}`;
  if (box.size !== size) {
    box.innerHTML = `<svg viewBox="0 0 ${tenths(width)} ${tenths(height)}" aria-hidden="true">${"<g></g>".repeat(parts.length)}</svg>`;
    box.style.width = `${width}px`;
    box.size = size;
  }
  parts.forEach((part, n) => patch(box.firstChild.children[n], part));
}

// In the page the width of a text is measured, since fonts and languages differ.
function measureWords() {
  const pen = document.createElement("canvas").getContext("2d"), known = new Map();
  pen.font = "13px system-ui, sans-serif";
  letters = (text) => {
    const key = text.replace(/\d/g, "0");
    if (!known.has(key)) known.set(key, pen.measureText(key).width / 13);
    return known.get(key);
  };
}
