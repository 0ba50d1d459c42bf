// The selected curve's points. Moving one bends the line as far as the next on either side.

import { arrowStep, dot } from "./picture.js";

const HANDLES = 9;
const KEY_PAUSE_MS = 600;

export class Handles {
  // `save` gets the curve's id and all its points.
  constructor(group, picture, save) {
    Object.assign(this, { group, picture, save });
    group.addEventListener("pointerdown", (event) => this.drag(event));
    group.addEventListener("keydown", (event) => this.nudge(event));
  }

  // True while a point is being moved, when the line must not be replaced.
  isBusy = false;

  show(mark) {
    this.mark = mark;
    this.group.replaceChildren();
    if (!mark || mark.matches(".table, .dropped")) return;
    this.points = [...mark.querySelector(".line").points].map(({ x, y }) => [x, y]);
    const count = Math.min(HANDLES, this.points.length);
    if (count < 2) return;
    this.places = Array.from({ length: count }, (_, n) => Math.round(n * (this.points.length - 1) / (count - 1)));
    this.places.forEach((place, n) => {
      const handle = dot(this.points[place]);
      Object.assign(handle, { id: `handle-${n}`, tabIndex: 0, role: "button" });
      handle.ariaLabel = `${this.group.dataset.name} ${n + 1}`;
      this.group.append(handle);
    });
  }

  move(handle, from, to) {
    const n = [...this.group.children].indexOf(handle);
    const place = this.places[n];
    const shift = this.picture.within(to).map((value, axis) => value - from[place][axis]);
    this.points = from.map((point, index) => {
      const neighbour = this.places[index < place ? n - 1 : n + 1] ?? Infinity;
      const share = Math.min(1, Math.abs((index - place) / (neighbour - place)));
      const weight = Math.cos(share * Math.PI / 2) ** 2;
      return point.map((value, axis) => value + weight * shift[axis]);
    });
    handle.setAttribute("d", `M${this.points[place].join(" ")}h.01`);
    for (const line of this.mark.querySelectorAll("polyline")) {
      line.setAttribute("points", this.points.join(" "));
    }
  }

  drag(start) {
    const { points, mark } = this;
    const move = (event) => {
      this.isBusy = true;
      this.move(start.target, points, this.picture.at(event));
    };
    this.picture.follow(start, move, (moved) => {
      this.isBusy = false;
      if (moved) this.save(mark.dataset.id, this.points);
    });
  }

  nudge(event) {
    const step = arrowStep(event);
    if (!step) return;
    event.preventDefault();
    const place = this.places[[...this.group.children].indexOf(event.target)];
    this.move(event.target, this.points, this.points[place].map((value, axis) => value + step[axis]));
    const { points, mark } = this;
    this.isBusy = true;
    clearTimeout(this.pause);
    this.pause = setTimeout(() => {
      this.isBusy = false;
      this.save(mark.dataset.id, points);
    }, KEY_PAUSE_MS);
  }
}
