// Draws the shared data on each folium map. Names reach the page only through textContent.
var coolsite = (() => {
  const data = { ...plans[0], ...plans[shownPlan], sites: { ...plans[0].sites, ...plans[shownPlan].sites } };
  for (const table of [data.plants, data.sites]) {
    for (const [name, column] of Object.entries(table)) {
      if (column.codes) table[name] = column.codes.map((code) => column.texts[code]);
    }
  }
  const { plants } = data;
  const largestKw = plants.kw.reduce((most, kw) => Math.max(most, kw), 1);
  const largestFirst = [...plants.kw.keys()].sort((a, b) => plants.kw[b] - plants.kw[a]);

  function element(tag, text = "", className = "") {
    const node = document.createElement(tag);
    node.textContent = text;
    if (className) node.className = className;
    return node;
  }

  function ground(map, { filled, labels }) {
    const fit = () => {
      // A window can pass through a size of nothing, as when it is captured or printed.
      const size = map.invalidateSize({ pan: false }).getSize();
      if (Math.min(size.x, size.y) > 60) map.frame ? map.frame() : map.fitBounds(data.bounds, { padding: [14, 14], animate: false });
    };
    // A map in a hidden tab has no size yet, and still needs a view.
    map.setView(L.latLngBounds(data.bounds).getCenter(), 5);
    fit();
    addEventListener("beforeprint", fit);
    new ResizeObserver(fit).observe(map.getContainer());
    // A finger on a small map must still scroll the page.
    if (L.Browser.mobile && !labels) map.dragging.disable();
    const style = { color: filled ? "#a3adb4" : "#5c666d", weight: filled ? 0.7 : 0.4, fill: filled };
    const land = L.polygon(data.outlines.map((ring) => [ring]), { ...style, fillColor: "#fbfaf6", fillOpacity: 1, fillRule: "nonzero", interactive: false });
    map.land = land.addTo(map);
    const still = { interactive: false }, rings = (kind) => data.base[kind].map((ring) => [ring]);
    map.createPane("abroad").style.zIndex = 150;
    L.polygon(rings("country"), { ...still, pane: "abroad", color: "#c9cfd3", weight: 0.7, fillColor: "#eceeef", fillOpacity: 1, fillRule: "nonzero" }).addTo(map);
    L.polygon(rings("lake"), { ...still, stroke: false, fillColor: "#cfe3ef", fillOpacity: 1 }).addTo(map);
    if (!labels) return;
    L.polyline(data.base.river, { ...still, color: "#9cc3dc", weight: 0.9 }).addTo(map);
    L.polyline(data.base.road, { ...still, color: "#c9b69c", weight: 0.6 }).addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    names(map);
  }

  // As many names as have room: states first, and then towns from the largest down.
  function names(map) {
    const layer = L.layerGroup().addTo(map), { sites } = data;
    const towns = [...sites.name.keys()].filter((s) => sites.town[s]).sort((a, b) => sites.people[b] - sites.people[a]);
    const places = [
      ...(data.states.length > 1 ? data.states : []).map(({ name, middle }) => [name, middle, "state"]),
      ...towns.map((s) => [sites.name[s], [sites.lat[s], sites.lon[s]], "town"]),
    ];
    map.on("moveend", () => {
      const bounds = map.getBounds(), taken = [];
      layer.clearLayers();
      for (const [name, at, kind] of places) {
        if (taken.length >= 70) break;
        if (!bounds.contains(at)) continue;
        const { x, y } = map.latLngToContainerPoint(at), half = 3.6 * name.length + (kind === "town" ? 22 : 2);
        const box = { x: kind === "town" ? x + half - 16 : x, y: kind === "town" ? y - 8 : y, half, high: kind === "town" ? 17 : 7 };
        if (taken.some((other) => Math.abs(other.x - box.x) < other.half + half && Math.abs(other.y - box.y) < other.high + box.high)) continue;
        taken.push(box);
        layer.addLayer(L.marker(at, { icon: L.divIcon({ html: element("span", name), className: kind, iconSize: null }), interactive: false, keyboard: false }));
      }
    });
  }

  function radius(map, kw) {
    const widest = ((plants.kw.length > 300 ? 1 : 1.4) * Math.min(map.getSize().x, map.getSize().y)) / 52;
    return Math.max(widest * Math.sqrt(kw / largestKw), 1.6);
  }

  // All plants go on one canvas, as a marker for each would be slow in a large plan.
  function dots(map, view) {
    const canvas = L.DomUtil.create("canvas", "dots", map.createPane("dots"));
    map.getPane("dots").style.zIndex = 450;
    function draw() {
      const size = map.getSize(), sharp = window.devicePixelRatio, pen = canvas.getContext("2d");
      L.DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
      Object.assign(canvas, { width: size.x * sharp, height: size.y * sharp });
      Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
      pen.scale(sharp, sharp);
      Object.assign(pen, { globalAlpha: 0.9, lineWidth: 0.5, strokeStyle: "#33404890" });
      const { colours, index } = data.layers[view.colouring];
      for (const plant of view.shown ?? largestFirst) {
        if (plants.build_year[plant] > view.year) continue;
        const at = map.latLngToContainerPoint([plants.lat[plant], plants.lon[plant]]);
        pen.beginPath();
        pen.arc(at.x, at.y, radius(map, plants.kw[plant]), 0, 2 * Math.PI);
        pen.fillStyle = colours[index[plant]];
        pen.fill();
        pen.stroke();
      }
    }
    map.on("moveend resize", draw);
    draw();
    return draw;
  }

  const number = (value, digits = 3) =>
    value === null ? "–" : value.toLocaleString(language, { maximumSignificantDigits: digits }).replace("-", "−");
  const percent = (value, decimals = 1) => (value === null ? "–" : `${(100 * value).toLocaleString(language, { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace("-", "−")} %`);
  const rate = (name, plant) => words[plants[`${name}_count`][plant]] ?? percent(plants[name][plant]);

  return { data, element, number, percent, rate, ground, dots, radius, largestKw, largestFirst };
})();
