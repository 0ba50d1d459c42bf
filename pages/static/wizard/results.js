// The limit on pumps ticked for comparison, and the what-if's slider.
"use strict";

const comparing = document.getElementById("comparing");
if (comparing) {
  const boxes = [...comparing.querySelectorAll("[name=rank]")];
  const limit = () => {
    const isFull = boxes.filter((box) => box.checked).length >= Number(comparing.dataset.most);
    for (const box of boxes) box.disabled = isFull && !box.checked;
  };
  comparing.addEventListener("change", limit);
  window.addEventListener("pageshow", limit);
}

for (const slider of document.querySelectorAll("[data-slides]")) {
  const box = document.getElementById(slider.dataset.slides);
  const format = new Intl.NumberFormat(document.documentElement.lang, { useGrouping: false });
  slider.addEventListener("input", () => (box.value = format.format(slider.value)));
  box.addEventListener("input", () => {
    const typed = Number(box.value.replace(",", "."));
    if (typed) slider.value = typed;
  });
}

// "Keep it" saves what is in the boxes, though their trial may still be on its way.
document.addEventListener("formdata", ({ target, formData }) => {
  if (!target.matches("[data-keeps]")) return;
  for (const [name, value] of new FormData(document.getElementById(target.dataset.keeps))) {
    formData.set(name, value);
  }
});
