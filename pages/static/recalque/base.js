// What every page does: menus, confirmations, copying, and saying when an update failed.
// This script is not deferred, so it listens from the moment that there is anything to press.
"use strict";

// A page shows before htmx and its own scripts start. What is typed or slid meanwhile is told to
// them again, in order, or the old figures would stand beside the new values.
const changedEarly = new Map();
function noteEarlyChange({ target }) {
  changedEarly.delete(target);
  changedEarly.set(target, target.value);
}
document.addEventListener("input", noteEarlyChange);
// The window hears this event after the document, where htmx waits for it.
window.addEventListener("DOMContentLoaded", () => {
  document.removeEventListener("input", noteEarlyChange);
  for (const [control, value] of changedEarly) {
    if (control.value !== value) control.value = value; // A slider and its box write to each other.
    control.dispatchEvent(new Event("input", { bubbles: true }));
  }
});

document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
  // Forms keep what was typed in the address, which has changed since the page was served.
  if ("returnsHere" in form.dataset) form.elements.next.value = location.pathname + location.search;
});

// The second click of a double click sends nothing. Rows may be added as fast as one likes.
document.addEventListener(
  "click",
  (event) => {
    const button = event.target.closest("button");
    const sends = button?.type === "submit" && button.form?.method === "post";
    if (event.detail > 1 && sends && !["add", "remove"].includes(button.name)) {
      event.preventDefault();
      event.stopPropagation();
    }
  },
  true,
);

document.addEventListener("click", (event) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(event.target)) menu.open = false;
  }
  const copier = event.target.closest("[data-copy]");
  if (copier) {
    const source = document.getElementById(copier.dataset.copy);
    source.select();
    navigator.clipboard?.writeText(source.value).then(
      () => (copier.textContent = copier.dataset.copied),
      () => source.focus(),
    );
  }
});

document.addEventListener("keydown", (event) => {
  const menu = event.key === "Escape" && event.target.closest("details.menu[open]");
  if (menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// A refusal that trying again will not cure, such as a full quota, is told in its own words.
function showFailure({ detail }) {
  const toast = document.getElementById("request-failed");
  const answer = new DOMParser().parseFromString(detail.xhr.responseText, "text/html");
  toast.dataset.usual ??= toast.textContent;
  toast.textContent = answer.getElementById("refusal")?.textContent ?? toast.dataset.usual;
  toast.hidden = false;
}
for (const name of ["htmx:sendError", "htmx:responseError"]) {
  document.addEventListener(name, showFailure);
}
document.addEventListener("htmx:afterSwap", ({ detail }) => {
  const toast = document.getElementById("request-failed");
  // A refusal outlasts the polls of the very jobs that fill a queue.
  const isRefusal = toast.textContent !== toast.dataset.usual;
  toast.hidden ||= !isRefusal || detail.requestConfig?.verb !== "get";
});
