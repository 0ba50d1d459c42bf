// The options beside a file are kept as they are typed, as a page's corrections are.

const form = document.getElementById("accept");
// A mistake in them is reported when the form is sent.
form?.addEventListener("change", () => {
  const request = { method: "POST", body: new URLSearchParams(new FormData(form)), redirect: "manual", keepalive: true };
  fetch(location.pathname, request).catch(() => {});
});
