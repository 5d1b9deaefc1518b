// The main map with its filters, search, table and panel. All of them are drawn from the address.
coolsite.explore = (map) => {
  const { data, element, number, rate } = coolsite, { plants, sites } = data;
  const part = (id) => document.getElementById(id);
  const BATCH = 60, CONTROLS = ["state", "kind", "colouring", "backdrop"];
  const view = { colouring: "kind", shown: [], sort: "base_npv_usd", sign: -1 };
  const draw = coolsite.dots(map, view), describe = coolsite.describe((plant) => choose({ plant }));
  const ring = L.circleMarker([0, 0], { radius: 13, color: "#000", weight: 2, fill: false, interactive: false, pane: "markerPane" });
  const columns = [...part("plants").rows[0].cells];
  const edge = L.polygon([], { color: "#0b5472", weight: 3, fill: false, interactive: false, pane: "markerPane", className: "edge" }).addTo(map);
  for (const s of sites.forbidden) L.marker([sites.lat[s], sites.lon[s]], { icon: L.divIcon({ html: element("b", "✕"), className: "forbidden", iconSize: [16, 16] }), title: say("forbidden", { name: sites.name[s] }) }).on("click", () => choose({ site: s }, false)).addTo(map);
  let backdrop, order = [];

  function legend(target, layer) {
    const entries = (layer?.legend ?? []).map(([colour, label]) => {
      const entry = element("li", label), swatch = element("i", "", "swatch");
      swatch.style.background = colour;
      entry.prepend(swatch);
      return entry;
    });
    part(target).replaceChildren(...(layer?.unit ? [element("li", `${layer.title}, ${layer.unit}:`)] : []), ...entries);
  }

  const passes = (p, { year, state, kind }) =>
    !(plants.build_year[p] > Number(year)) && (!state || plants.state[p] === state) && (!kind || plants.kind[p] === kind);

  function follow() {
    const said = address.read();
    for (const id of CONTROLS) {
      const options = [...part(id).options].map((option) => option.value);
      const usual = id === "backdrop" && !plants.kw.length && data.layers.site_irr ? "site_irr" : options[0];
      part(id).value = options.includes(said[id]) ? said[id] : usual;
    }
    const period = data.years.includes(Number(said.year)) ? data.years.indexOf(Number(said.year)) : data.years.length - 1;
    const filters = { year: data.years[period], state: part("state").value, kind: part("kind").value };
    edge.setLatLngs(data.outlines.filter((_, n) => data.outlineStates[n] === filters.state).map((ring) => [ring]));
    part("year").value = period;
    part("year-shown").textContent = filters.year;
    Object.assign(view, { colouring: part("colouring").value, shown: coolsite.largestFirst.filter((p) => passes(p, filters)) });
    const sum = (name) => view.shown.reduce((total, p) => total + plants[name][p], 0);
    const amount = (usd) => usd.toLocaleString(language, { maximumSignificantDigits: 3, notation: Math.abs(usd) < 1e6 ? "standard" : "compact", compactDisplay: "long" }).replace("-", "−");
    part("count").textContent = say("shown", { count: view.shown.length.toLocaleString(language), capex: amount(sum("capex_usd")), npv: amount(sum("base_npv_usd")), year: data.years[0] });
    legend("plant-legend", data.layers[view.colouring]);
    background(part("backdrop").value, period);
    draw();
    list();
    const plant = plants.plant_id.indexOf(said.plant);
    if (plant >= 0 && passes(plant, filters)) show(describe.plant(plant), plants, plant);
    else if (sites.name[said.site] && (!filters.state || sites.state[said.site] === filters.state)) show(describe.site(Number(said.site)), sites, Number(said.site));
    else show([element("p", said.site === "outside" ? words.outside : words.click, "note")]);
  }

  function background(name, period) {
    const layer = data.layers[name], later = layer?.later?.[period - 1];
    const picture = later?.picture ?? (layer && document.querySelector(`#map_${name} img.leaflet-image-layer`)?.src);
    backdrop?.remove();
    backdrop = picture && L.imageOverlay(picture, data.bounds, { pane: "tilePane", opacity: 0.75 }).addTo(map);
    map.land.setStyle({ fill: !backdrop, color: backdrop ? "#1c272e" : "#8b969e", weight: backdrop ? 1.1 : 0.8 });
    legend("backdrop-legend", layer && { ...layer, ...later });
  }

  function show(content, table, row) {
    table ? ring.setLatLng([table.lat[row], table.lon[row]]).addTo(map) : ring.remove();
    part("panel").replaceChildren(...content);
    part("panel").scrollTop = 0;
    // For the app, which offers what can be done with the choice.
    coolsite.chosen = table && { name: table.name[row], lat: table.lat[row], lon: ((table.lon[row] + 540) % 360) - 180, plant: table.plant_id?.[row] };
    dispatchEvent(new CustomEvent("chosen"));
  }

  // Rows are added as the table is scrolled, so that a large plan stays quick.
  function more(count = BATCH) {
    const done = part("rows").rows.length;
    part("rows").append(...order.slice(done, done + count).map((p) => {
      const row = element("tr"), open = element("button", plants.name[p]);
      open.addEventListener("click", () => choose({ plant: p }));
      row.append(...columns.map(({ dataset: { sort, per }, className }) => {
        const value = plants[sort][p];
        return element("td", sort === "name" ? "" : sort === "irr" ? rate("irr", p) : per ? number(value / per) : value, className);
      }));
      row.cells[1].append(open);
      return row;
    }));
  }

  function list() {
    const value = (p) => plants[view.sort][p] ?? -Infinity;
    order = [...view.shown].sort((a, b) => view.sign * tables.order(value(a), value(b)));
    part("rows").replaceChildren();
    part("plants").parentNode.scrollTop = 0;
    more();
  }

  function frame() {
    if (Math.min(map.getSize().x, map.getSize().y) < 60) return;
    const { at, state } = address.read(), [lat, lon, zoom] = (at ?? "").split(",").map(Number);
    if (isFinite(lat + lon + zoom)) map.setView([lat, lon], zoom, { animate: false });
    else map.fitBounds(data.states.find(({ name }) => name === state)?.bounds ?? data.bounds, { padding: [14, 14], animate: false });
  }

  // A choice that a filter would hide lifts that filter.
  function choose({ plant, site, state }, framed = true) {
    const said = address.read(), [table, row] = plant === undefined ? [sites, site] : [plants, plant];
    const changes = { plant: plants.plant_id[plant], site };
    if (state) Object.assign(changes, { state, at: "" });
    else if (table.state[row]) {
      if (said.state !== table.state[row]) changes.state = "";
      if (plant !== undefined && said.kind !== plants.kind[plant]) changes.kind = "";
      if (plants.build_year[plant] > Number(said.year)) changes.year = "";
      if (framed) changes.at = [table.lat[row], table.lon[row], Math.max(map.getZoom(), 9).toFixed(2)].join();
    }
    address.write(changes);
    if (framed) map.frame();
    follow();
    if (!state) part(innerWidth < 832 ? "panel" : "explorer").scrollIntoView({ block: innerWidth < 832 ? "start" : "nearest" });
  }

  function nearest(table, rows, at) {
    const squeeze = Math.cos((at.lat * Math.PI) / 180);
    let best, least = Infinity;
    for (const row of rows) {
      const away = Math.hypot((table.lon[row] - at.lng) * squeeze, table.lat[row] - at.lat);
      if (away < least) [best, least] = [row, away];
    }
    return best;
  }

  const isInside = ({ lat, lng }) => data.outlines.some((ring) => ring.reduce((inside, [y, x], n) => {
    const [y2, x2] = ring.at(n - 1);
    return y > lat !== y2 > lat && lng < x + ((lat - y) * (x2 - x)) / (y2 - y) ? !inside : inside;
  }, false));

  map.on("click", ({ latlng, containerPoint }) => {
    const plant = nearest(plants, view.shown, latlng), site = nearest(sites, sites.lon.keys(), latlng);
    const away = (table, row) => map.latLngToContainerPoint([table.lat[row], table.lon[row]]).distanceTo(containerPoint);
    const hit = plant !== undefined && away(plants, plant) <= coolsite.radius(map, plants.kw[plant]) + 4;
    choose(hit ? { plant } : { site: isInside(latlng) || away(sites, site) < 6 ? site : "outside" }, false);
  });
  let framing = false;
  map.frame = () => { framing = true; frame(); framing = false; };
  map.on("dragend zoomend", () => framing || address.write({ at: [map.getCenter().lat, map.getCenter().lng, map.getZoom()].map((n) => n.toFixed(3)).join() }, true));

  let found = [];
  part("search").addEventListener("input", ({ target }) => {
    found = coolsite.search(target.value, part("state").value);
    part("found").replaceChildren(...(target.value.trim() && !found.length ? [part("state").value ? say("notFoundIn", { state: part("state").value }) : words.notFound] : found.map((each) => {
      const button = element("button", each.label);
      button.addEventListener("click", () => choose(each.target));
      return button;
    })));
  });
  part("search").addEventListener("keydown", ({ key }) => key === "Enter" && found.length && choose(found[0].target));

  for (const id of CONTROLS) part(id).addEventListener("input", ({ target }) => {
    address.write({ [id]: target.value, ...(id === "state" && { at: "" }) });
    if (id === "state") map.frame();
    follow();
  });
  part("year").addEventListener("input", ({ target }) => { address.write({ year: data.years[target.value] }); follow(); });
  for (const head of columns) tables.sorter(head, (sign) => { Object.assign(view, { sort: head.dataset.sort, sign }); list(); });
  const box = part("plants").parentNode;
  box.addEventListener("scroll", () => box.scrollHeight - box.scrollTop < 3 * box.clientHeight && more());
  addEventListener("beforeprint", () => more(order.length));
  tables.toolbar(box, () => `${words.plants} ${part("state").value}`, () => [
    [...columns.map(tables.heading), "lat", "lon"],
    ...order.map((p) => [...columns.map(({ dataset: { sort, per } }) => (per && plants[sort][p] !== null ? Number((plants[sort][p] / per).toFixed(5)) : plants[sort][p])), plants.lat[p], ((plants.lon[p] + 540) % 360 - 180).toFixed(4) * 1]),
  ]);

  const key = L.control({ position: "bottomright" });
  key.onAdd = () => element("div", "", "size-key");
  if (plants.kw.length) {
    const top = Number(coolsite.largestKw.toPrecision(1));
    const fill = () => key.getContainer().replaceChildren(...[top / 10, top].flatMap((kw) => {
      const dot = element("i");
      dot.style.width = dot.style.height = `${2 * coolsite.radius(map, kw)}px`;
      return [dot, element("span", `${kw.toLocaleString(language)} kW`)];
    }));
    key.addTo(map);
    map.on("resize", fill);
    fill();
  }
  address.onChange(() => { map.frame(); follow(); });
  map.frame();
  follow();
};
