// Looking around with a mouse, fingers or the keyboard.

/**
 * In degrees. Yaw looks right, pitch looks up, roll lowers the right side, and fov spans the
 * element's longer side.
 * @typedef {{ yaw: number, pitch: number, roll: number, fov: number }} View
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
/** In milliseconds: how much of a drag's end gives its speed, and how fast a glide then dies. */
const FLICK = 100;
const GLIDE = 250;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @type {(a: PointerEvent, b: PointerEvent) => number} */
const gap = (a, b) => Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1);

/** @type {(view: View) => View} */
export function limited({ yaw, pitch, roll, fov }) {
  if (![yaw, pitch, roll, fov].every(Number.isFinite)) {
    throw new TypeError("quincunx: a view's yaw, pitch, roll and fov are numbers of degrees.");
  }
  return { yaw: yaw % 360, pitch: clamp(pitch, -90, 90), roll, fov: clamp(fov, 10, 130) };
}

export class Controls {
  /** @type {View} */
  view = { yaw: 0, pitch: 0, roll: 0, fov: 90 };
  /** @type {Map<number, PointerEvent>} */
  #pressed = new Map();
  /** The last moments of a drag. @type {PointerEvent[]} */
  #trail = [];
  #gliding = 0;
  #element;
  #changed;

  /**
   * @param {HTMLElement} element
   * @param {() => void} changed
   */
  constructor(element, changed) {
    this.#element = element;
    this.#changed = changed;
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      cancelAnimationFrame(this.#gliding);
      element.setPointerCapture(event.pointerId);
      this.#pressed.set(event.pointerId, event);
      this.#trail = [];
    });
    element.addEventListener("pointermove", (event) => this.#follow(event));
    element.addEventListener("pointerup", (event) => this.#release(event));
    for (const type of /** @type {const} */ (["pointercancel", "lostpointercapture"])) {
      element.addEventListener(type, (event) => this.#pressed.delete(event.pointerId));
    }
    // Until the viewer is chosen, the wheel scrolls the page past it.
    element.addEventListener("wheel", (event) => {
      if (!element.matches(":focus") && !event.ctrlKey && !document.fullscreenElement) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : 30);
      this.#move(0, 0, 2 ** (-pixels / 500));
    }, { passive: false });
    element.addEventListener("keydown", (event) => {
      const action = KEYS.get(event.key);
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.#move((action[0] * this.view.fov) / 18, (action[1] * this.view.fov) / 18, action[2]);
    });
  }

  /** @param {View} view */
  jumpTo(view) {
    cancelAnimationFrame(this.#gliding);
    this.view = view;
    this.#changed();
  }

  /** @type {(right: number, up: number, zoom: number) => void} */
  #move(right, up, zoom) {
    const { yaw, pitch, roll, fov } = this.view;
    this.view = limited({ yaw: yaw + right, pitch: pitch + up, roll, fov: fov / zoom });
    this.#changed();
  }

  /** In pixels. @type {(right: number, down: number) => void} */
  #drag(right, down) {
    const step = this.view.fov / Math.max(this.#element.clientWidth, this.#element.clientHeight, 1);
    this.#move(-right * step, down * step, 1);
  }

  /** @param {PointerEvent} event */
  #follow(event) {
    const last = this.#pressed.get(event.pointerId);
    if (!last) return;
    this.#pressed.set(event.pointerId, event);
    const other = [...this.#pressed.values()].find((each) => each !== event);
    if (other) return this.#move(0, 0, gap(event, other) / gap(last, other));
    this.#drag(event.clientX - last.clientX, event.clientY - last.clientY);
    this.#trail = this.#trail.filter((each) => event.timeStamp - each.timeStamp < FLICK);
    this.#trail.push(event);
  }

  /** A drag that ends in motion glides on, at a speed that falls exponentially. */
  #release(/** @type {PointerEvent} */ event) {
    const from = this.#trail.find((each) => event.timeStamp - each.timeStamp < FLICK);
    this.#trail = [];
    if (!this.#pressed.delete(event.pointerId) || !from) return;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const reach = GLIDE / Math.max(event.timeStamp - from.timeStamp, 16);
    const right = reach * (event.clientX - from.clientX);
    const down = reach * (event.clientY - from.clientY);
    const start = performance.now();
    let left = 1;
    const glide = () => {
      const now = Math.exp((start - performance.now()) / GLIDE);
      this.#drag(right * (left - now), down * (left - now));
      left = now;
      if (left * Math.hypot(right, down) > 0.5) this.#gliding = requestAnimationFrame(glide);
    };
    this.#gliding = requestAnimationFrame(glide);
  }
}
