// Enter answers a question, from a list of choices too.

const form = document.getElementById("question");
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("select")) return;
  event.preventDefault();
  form.requestSubmit(form.querySelector("button"));
});

const picture = document.getElementById("picture");
new ResizeObserver(() => picture.style.setProperty("--unit", 1.25 / picture.getScreenCTM().a)).observe(picture.parentElement);
