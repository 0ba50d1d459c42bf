// A pasted screenshot, or a file dropped anywhere on the page, becomes the import's file.

const input = document.getElementById("id_file");
const preview = document.getElementById("upload-preview");

function take(file) {
  const chosen = new DataTransfer();
  chosen.items.add(file);
  input.files = chosen.files;
  show();
  input.form.querySelector("[type=submit]").focus({ preventScroll: true });
}

function show() {
  const [file] = input.files;
  preview.hidden = true;
  if (!file?.type.startsWith("image/")) return;
  // The content security policy admits data: pictures, and not blob: ones.
  const reader = new FileReader();
  reader.addEventListener("load", () => { preview.src = reader.result; });
  reader.readAsDataURL(file);
}

input.addEventListener("change", show);
preview.addEventListener("load", () => { preview.hidden = false; });

document.addEventListener("paste", (event) => {
  const [file] = event.clipboardData.files;
  // A spreadsheet copies a picture of its cells along with their text.
  if (!file || (event.clipboardData.getData("text/plain") && event.target.matches("input, textarea"))) return;
  event.preventDefault();
  // Browsers call every screenshot image.png, and the family will cite this name.
  const stamp = new Date().toLocaleString("sv").replace(" ", "-").replaceAll(":", "");
  const name = file.name === "image.png" ? `${preview.dataset.name}-${stamp}.png` : file.name;
  take(new File([file], name, { type: file.type }));
});

document.addEventListener("dragover", (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
});
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  take(event.dataTransfer.files[0]);
});
