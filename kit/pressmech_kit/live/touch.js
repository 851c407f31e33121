// On a touch screen a slider follows a tap or a sideways drag. A swipe up or down scrolls.

function touchable(field) {
  const label = field.parentNode;
  let start, dragging;
  const mine = ({ target, clientY }) => target !== field && clientY >= field.getBoundingClientRect().top;
  const send = (type) => field.dispatchEvent(new Event(type, { bubbles: true }));

  function move({ clientX }) {
    const { left, width } = field.getBoundingClientRect(), knob = (8 * width) / field.offsetWidth, before = field.value;
    field.value = +field.min + ((field.max - field.min) * (clientX - left - knob)) / (width - 2 * knob);
    if (field.value !== before) send("input");
  }

  label.addEventListener("pointerdown", (event) => {
    start = event.isPrimary && mine(event) ? event : undefined;
    dragging = false;
  });
  label.addEventListener("pointermove", (event) => {
    if (event.pointerId !== start?.pointerId || !event.buttons) return;
    const across = Math.abs(event.clientX - start.clientX), down = Math.abs(event.clientY - start.clientY);
    if (!dragging && across > 8 && across > 1.5 * down) {
      dragging = true;
      label.setPointerCapture(event.pointerId);
    }
    if (dragging) move(event);
  });
  label.addEventListener("lostpointercapture", () => dragging && send("change"));
  // The browser sends no click after a swipe, nor for the touch that stops one.
  label.addEventListener("click", (event) => {
    if (!mine(event) || dragging) return;
    move(event);
    send("change");
  });
}
