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

function figure(png, alt, caption) {
  const image = element("img");
  image.src = `data:image/png;base64,${png}`;
  image.alt = alt;
  return element("figure", image, element("figcaption", caption));
}

function frameFigure({ png, index, name, width, height }) {
  return figure(png, `Frame ${index}`, `${name ?? index}: ${width} × ${height}`);
}

function card({ name, author, actions, portrait, stance }) {
  const pictures = Object.entries({ Portrait: portrait, Stance: stance }).filter(([, png]) => png);
  const made = element(
    "div",
    element("h3", name || "(no name)"),
    element("p", `${author ? `By ${author}. ` : ""}${actions} ${actions === 1 ? "action" : "actions"}`),
    ...pictures.map(([title, png]) => figure(png, title, title)),
  );
  made.className = "character";
  return made;
}

function showAccepted(name, { format, count, frames, names, warnings, character }) {
  const nouns = { pkg: ["entry", "entries"], mpbin: ["track", "tracks"], air: ["action", "actions"] };
  const [one, many] = nouns[format] ?? ["picture", "pictures"];
  const lines = [...names.map((name) => name || "(no name)"), ...warnings.map(({ message }) => `Warning: ${message}`)];
  show(
    "accepted",
    `Accepted: ${name}`,
    ...(character ? [card(character)] : []),
    element("p", `${format}, ${count} ${count === 1 ? one : many}`),
    ...frames.map(frameFigure),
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
