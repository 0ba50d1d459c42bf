// Keeps what is typed in the page's address, and shows a long form one step at a time.
"use strict";

const form = document.getElementById("wizard");
const all = (selector) => [...form.querySelectorAll(selector)];

function isWorthKeeping(control) {
  if (!control.name || control.name === "csrfmiddlewaretoken" || control.matches("button")) return false;
  if (control.matches("select")) return control.selectedIndex > 0;
  if (control.type === "checkbox") return control.checked;
  return control.value !== "";
}

function address(path = form.getAttribute("action"), isWanted = () => true, renamed = (name) => name) {
  const kept = [...form.elements].filter(isWorthKeeping).filter(isWanted);
  const query = new URLSearchParams(kept.map(({ name, value }) => [renamed(name), value]));
  return kept.length ? `${path}?${query}` : path;
}

let retry;
function remember() {
  clearTimeout(retry);
  try {
    history.replaceState({ step: currentStep() }, "", address());
  } catch {
    retry = setTimeout(remember, 1000); // Safari allows only so many changes in a row.
  }
}

const currentStep = () => Number(form.elements.step?.value ?? 0);

function showStep(wanted) {
  const steps = all("[data-step]");
  if (!steps.length) return;
  const step = steps.some((each) => Number(each.dataset.step) === wanted) ? wanted : 1;
  form.elements.step.value = step;
  form.querySelector(".steps").hidden = false;
  for (const each of steps) each.hidden = Number(each.dataset.step) !== step;
  for (const button of all("[data-to-step]")) {
    button.setAttribute("aria-current", Number(button.dataset.toStep) === step ? "step" : "false");
  }
  const isLast = step === steps.length;
  form.querySelector("[data-step-by='-1']").hidden = step === 1;
  form.querySelector("[data-step-by='1']").hidden = isLast;
  form.querySelector(".button-search").classList.toggle("button-primary", isLast);
}

function goToStep(step) {
  if (step === currentStep()) return;
  showStep(step);
  history.pushState({ step }, "", address());
  form.querySelector(`[data-step="${step}"] h2`).focus({ preventScroll: true });
  form.querySelector(".steps").scrollIntoView({ block: "nearest" });
}

function reveal(element) {
  const step = element.closest("[data-step]");
  if (step) showStep(Number(step.dataset.step));
  for (const fold of all("details")) if (fold.contains(element)) fold.open = true;
}

form.addEventListener("input", remember);

// All that is typed goes along to another way in, where the altitude may have another name.
for (const link of document.querySelectorAll(".ways a")) {
  link.addEventListener("click", () => {
    const renamed = (name) => name.replace(/^(installation\.)?(?=altitude_m)/, link.dataset.site ?? "");
    const isShared = ({ name }) => name !== "step";
    link.href = link.hasAttribute("aria-current") ? address() : address(link.pathname, isShared, renamed);
  });
}

// And to another application. The server sets aside what only the one that is left asks.
for (const link of document.querySelectorAll(".purposes a")) {
  link.addEventListener("click", () => {
    const url = new URL(address(link.pathname), location.href);
    url.searchParams.set("application", link.dataset.application);
    url.searchParams.set("from", link.parentElement.dataset.from);
    link.href = url;
  });
}

form.addEventListener("click", (event) => {
  const { toStep, stepBy, goesToField } = event.target.dataset;
  if (toStep) goToStep(Number(toStep));
  if (stepBy) goToStep(currentStep() + Number(stepBy));
  const field = goesToField !== undefined && document.getElementById(event.target.hash.slice(1));
  if (field) {
    event.preventDefault();
    reveal(field);
    field.focus();
    remember();
  }
});

form.addEventListener("keydown", (event) => {
  const next = form.querySelector("[data-step-by='1']:not([hidden])");
  if (event.key === "Enter" && next && event.target.matches("input")) {
    event.preventDefault();
    next.click();
  }
});

// Back and Forward walk through the steps, and every step keeps all that has been typed since.
window.addEventListener("popstate", (event) => {
  if (event.state?.step) showStep(event.state.step);
  remember();
});

// Adding or removing a row replaces every box, so what was typed meanwhile would be lost.
for (const [name, isWaiting] of [["htmx:beforeRequest", true], ["htmx:afterRequest", false]]) {
  form.addEventListener(name, ({ detail: { target } }) => {
    if (target.id === "questions") target.inert = isWaiting;
  });
}

form.addEventListener("htmx:afterSwap", (event) => {
  if (event.target.id !== "questions") return;
  // The new boxes came with their figures; any still on their way are of the old ones.
  for (const figures of document.querySelectorAll(".live")) htmx.trigger(figures, "htmx:abort");
  showStep(currentStep());
  remember();
  const place = all("[data-focus-as]").find((each) => each.dataset.focusAs === event.target.dataset.focus);
  if (place) reveal(place);
  place?.querySelector("select, input:not([type=hidden]), button")?.focus();
});

showStep(currentStep());
const firstError = form.querySelector(".has-error");
if (firstError) reveal(firstError);
remember();
