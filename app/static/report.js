// Offers what can be done with the plant or the place that is chosen in the report.
const frame = document.getElementById("report"), form = document.getElementById("chosen");

function offer() {
  const chosen = frame.contentWindow.coolsite?.chosen;
  form.hidden = !chosen;
  document.getElementById("nothing-chosen").hidden = Boolean(chosen);
  if (!chosen) return;
  const [lat, lon] = [chosen.lat, chosen.lon].map((degrees) => degrees.toFixed(4));
  document.getElementById("chosen-name").textContent = `${chosen.plant ?? ""} ${chosen.name}`;
  for (const [name, value] of Object.entries({ lat, lon, plant: chosen.plant ?? "" })) form.elements[name].value = value;
  document.getElementById("open-plant").hidden = !chosen.plant;
  document.getElementById("open-site").hidden = Boolean(chosen.plant);
  for (const link of form.querySelectorAll("a")) {
    const address = new URL(link.href);
    const given = link.id === "own-figures" ? { lat, lon, name: chosen.name } : { "site.lat": lat, "site.lon": lon };
    for (const [name, value] of Object.entries(given)) address.searchParams.set(name, value);
    link.href = address;
  }
}

function follow() {
  // The app's own switch must show which of the two plans is open.
  frame.contentDocument.querySelector(".switch")?.remove();
  frame.contentDocument.querySelector('a[href^="all_technologies/"]')?.addEventListener("click", (event) => {
    event.preventDefault();
    location.search = "all=1";
  });
  if (!form) return;
  frame.contentWindow.addEventListener("chosen", offer);
  offer();
}

frame.addEventListener("load", follow);
if (frame.contentDocument.readyState === "complete") follow();
