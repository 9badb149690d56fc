"use strict";

const picker = document.getElementById("file");
const result = document.getElementById("result");
let inFlight = new AbortController();

// Strings become text nodes, so nothing from a file is ever read as markup.
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function show(state, title, ...details) {
  result.className = state;
  result.replaceChildren(element("h2", title), ...details);
}

function figure(frame) {
  const image = element("img");
  image.src = `data:image/png;base64,${frame.png}`;
  image.alt = `Frame ${frame.index}`;
  const caption = `${frame.name ?? frame.index}: ${frame.width} × ${frame.height}`;
  return element("figure", image, element("figcaption", caption));
}

function showAccepted(name, { format, count, frames, names, warnings }) {
  const [one, many] = { pkg: ["entry", "entries"], mpbin: ["track", "tracks"] }[format] ?? ["picture", "pictures"];
  const lines = [...names.map((name) => name || "(no name)"), ...warnings.map(({ message }) => `Warning: ${message}`)];
  show(
    "accepted",
    `Accepted: ${name}`,
    element("p", `${format}, ${count} ${count === 1 ? one : many}`),
    ...frames.map(figure),
    element("ul", ...lines.map((line) => element("li", line))),
  );
}

async function upload(file) {
  if (!file) return;
  inFlight.abort();
  const { signal } = (inFlight = new AbortController());
  show("", `Checking ${file.name}…`);
  try {
    const response = await fetch(`/upload/${encodeURIComponent(file.name)}`, { method: "POST", body: file, signal });
    const answer = await response.json();
    if (answer.ok) showAccepted(file.name, answer);
    else show("refused", `Refused (${response.status}): ${file.name}`, element("p", answer.error.message));
  } catch (error) {
    if (!signal.aborted) show("refused", `No answer for ${file.name}`, element("p", error.message));
  }
}

picker.addEventListener("change", () => {
  upload(picker.files[0]);
  picker.value = ""; // So that the same file can be chosen again.
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", type === "dragover");
    if (type === "drop") upload(event.dataTransfer.files[0]);
  });
}
