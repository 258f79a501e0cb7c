/** Pan, zoom and keyboard access for a picture that was laid out and drawn as SVG elsewhere. */

const MIN_SCALE = 0.004;
const MAX_SCALE = 4;
/** A pointer that has moved fewer pixels than this has clicked. */
const CLICK_DISTANCE = 5;
/** How far inside the frame a node is brought. */
const RIM = 24;

export class Viewer {
  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.frame = frame;
    this.stage = frame.appendChild(document.createElement("div"));
    this.camera = { x: 0, y: 0, scale: 1 };
    /** @type {SVGGElement[]} */
    this.nodes = [];
    this.selected = 0;
    /** Called with a node that was clicked or entered. @type {(id: number, target: EventTarget | null) => void} */
    this.onActivate = () => {};
    /** Called with the node under the pointer or the keyboard. @type {(id: number | null) => void} */
    this.onPoint = () => {};
    frame.classList.add("viewer");
    frame.tabIndex = 0;
    frame.addEventListener("pointerdown", (event) => this.drag(event));
    // A picture that is drawn under a resting pointer has not been pointed at.
    frame.addEventListener("pointermove", (event) => this.onPoint(this.nodeOf(event.target)));
    frame.addEventListener("pointerleave", () => this.onPoint(null));
    frame.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    frame.addEventListener("keydown", (event) => this.key(event));
  }

  /** @param {Node} svg */
  show(svg) {
    this.stage.replaceChildren(svg);
    this.nodes = [...this.stage.querySelectorAll("g")].filter((group) => group.classList.contains("node"));
    this.select(Math.min(this.selected, this.nodes.length - 1));
  }

  /** @param {EventTarget | null} target @returns {number | null} */
  nodeOf(target) {
    const group = target instanceof Element ? target.closest(".node") : null;
    return group instanceof SVGGElement ? this.nodes.indexOf(group) : null;
  }

  /** @param {number} id @returns {number | null} */
  parentOf(id) {
    const { parent, id: own } = this.nodes[id].dataset;
    // Numbers start again in each panel of a picture.
    return parent === undefined ? null : id - Number(own) + Number(parent);
  }

  /** @param {number} x @param {number} y @param {number} scale */
  move(x, y, scale) {
    this.camera = { x, y, scale };
    this.stage.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  }

  /** Shows all of the picture, or its top if that would take a scale below `smallest`. @param {number} [smallest] @param {number} [largest] */
  fit(smallest = MIN_SCALE, largest = 1.4) {
    const [width, height] = [this.stage.offsetWidth, this.stage.offsetHeight];
    const { clientWidth, clientHeight } = this.frame;
    const scale = Math.max(smallest, Math.min(largest, clientWidth / width, clientHeight / height));
    this.move((clientWidth - width * scale) / 2, Math.max(0, (clientHeight - height * scale) / 4), scale);
    const root = this.position(0);
    if (!root || width * scale <= clientWidth + 1) return;
    // The root goes as near the middle as leaves no side of the frame empty.
    this.move(Math.min(0, Math.max(clientWidth - width * scale, this.camera.x + clientWidth / 2 - root.x)), this.camera.y, scale);
  }

  /** @param {number} factor @param {number} [x] @param {number} [y] the point of the frame that stays */
  zoom(factor, x = this.frame.clientWidth / 2, y = this.frame.clientHeight / 2) {
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, this.camera.scale * factor));
    const ratio = scale / this.camera.scale;
    this.move(x - (x - this.camera.x) * ratio, y - (y - this.camera.y) * ratio, scale);
  }

  /** The middle of a node, within the frame. @param {number} id @returns {{x: number, y: number} | null} */
  position(id) {
    if (!this.nodes[id]) return null;
    const [node, frame] = [this.nodes[id].getBoundingClientRect(), this.frame.getBoundingClientRect()];
    return { x: node.left + node.width / 2 - frame.left, y: node.top + node.height / 2 - frame.top };
  }

  /** Pans as little as shows a node. @param {number} id */
  reveal(id) {
    if (!this.nodes[id]) return;
    const [node, frame] = [this.nodes[id].getBoundingClientRect(), this.frame.getBoundingClientRect()];
    /** @type {(before: number, after: number) => number} */
    const shift = (before, after) => (before < 0 ? RIM - before : after < 0 ? Math.max(after - RIM, -before) : 0);
    const dx = shift(node.left - frame.left, frame.right - node.right);
    const dy = shift(node.top - frame.top, frame.bottom - node.bottom);
    this.move(this.camera.x + dx, this.camera.y + dy, this.camera.scale);
  }

  /** @param {number} id */
  select(id) {
    this.nodes[this.selected]?.classList.remove("selected");
    this.selected = Math.max(0, id);
    this.nodes[this.selected]?.classList.add("selected");
  }

  /** @param {PointerEvent} start */
  drag(start) {
    if (start.button !== 0) return;
    const [{ x, y }, done] = [this.camera, new AbortController()];
    /** @type {(event: PointerEvent) => void} */
    const follow = (event) => {
      const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
      if (Math.hypot(dx, dy) > CLICK_DISTANCE) this.frame.classList.add("moving");
      if (this.frame.classList.contains("moving")) this.move(x + dx, y + dy, this.camera.scale);
    };
    /** @type {(event: PointerEvent) => void} */
    const release = (event) => {
      const clicked = event.type === "pointerup" && !this.frame.classList.contains("moving");
      const id = this.nodeOf(start.target);
      done.abort();
      this.frame.classList.remove("moving");
      if (clicked && id !== null && id >= 0) {
        this.select(id);
        this.onActivate(id, start.target);
      }
    };
    addEventListener("pointermove", follow, { signal: done.signal });
    addEventListener("pointerup", release, { signal: done.signal });
    addEventListener("pointercancel", release, { signal: done.signal });
  }

  /** @param {WheelEvent} event */
  wheel(event) {
    event.preventDefault();
    const { left, top } = this.frame.getBoundingClientRect();
    // While it moves, the picture is scaled as a bitmap, and drawn sharp again afterwards.
    this.stage.style.willChange = "transform";
    clearTimeout(this.settling);
    this.settling = setTimeout(() => (this.stage.style.willChange = ""), 200);
    this.zoom(Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002)), event.clientX - left, event.clientY - top);
  }

  /** The node that an arrow key leads to. @param {string} key @returns {number | null | undefined} */
  neighbour(key) {
    const shown = [...this.nodes.keys()].filter((id) => !this.nodes[id].classList.contains("away"));
    /** @type {(id: number, name: string) => number} */
    const corner = (id, name) => Number(this.nodes[id].firstElementChild?.getAttribute(name));
    if (key === "ArrowUp") return this.parentOf(this.selected) ?? shown.findLast((id) => id < this.selected);
    if (key === "ArrowDown") {
      const isTree = shown.some((id) => this.parentOf(id) !== null);
      return shown.find((id) => (isTree ? this.parentOf(id) === this.selected : id > this.selected));
    }
    /** @type {(id: number | null) => number} */
    const depth = (id) => {
      let count = 0;
      for (; id !== null; id = this.parentOf(id)) count++;
      return count;
    };
    // The nodes of a stack are on one level, though not at one height.
    const own = depth(this.selected);
    const level = shown.filter((id) => (own > 1 ? depth(id) === own : corner(id, "y") === corner(this.selected, "y")));
    level.sort((a, b) => corner(a, "x") - corner(b, "x"));
    return level[level.indexOf(this.selected) + (key === "ArrowLeft" ? -1 : 1)];
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey || this.nodes.length === 0) return;
    if (event.key.startsWith("Arrow")) {
      this.select(this.neighbour(event.key) ?? this.selected);
      this.reveal(this.selected);
      this.onPoint(this.selected);
    } else if (event.key === "Enter" || event.key === " ") this.onActivate(this.selected, null);
    else if (event.key === "+" || event.key === "=") this.zoom(1.25);
    else if (event.key === "-") this.zoom(0.8);
    else if (event.key === "0") this.fit();
    else return;
    event.preventDefault();
  }
}

/** @param {string} id @returns {HTMLElement} */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** Makes the buttons #zoom-in, #zoom-out and #fit work. @param {Viewer} viewer */
export function connectZoomButtons(viewer) {
  element("zoom-in").onclick = () => viewer.zoom(1.25);
  element("zoom-out").onclick = () => viewer.zoom(0.8);
  element("fit").onclick = () => viewer.fit();
}
