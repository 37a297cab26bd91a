// <quincunx-viewer src="square.jpg">: a panorama or a 360 video on a web page.
import { Controls, limited } from "./controls.js";
import { openMedia } from "./media.js";
import { Painter } from "./painter.js";

const STYLE = `
:host { display: block; position: relative; aspect-ratio: 2; overflow: hidden; background: #111;
        color: #eee; font: 1rem system-ui, sans-serif; }
:host([hidden]), [hidden] { display: none; }
canvas { position: absolute; width: 100%; height: 100%; cursor: grab; outline-offset: -2px;
         touch-action: none; }
canvas:active { cursor: grabbing; }
p { position: absolute; inset: 40% 1rem auto; margin: 0; text-align: center; pointer-events: none; }
div { position: absolute; inset: auto 0.5rem 0.5rem; display: flex; gap: 0.5rem;
      justify-content: end; pointer-events: none; }
input { flex: 1; min-width: 0; pointer-events: auto; }
button { padding: 0.6rem 0.8rem; border: 0; border-radius: 0.4rem; background: #000a;
         color: inherit; font: inherit; cursor: pointer; pointer-events: auto; }`;
const VIEW_ATTRIBUTES = /** @type {const} */ (["yaw", "pitch", "fov"]);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Node} parent
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 */
function add(parent, tag, attributes) {
  const element = parent.appendChild(document.createElement(tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// A server that renders the page may import this too.
/** @type {typeof HTMLElement} */
const Base = globalThis.HTMLElement ?? Object;

/** Fires `load` once the picture shows, and an `error` event whose message says what to do. */
export class QuincunxViewer extends Base {
  static observedAttributes = ["src", "label", ...VIEW_ATTRIBUTES];

  #root = this.attachShadow({ mode: "open" });
  #canvas = add(this.#root, "canvas", { tabindex: "0", role: "application", part: "canvas" });
  #status = add(this.#root, "p", { role: "status", part: "status" });
  #bar = add(this.#root, "div", { part: "controls" });
  #play = add(this.#bar, "button", { hidden: "" });
  #time = add(this.#bar, "input", { type: "range", step: "any", "aria-label": "Time", hidden: "" });
  #fill = add(this.#bar, "button", {});
  #controls = new Controls(this.#canvas, () => this.#redraw());
  #resizes = new ResizeObserver(() => this.#redraw());
  #loading = new AbortController();
  /** @type {Painter | undefined} */
  #painter;
  /** @type {import("./media.js").Media | undefined} */
  #media;
  #frame = 0;

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    this.#root.adoptedStyleSheets = [sheet];
    this.#play.addEventListener("click", () => this.#togglePlay());
    this.#fill.addEventListener("click", () => this.#toggleFullScreen());
    this.#time.addEventListener("input", () => {
      if (this.video) this.video.currentTime = this.#time.valueAsNumber;
    });
    this.addEventListener("fullscreenchange", () => this.#showState());
    this.#canvas.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "f") this.#toggleFullScreen();
      else if (event.key === "Home") this.#showFirstView();
      else if (event.key === " " && this.video) this.#togglePlay();
      else return;
      event.preventDefault();
    });
  }

  /** The address of a square picture or video. */
  get src() {
    return this.getAttribute("src") ?? "";
  }

  set src(address) {
    this.setAttribute("src", address);
  }

  /** @returns {import("./controls.js").View} */
  get view() {
    return { ...this.#controls.view };
  }

  /** @param {Partial<import("./controls.js").View>} view */
  set view(view) {
    this.#controls.jumpTo(limited({ ...this.#controls.view, ...view }));
  }

  /** What plays a video, for its volume and its time; null for a picture. */
  get video() {
    return this.#media?.source instanceof HTMLVideoElement ? this.#media.source : null;
  }

  connectedCallback() {
    // A page may set properties before this module defines the element.
    for (const name of ["src", "view"].filter((each) => Object.hasOwn(this, each))) {
      const value = Reflect.get(this, name);
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#resizes.observe(this.#canvas);
    this.#open();
  }

  disconnectedCallback() {
    this.#resizes.disconnect();
    this.#close();
  }

  /** @param {string} name */
  attributeChangedCallback(name) {
    if (name === "src" && this.isConnected) this.#open();
    if (name === "label") this.#showState();
    if (VIEW_ATTRIBUTES.some((each) => each === name)) this.view = this.#givenAngle(name);
  }

  /** @param {string} name */
  #givenAngle(name) {
    const value = parseFloat(this.getAttribute(name) ?? "");
    return Number.isFinite(value) ? { [name]: value } : {};
  }

  #showFirstView() {
    const given = VIEW_ATTRIBUTES.map((name) => this.#givenAngle(name));
    this.view = Object.assign({}, this.#media?.placement.view, ...given);
  }

  #close() {
    this.#loading.abort();
    this.#controls.jumpTo(this.#controls.view);
    this.#media = undefined;
    this.#painter?.show(undefined);
  }

  async #open() {
    this.#close();
    this.#status.textContent = this.src && "Loading…";
    this.#showState();
    const { signal } = (this.#loading = new AbortController());
    await null; // an element that is being upgraded is told of `src` and of its place in turn
    if (!this.src || signal.aborted) return;
    try {
      this.#painter ??= new Painter(this.#canvas, () => this.#redraw());
      const media = await openMedia(this.src, this.#painter.largestSide, signal);
      if (signal.aborted) return;
      this.#painter.show(media);
      this.#media = media;
    } catch (error) {
      if (!signal.aborted) this.#fail(/** @type {Error} */ (error));
      return;
    }
    if (this.video) this.#follow(this.video, signal);
    this.#status.textContent = "";
    this.#showState();
    this.#showFirstView();
    this.#draw();
    this.dispatchEvent(new Event("load"));
  }

  /** @param {Error} error */
  #fail(error) {
    this.#status.textContent = error.message;
    this.dispatchEvent(new ErrorEvent("error", { error, message: error.message }));
  }

  /** @type {(video: HTMLVideoElement, signal: AbortSignal) => void} */
  #follow(video, signal) {
    const onFrame = () => {
      if (signal.aborted) return;
      this.#painter?.upload();
      this.#draw();
      video.requestVideoFrameCallback(onFrame);
    };
    video.requestVideoFrameCallback(onFrame);
    for (const type of ["play", "pause", "timeupdate"]) {
      video.addEventListener(type, () => this.#showState(), { signal });
    }
    video.addEventListener("error", () => {
      this.#fail(new Error(`${this.src} stopped playing: it is damaged, or its server is gone.`));
    }, { signal });
    video.loop = this.hasAttribute("loop");
    video.muted = this.hasAttribute("muted");
    if (this.hasAttribute("autoplay")) this.#togglePlay();
  }

  #togglePlay() {
    // A browser may refuse to start by itself. The button then still says "Play".
    if (this.video?.paused) this.video.play().catch(() => this.#showState());
    else this.video?.pause();
  }

  #toggleFullScreen() {
    if (this.matches(":fullscreen")) document.exitFullscreen();
    else if (document.fullscreenEnabled) this.requestFullscreen();
  }

  #showState() {
    const { video } = this;
    const label = this.getAttribute("label") ?? (video ? "360° video" : "Panorama");
    this.#canvas.ariaLabel = `${label}. Drag, or use the arrow keys, to look around.`;
    this.#fill.hidden = !document.fullscreenEnabled;
    this.#fill.textContent = this.matches(":fullscreen") ? "Leave full screen" : "Full screen";
    this.#play.hidden = this.#time.hidden = !video;
    if (!video) return;
    this.#play.textContent = video.paused ? "Play" : "Pause";
    this.#time.max = String(video.duration);
    this.#time.value = String(video.currentTime);
  }

  #redraw() {
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    this.#painter?.draw(this.#controls.view);
  }
}

if (globalThis.customElements && !customElements.get("quincunx-viewer")) {
  customElements.define("quincunx-viewer", QuincunxViewer);
}
