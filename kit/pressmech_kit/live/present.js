// Full screen, and the keys for a lecturer. Without the Fullscreen API, as on an iPhone,
// the figure covers the window.

function presenter(root, view) {
  const button = root.querySelector(".live-present"), seat = document.createElement("div");
  const page = document.documentElement.style;
  let covered = [], overflow;

  function present(on) {
    if (on === seat.isConnected) return;
    if (on) {
      // It leaves its cell, whose styles could confine it. The seat keeps the page's length.
      seat.style.cssText = `height:${root.offsetHeight}px;margin:${getComputedStyle(root).margin}`;
      root.replaceWith(seat);
      covered = [...document.body.children].filter((part) => !part.inert);
      document.body.append(root);
      overflow = page.overflow;
      root.requestFullscreen?.().catch(() => {});
    } else {
      if (document.fullscreenElement === root) document.exitFullscreen().catch(() => {});
      seat.replaceWith(root);
    }
    for (const part of covered) part.inert = on;
    page.overflow = on ? "hidden" : overflow;
    root.classList.toggle("live-full", on);
    button.textContent = button.dataset[on ? "leave" : "enter"];
    (on ? root : button).focus({ preventScroll: true });
    view.resize();
  }

  button.addEventListener("click", () => present(!seat.isConnected));
  root.addEventListener("fullscreenchange", () => document.fullscreenElement || present(false));
  root.addEventListener("keydown", (event) => {
    const { code, key, target, shiftKey } = event, field = target.matches("input, select"), size = shiftKey ? 10 : 1;
    if (event.ctrlKey || event.altKey || event.metaKey) return;
    // By a key's place, so that a Ukrainian layout works. A remote control sends PageUp and PageDown.
    const actions = {
      ...(!field && { ArrowLeft: () => view.step(-size), ArrowRight: () => view.step(size) }),
      ...(!target.matches("select") && { Comma: () => view.step(-size), Period: () => view.step(size), KeyS: view.slow }),
      ...(!target.matches("button, select, [type=checkbox]") && { Space: view.toggle }),
      ...(seat.isConnected && { Escape: () => present(false), PageUp: () => view.step(-10), PageDown: () => view.step(10) }),
    };
    const action = actions[code] ?? actions[key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  });
  addEventListener("beforeprint", () => present(false));
}
