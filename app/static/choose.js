// Chooses a country, and then a state or a point, by name or on the map.
addEventListener("DOMContentLoaded", async () => {
  const [country, state, town, lat, lon] = ["country", "state", "town", "site.lat", "site.lon"].map((id) => document.getElementById(id));
  const map = newMap("map"), within = L.featureGroup().addTo(map), pin = pinAt([0, 0]), states = new Map();
  const CHOSEN = { fillColor: "#9ecae1" }, json = async (address) => (await askFor(address)).json();

  async function showCountry(framed = true) {
    const name = country.value, found = name ? await json(`/atlas/country?${new URLSearchParams({ name })}`) : { rings: [], states: [], towns: [] };
    if (name !== country.value) return;
    within.clearLayers().addLayer(landOf(found.rings));
    states.clear();
    for (const each of found.states) {
      const shape = named(landOf(each.rings), each.name).addTo(within);
      states.set(each.name, shape);
      if (state) shape.on("click", () => { state.value = state.value === each.name ? "" : each.name; showState(); });
    }
    const list = state ?? town, towns = [...found.towns].sort((a, b) => a[0].localeCompare(b[0]));
    list.replaceChildren(list.options[0], ...(state ? found.states.map((each) => new Option(each.name)) : towns.map(([text, ...at]) => new Option(text, at))));
    list.value = "";
    if (name && framed) map.frame(within);
    map.showTowns(found.towns);
    if (state) showState();
  }

  function showState() {
    for (const [name, shape] of states) shape.setStyle(name === state.value || !state.value ? CHOSEN : LAND);
  }

  function showPoint() {
    const at = [lat, lon].map((input) => parseFloat(input.value.replace(",", ".")));
    if (at.every(isFinite)) pin.setLatLng(at).addTo(map);
    else pin.remove();
    return at.every(isFinite) && at;
  }

  function setPoint(at) {
    [lat.value, lon.value] = at.map((degrees) => Number(degrees).toFixed(4));
    showPoint();
  }

  country.addEventListener("change", () => showCountry());
  state?.addEventListener("change", showState);
  if (town) {
    town.addEventListener("change", () => town.value && setPoint(town.value.split(",")));
    for (const input of [lat, lon]) input.addEventListener("input", showPoint);
    map.on("click", ({ latlng }) => { town.value = ""; setPoint([latlng.lat, latlng.wrap().lng]); });
  }
  const given = town && showPoint();
  if (given) map.setView(given, 7);
  if (country.value) showCountry(!given);
  for (const { name, rings } of await json("/atlas")) {
    const shape = named(landOf(rings, { fillColor: "#eceeef" }), name).addTo(map).bringToBack();
    shape.on("click", () => { country.value = name; showCountry(); });
    if (given && !country.value && isWithin(given, rings)) { country.value = name; showCountry(false); }
  }
});

const isWithin = ([lat, lon], rings) => rings.some((ring) => ring.reduce((inside, [y, x], n) => {
  const [y2, x2] = ring.at(n - 1);
  return y > lat !== y2 > lat && lon < x + ((lat - y) * (x2 - x)) / (y2 - y) ? !inside : inside;
}, false));
