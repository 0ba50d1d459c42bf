// The page's picture: zooming, panning, and a pointer that the mouse or the arrow keys move.

const SVG = "http://www.w3.org/2000/svg";
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
// In pixels of the screen.
const CLICK_SLACK = 4;
const LOUPE_SPAN = 36;

export function arrowStep(event) {
  return ARROWS[event.key]?.map((step) => step * (event.shiftKey ? 10 : 1));
}

export function dot([x, y]) {
  const path = document.createElementNS(SVG, "path");
  path.setAttribute("d", `M${x} ${y}h.01`);
  return path;
}

export class Picture {
  // `onClick` gets the point, in the picture's pixels, and the element that was under it.
  constructor(svg, loupe, onClick) {
    Object.assign(this, { svg, loupe, onClick });
    const scan = svg.querySelector("image");
    this.size = [scan.width.baseVal.value, scan.height.baseVal.value];
    this.show(svg.getAttribute("viewBox").split(" ").map(Number));
    this.pointer = this.middle;
    new ResizeObserver(() => this.show(this.view)).observe(svg.parentElement);
    svg.addEventListener("pointerdown", (event) => this.press(event));
    svg.addEventListener("pointermove", (event) => this.point(this.at(event)));
    svg.addEventListener("keydown", (event) => this.key(event));
    svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(Math.max(-60, Math.min(60, event.deltaY)) / 300), this.at(event));
    }, { passive: false });
  }

  get middle() {
    const [x, y, width, height] = this.view;
    return [x + width / 2, y + height / 2];
  }

  // The picture's pixels in one of the screen's.
  get unit() {
    return 1 / this.svg.getScreenCTM().a;
  }

  at(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(this.svg.getScreenCTM().inverse());
    return this.within([x, y]);
  }

  within(point) {
    return point.map((value, axis) => Math.max(0, Math.min(this.size[axis], value)));
  }

  show([x, y, width, height]) {
    const middle = this.within([x + width / 2, y + height / 2]);
    this.view = [middle[0] - width / 2, middle[1] - height / 2, width, height];
    this.svg.setAttribute("viewBox", this.view.join(" "));
    this.svg.style.setProperty("--unit", this.unit);
  }

  zoom(factor, [cx, cy] = this.middle) {
    const [x, y, width, height] = this.view;
    const side = Math.max(width, height) * factor;
    if (factor < 1 ? side < 40 : side > 1.5 * Math.max(...this.size)) return;
    this.show([cx + (x - cx) * factor, cy + (y - cy) * factor, width * factor, height * factor]);
  }

  // Pan, if need be, so that this point is in sight.
  reveal([x, y]) {
    const frame = this.svg.getBoundingClientRect();
    const [cx, cy] = this.middle;
    const hidden = [Math.abs(x - cx) / frame.width, Math.abs(y - cy) / frame.height]
      .some((share) => share > this.unit / 2);
    if (hidden) this.show([x - this.view[2] / 2, y - this.view[3] / 2, ...this.view.slice(2)]);
  }

  point([x, y]) {
    this.pointer = [x, y];
    const [width, height] = this.size;
    const cross = `M0 ${y}H${width}M${x} 0V${height}`;
    this.svg.querySelector("#crosshair").setAttribute("d", cross);
    this.loupe.querySelector("path").setAttribute("d", cross);
    const span = LOUPE_SPAN * this.unit;
    this.loupe.setAttribute("viewBox", [x - span / 2, y - span / 2, span, span].join(" "));
    this.loupe.classList.toggle("left", x > this.middle[0]);
  }

  // Calls `move` until the pointer is let go, and then `end` with whether it had moved.
  follow(start, move, end) {
    const following = new AbortController();
    const options = { signal: following.signal };
    let moved = false;
    window.addEventListener("pointermove", (event) => {
      moved ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > CLICK_SLACK;
      if (moved) move(event);
    }, options);
    window.addEventListener("pointercancel", () => following.abort(), options);
    window.addEventListener("pointerup", () => {
      following.abort();
      end(moved);
    }, options);
  }

  press(start) {
    if (start.button !== 0 || start.target.closest("#handles")) return;
    const [x, y, width, height] = this.view;
    const unit = this.unit;
    const pan = (event) => this.show([
      x - (event.clientX - start.clientX) * unit, y - (event.clientY - start.clientY) * unit, width, height,
    ]);
    this.follow(start, pan, (moved) => moved || this.onClick(this.at(start), start.target));
  }

  key(event) {
    if (event.target !== this.svg) return;
    const step = arrowStep(event);
    if (step) {
      this.point(this.within(this.pointer.map((value, axis) => value + step[axis])));
      this.reveal(this.pointer);
    } else if (event.key === "Enter" || event.key === " ") {
      this.onClick(this.pointer, null);
    } else if (["+", "=", "-"].includes(event.key) && !event.ctrlKey && !event.metaKey) {
      this.zoom(event.key === "-" ? 1.43 : 0.7, this.pointer);
    } else {
      return;
    }
    event.preventDefault();
  }
}
