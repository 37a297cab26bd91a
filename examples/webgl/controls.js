// Looking around with a mouse, fingers or the keyboard.

/**
 * In degrees. Yaw looks right, pitch looks up, and fov spans the canvas's longer side.
 * @typedef {{ yaw: number, pitch: number, fov: number }} View
 */

/** Steps right, steps up, and the zoom. */
const KEYS = new Map([
  ["ArrowLeft", [-1, 0, 1]],
  ["ArrowRight", [1, 0, 1]],
  ["ArrowUp", [0, 1, 1]],
  ["ArrowDown", [0, -1, 1]],
  ["+", [0, 0, 1.2]],
  ["=", [0, 0, 1.2]],
  ["-", [0, 0, 1 / 1.2]],
]);

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/**
 * @param {HTMLElement} element
 * @param {View} view is changed in place
 * @param {() => void} changed
 */
export function addControls(element, view, changed) {
  /** @type {(right: number, up: number, zoom: number) => void} */
  const move = (right, up, zoom) => {
    view.yaw = (view.yaw + right) % 360;
    view.pitch = clamp(view.pitch + up, -90, 90);
    view.fov = clamp(view.fov / zoom, 10, 130);
    changed();
  };

  /** @type {Map<number, PointerEvent>} */
  const pressed = new Map();
  /** @type {(a: PointerEvent, b: PointerEvent) => number} */
  const gap = (a, b) => Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1);
  element.style.touchAction = "none";
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
  });
  element.addEventListener("lostpointercapture", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointerup", (event) => pressed.delete(event.pointerId));
  element.addEventListener("pointermove", (event) => {
    const last = pressed.get(event.pointerId);
    if (!last) return;
    pressed.set(event.pointerId, event);
    const other = [...pressed.values()].find((each) => each !== event);
    const step = view.fov / Math.max(element.clientWidth, element.clientHeight);
    if (other) move(0, 0, gap(event, other) / gap(last, other));
    else move((last.clientX - event.clientX) * step, (event.clientY - last.clientY) * step, 1);
  });

  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
    move(0, 0, 2 ** (-pixels / 500));
  });
  element.addEventListener("keydown", (event) => {
    const action = KEYS.get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move((action[0] * view.fov) / 18, (action[1] * view.fov) / 18, action[2]);
  });
}
