// What every page shares. Users' text reaches a page through the server's templates, or textContent.
const words = JSON.parse(document.getElementById("words").textContent), LOST = words.lost;
const say = (name, figures) => words[name].replace(/\{(\w+)\}/g, (_, figure) => figures[figure]);

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function alertOf(text) {
  return Object.assign(element("p", text, "alert"), { role: "alert" });
}

const askFor = (address, options = {}) => fetch(address, { ...options, headers: { "X-Part": "1", ...options.headers } });

// A part is asked for again while it says so, and may ask for the whole page to be.
async function load(box, last) {
  let text;
  try {
    const answer = await askFor(box.dataset.load);
    if (answer.status === 403) return location.reload();
    text = await answer.text();
  } catch {
    if (last !== LOST) box.replaceChildren(alertOf(LOST));
    return setTimeout(load, 2000, box, LOST);
  }
  if (text !== last) box.innerHTML = text;
  if (box.querySelector("[data-reload]")) location.reload();
  else if (box.querySelector("[data-again]")) setTimeout(load, 400, box, text);
  else box.dispatchEvent(new Event("loaded", { bubbles: true }));
}

let unsaved = Boolean(document.querySelector("[data-unsaved]"));
addEventListener("input", ({ target }) => (unsaved ||= Boolean(target.closest("[data-warn-unsaved]"))));
addEventListener("submit", (event) => event.target.matches("[data-warn-unsaved]") && !event.defaultPrevented && (unsaved = false));
// A double click sends a form once. One that did not leave the page can be sent again soon.
const sent = new WeakMap();
addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.method !== "post") return;
  if (event.timeStamp - (sent.get(event.target) ?? -Infinity) < 5000) event.preventDefault();
  else sent.set(event.target, event.timeStamp);
});
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
// A page that comes back from the browser's history would show a study as it no longer is.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  const isSmall = () => {
    const most = Number(input.dataset.mostBytes), bytes = [...input.files].reduce((sum, file) => sum + file.size, 0);
    input.setCustomValidity(bytes > most ? say("tooLarge", { mb: most / 1e6 }) : "");
    return input.reportValidity();
  };
  input.addEventListener("change", isSmall);
  zone.addEventListener("dragover", (event) => { event.preventDefault(); zone.classList.add("over"); });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    if (isSmall()) input.form.requestSubmit();
  });
}

document.querySelector("[aria-invalid]")?.focus();
addEventListener("DOMContentLoaded", () => document.querySelectorAll("[data-load]").forEach((box) => load(box)));
