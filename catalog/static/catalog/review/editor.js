// A page's review. Each correction is saved at once, and the server answers with the page as judged anew.

import { Handles } from "./handles.js";
import { Picture } from "./picture.js";
import { Tools } from "./tools.js";

const TYPED = "[data-live] :is(input[type=text], textarea)";
const byId = (id) => document.getElementById(id);
const root = byId("review");
if (root) start();

function start() {
  const side = byId("side");
  const picture = new Picture(byId("picture"), byId("loupe"), (point, target) => {
    if (tools.form) tools.click(point);
    else if (target) open(target.closest(".mark")?.dataset.id);
  });
  const tools = new Tools(root, picture, send);
  const handles = new Handles(byId("handles"), picture, (id, points) => {
    send({ action: "points", id, points: JSON.stringify(points) });
  });
  let queue = Promise.resolve();
  let waiting = 0;
  let isPressed = false;
  let isReplacing = false;

  // One at a time, in the order in which they were made. `onSaved` runs before the page is redrawn.
  function send(fields, onSaved) {
    waiting += 1;
    byId("saving").textContent = byId("saving").dataset.busy;
    queue = queue.then(async () => {
      const answer = await post(fields);
      // Replacing a button between press and release would lose the click.
      while (isPressed || handles.isBusy) await new Promise((resume) => setTimeout(resume, 30));
      waiting -= 1;
      Object.assign(byId("problem"), { textContent: answer.error ?? "", hidden: !answer.error });
      if (!waiting) byId("saving").textContent = answer.error ? "" : byId("saving").dataset.done;
      if (answer.error) return false;
      root.dataset.version = answer.version;
      onSaved?.();
      if (!waiting || answer.focus) replace(answer);
      return true;
    });
    return queue;
  }

  async function post(fields) {
    const request = { method: "POST", body: new URLSearchParams({ ...fields, version: root.dataset.version }), headers: { "X-CSRFToken": root.dataset.token } };
    try {
      return await (await fetch(root.dataset.url, request)).json();
    } catch {
      return { error: root.dataset.failed };
    }
  }

  function replace({ parts, focus }) {
    const active = document.activeElement;
    const typed = active.matches(TYPED) && isEdited(active) ? active.value : null;
    const opened = [...side.querySelectorAll("details[open]")].map((details) => details.id);
    isReplacing = true;
    for (const [id, html] of Object.entries(parts)) byId(id).innerHTML = html;
    isReplacing = false;
    for (const id of opened) byId(id)?.setAttribute("open", "");
    const wanted = focus && byId(focus);
    if (wanted?.closest(".review-item")) open(wanted.closest(".review-item").dataset.id);
    highlight();
    const kept = byId(active.id);
    if (kept && typed !== null) kept.value = typed;
    if (wanted) wanted.focus();
    else if (!active.isConnected) (kept ?? side.querySelector(".review-item[open] > summary, button"))?.focus({ preventScroll: true });
    if (kept?.matches(TYPED) && kept !== active && !wanted) kept.setSelectionRange(active.selectionStart, active.selectionEnd);
  }

  function open(id) {
    for (const item of side.querySelectorAll(".review-item")) item.open = item.dataset.id === id;
    byId(`item-${id}`)?.scrollIntoView({ block: "nearest" });
  }

  function highlight() {
    const id = side.querySelector(".review-item[open]")?.dataset.id;
    const marks = [...byId("marks").querySelectorAll(".mark")];
    for (const mark of marks) mark.classList.toggle("selected", mark.dataset.id === id);
    const focused = document.activeElement.closest("#handles > *")?.id;
    handles.show(marks.find((mark) => mark.dataset.id === id));
    if (focused) byId(focused)?.focus({ preventScroll: true });
  }

  function isEdited(box) {
    return box.value !== box.defaultValue;
  }

  function save(field) {
    if (field.matches(TYPED)) {
      if (isReplacing || !isEdited(field)) return;
      field.defaultValue = field.value;
    }
    send(Object.fromEntries(new FormData(field.form)));
  }

  side.addEventListener("toggle", () => handles.isBusy || highlight(), true);
  side.addEventListener("submit", (event) => event.preventDefault());
  side.addEventListener("change", ({ target }) => target.matches(TYPED) || save(target));
  side.addEventListener("focusout", ({ target }) => target.matches(TYPED) && save(target));
  side.addEventListener("keydown", ({ key, target }) => key === "Enter" && target.matches("input[type=text]") && save(target));
  side.addEventListener("pointerover", ({ target }) => {
    const id = target.closest(".review-item")?.dataset.id;
    for (const mark of byId("marks").children) mark.classList.toggle("pointed", !!id && mark.dataset.id === id);
  });
  side.addEventListener("pointerdown", ({ target }) => { isPressed = !!target.closest("button, summary"); });
  for (const type of ["pointerup", "pointercancel"]) {
    window.addEventListener(type, () => setTimeout(() => { isPressed = false; }));
  }

  root.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    const data = button?.dataset ?? {};
    if ("decide" in data) send({ action: "decide", ids: data.ids, decision: data.decide });
    else if (data.action) send({ action: data.action });
    else if (data.trace) tools.trace(button);
    else if (data.calibrate) tools.calibrate(button);
    else if (data.zoom) picture.zoom(Number(data.zoom));
    else if (data.view) picture.show(data.view.split(" ").map(Number));
  });
  byId("show-marks").addEventListener("change", ({ target }) => root.classList.toggle("bare", !target.checked));

  // Neither the import nor another page may come before a correction that is on its way.
  byId("accept")?.addEventListener("submit", async (event) => {
    if (!waiting) return;
    event.preventDefault();
    if (await queue) event.target.requestSubmit(event.submitter);
  });
  document.querySelector(".review-title nav")?.addEventListener("click", async (event) => {
    if (!waiting || !event.target.href) return;
    event.preventDefault();
    if (await queue) location.assign(event.target.href);
  });
}
