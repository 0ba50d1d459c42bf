// The two tools that gather clicks on the picture: tracing a curve, and calibrating axes.

import { dot } from "./picture.js";

const TRACING_CLICKS = 3;

export class Tools {
  // `send` posts a correction's fields, and resolves to whether it was saved.
  constructor(root, picture, send) {
    Object.assign(this, { root, picture, send, form: null });
    for (const form of root.querySelectorAll(".review-tool")) {
      form.addEventListener("submit", (event) => {
        event.preventDefault();
        this.finish();
      });
      form.querySelector("[data-cancel]").addEventListener("click", () => this.cancel());
      form.querySelector("[data-back]").addEventListener("click", () => this.mark(this.clicks.slice(0, -1)));
    }
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.cancel());
  }

  start(button, id, shown, fields) {
    this.stop();
    const { chart = "", panel = "" } = button.closest("[data-chart]")?.dataset ?? {};
    this.form = document.getElementById(id);
    this.opener = button.id;
    this.fields = { chart, panel, ...fields };
    for (const part of this.form.querySelectorAll("[data-for]")) part.hidden = part.dataset.for !== shown;
    this.form.hidden = false;
    this.root.classList.add("clicking");
    this.mark([]);
    this.picture.svg.focus({ preventScroll: true });
    this.picture.svg.scrollIntoView({ block: "nearest" });
  }

  trace(button) {
    const kind = button.dataset.trace;
    const id = button.closest(".review-item")?.dataset.id ?? "";
    this.start(button, "trace", kind, { id, contour: kind === "contour" ? "on" : "" });
  }

  calibrate(button) {
    const form = document.getElementById("calibrate");
    const isHead = button.closest("[data-quantity]")?.dataset.quantity === "head";
    form.reset();
    for (const group of form.querySelectorAll("optgroup")) {
      group.disabled = group.hidden = (group.dataset.quantity === "head") !== isHead;
    }
    const [across, up] = button.closest(".review-axes")?.querySelectorAll("[name=measure]") ?? [];
    form.elements.measure.value = (up ?? form.querySelector("optgroup:enabled option")).value;
    if (across) form.elements.flow_unit.value = across.value.replace("flow ", "");
    this.start(button, "calibrate", button.dataset.calibrate === "4" ? "flow" : "", {});
  }

  // The boxes that take a tick's value, in the order of the clicks.
  get steps() {
    return [...this.form.querySelectorAll("[data-step]")].filter((box) => !box.closest("[hidden]"));
  }

  mark(clicks) {
    this.clicks = clicks;
    document.getElementById("clicks").replaceChildren(...clicks.map(dot));
    if (!this.form) return;
    this.steps.forEach((box, n) => box.parentElement.classList.toggle("wanted", n === clicks.length));
  }

  click(point) {
    const { steps, form } = this;
    if (steps.length) {
      // A further click puts the last tick right.
      this.mark([...this.clicks.slice(0, steps.length - 1), point]);
      steps[this.clicks.length - 1].focus({ preventScroll: true });
      return;
    }
    this.mark([...this.clicks, point]);
    const isOpen = this.fields.contour || form.elements.more.checked;
    if (!isOpen && this.clicks.length >= TRACING_CLICKS) this.finish();
  }

  async finish() {
    const { form, clicks } = this;
    if (clicks.length < this.steps.length) {
      this.picture.svg.focus({ preventScroll: true });
      return;
    }
    if (this.isSending) return;
    this.isSending = true;
    const fields = { ...Object.fromEntries(new FormData(form)), ...this.fields };
    const isSaved = await this.send({ ...fields, clicks: JSON.stringify(clicks) }, () => this.stop());
    this.isSending = false;
    if (!isSaved && form.id === "trace") this.mark([]);
  }

  stop() {
    if (this.form) this.form.hidden = true;
    this.form = null;
    this.root.classList.remove("clicking");
    this.mark([]);
  }

  cancel() {
    if (!this.form) return;
    this.stop();
    document.getElementById(this.opener)?.focus();
  }
}
