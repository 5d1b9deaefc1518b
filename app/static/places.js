// The user's places on the region's map: to look at, or to edit beside their table.
function regionMap(box, { rings, towns }, points) {
  const map = newMap(box);
  map.getContainer().classList.add("alone");
  if (rings.length) map.frame(landOf(rings, { interactive: false }).addTo(map));
  else if (points.length) map.frame(L.polyline(points));
  map.showTowns(towns);
  return map;
}

function showFound(box) {
  const found = JSON.parse(box.dataset.found), map = regionMap(box, found, []);
  for (const [key, rows] of Object.entries(found.places)) {
    const style = { radius: 6, weight: 1, color: "#fff", fillOpacity: 1, fillColor: key === "layers.demand" ? "#0072B2" : "#D55E00" };
    for (const row of rows) named(L.circleMarker([row.lat, row.lon], style), row.name || words.noName).addTo(map);
  }
}

function edit(form) {
  const BATCH = 200, found = JSON.parse(form.dataset.places), body = form.querySelector("tbody");
  const columns = [...form.querySelectorAll("[data-column]")], pins = new Map(), lines = new Map(), mistakes = document.getElementById("mistakes");
  const draft = draftOf(found.rows, columns.map(({ dataset }) => dataset.column)), { rows } = draft;
  const changed = () => { unsaved = true; draft.keep(rows); };
  const at = (row) => [row.lat, row.lon].map((text) => parseFloat(String(text).replace(",", ".")));
  const map = regionMap("editor-map", found, rows.map(at).filter((point) => point.every(isFinite)));
  const cellOf = (row, column) => lineOf(row).querySelector(`[name="${column}"]`);
  const send = (some, mode = "") => askFor(form.action + mode, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(some) });
  const hint = Object.assign(element("p"), { role: "status" });
  let waiting = null;
  // A column that holds something is always shown.
  for (const heading of columns) if (rows.some((row) => row[heading.dataset.column])) heading.className = "";
  const more = Object.assign(element("button", words.moreRows), { type: "button" });

  function place(row) {
    if (!at(row).every(isFinite)) return pins.get(row)?.remove();
    if (!pins.has(row)) {
      const pin = pinAt(at(row), { draggable: true });
      pin.on("click", () => cellOf(row, "name").focus()).on("dragend", () => move(row, pin.getLatLng()));
      pins.set(row, pin);
    }
    named(pins.get(row).setLatLng(at(row)).unbindTooltip(), row.name || words.noName).addTo(map);
  }

  function move(row, { lat, lng }) {
    for (const [column, degrees] of [["lat", lat], ["lon", lng]]) cellOf(row, column).value = row[column] = degrees.toFixed(5);
    changed();
    place(row);
  }

  // Rows are numbered as in the saved sheet, which the messages refer to.
  function number() {
    [...body.rows].forEach((line, n) => {
      line.cells[0].textContent = n + 2;
      line.querySelectorAll("input").forEach((input, c) => (input.ariaLabel = say("cell", { column: columns[c].textContent, row: n + 2 })));
    });
    more.hidden = lines.size === rows.length;
  }

  // A long table is shown only as far as it is needed.
  function lineOf(row) {
    if (!lines.has(row)) {
      rows.slice(lines.size, rows.indexOf(row) + 1).forEach(addLine);
      number();
    }
    return lines.get(row);
  }

  function addLine(row) {
    const line = body.insertRow(), remove = Object.assign(element("button", words.remove, "link"), { type: "button" });
    const put = Object.assign(element("button", words.place, "link"), { type: "button", hidden: at(row).every(isFinite) });
    put.addEventListener("click", () => {
      waiting = { row, put };
      hint.textContent = say("clickWhere", { name: row.name || words.noName });
      map.getContainer().scrollIntoView({ block: "nearest" });
    });
    line.insertCell();
    line.insertCell().append(remove, put);
    for (const { dataset: { column, text }, className } of columns) {
      const input = Object.assign(element("input", "", text === "true" ? "text" : ""), { name: column, value: row[column] ?? "", autocomplete: "off" });
      if (document.getElementById(`${column}-examples`)) input.setAttribute("list", `${column}-examples`);
      input.addEventListener("input", () => { row[column] = input.value; input.removeAttribute("aria-invalid"); changed(); place(row); });
      input.addEventListener("change", () => check(row, input));
      Object.assign(line.insertCell(), { className }).append(input);
    }
    remove.addEventListener("click", () => {
      rows.splice(rows.indexOf(row), 1);
      lines.delete(row);
      pins.get(row)?.remove();
      line.remove();
      changed();
      number();
      document.getElementById("add-row").focus();
    });
    lines.set(row, line);
  }

  async function check(row, input) {
    const answer = await send([row], "&check").then((sent) => sent.json()).catch(() => null);
    const mistake = answer?.mistakes.find(({ column }) => column === input.name);
    if (mistake) input.ariaInvalid = "true";
    if (mistake || !form.querySelector("[aria-invalid]")) mistakes.replaceChildren(...(mistake ? [alertOf(`${input.ariaLabel}: ${mistake.text}`)] : []));
  }

  function add(point) {
    if (point && waiting) {
      move(waiting.row, point);
      waiting.put.hidden = true;
      hint.textContent = "";
      return (waiting = null);
    }
    const row = point ? { lat: 0, lon: 0 } : {};
    rows.push(row);
    if (point) move(row, point);
    cellOf(row, "name").focus({ preventScroll: Boolean(point) });
  }

  async function save(event) {
    event.preventDefault();
    const answer = await send(rows).catch(() => null);
    if (!answer) return mistakes.replaceChildren(alertOf(LOST));
    if (!answer.headers.get("Content-Type").includes("json")) return (mistakes.innerHTML = await answer.text());
    const said = await answer.json();
    if (said.changed) {
      if (!draft.keep(rows)) return mistakes.replaceChildren(alertOf(words.savedElsewhere));
      unsaved = false;
      return location.reload();
    }
    if (said.next) {
      draft.drop();
      unsaved = false;
      return location.assign(said.next);
    }
    const cells = said.mistakes.map(({ row, column }) => Object.assign(cellOf(rows[row], column), { ariaInvalid: "true" }));
    mistakes.replaceChildren(alertOf(said.mistakes.map(({ text }, n) => `${cells[n].ariaLabel}: ${text}`).join("\n")));
    cells[0].focus();
  }

  const showMore = () => (rows.length ? lineOf(rows[Math.min(lines.size + BATCH, rows.length) - 1]) : number());
  if (draft.isRestored) {
    const note = element("p", draft.clashes ? `${words.unsaved} ${words.clashes}` : words.unsaved, "caution");
    form.parentElement.prepend(Object.assign(note, { role: "status" }));
    unsaved = true;
  }
  document.getElementById("cancel").addEventListener("click", () => { draft.drop(); unsaved = false; });
  mistakes.before(more);
  map.getContainer().before(hint);
  document.getElementById("more-columns").addEventListener("click", ({ target }) => (target.ariaPressed = form.querySelector("table").classList.toggle("whole")));
  more.addEventListener("click", showMore);
  showMore();
  rows.forEach(place);
  map.on("click", ({ latlng }) => add(latlng.wrap()));
  document.getElementById("add-row").addEventListener("click", () => add());
  form.addEventListener("submit", save);
}

addEventListener("loaded", ({ target }) => {
  target.querySelectorAll("[data-found]").forEach(showFound);
  target.querySelectorAll("#editor").forEach(edit);
});
