// A map from the atlas's own outlines, which needs no tiles.
const LAND = { color: "#8b969e", weight: 0.8, fillColor: "#fbfaf6", fillOpacity: 1, fillRule: "nonzero" };

function newMap(box) {
  const map = L.map(box, { attributionControl: false, zoomSnap: 0.25, zoomAnimation: false, scrollWheelZoom: false, minZoom: 1, maxZoom: 14, preferCanvas: true });
  L.control.scale({ imperial: false }).addTo(map);
  const names = L.layerGroup().addTo(map);
  let towns = [];
  // As many towns are named as have room, from the largest down.
  const name = () => {
    const taken = [], bounds = map.getBounds();
    names.clearLayers();
    for (const [town, ...at] of towns.filter(([, ...at]) => bounds.contains(at))) {
      const { x, y } = map.latLngToContainerPoint(at);
      if (taken.length >= 40 || taken.some((other) => Math.abs(other.x - x) < 85 && Math.abs(other.y - y) < 26)) continue;
      taken.push({ x, y });
      names.addLayer(L.marker(at, { icon: L.divIcon({ html: element("span", town), className: "town", iconSize: null }), interactive: false, keyboard: false }));
    }
  };
  map.on("moveend", name);
  map.showTowns = (list) => { towns = list; name(); };
  map.frame = (shape) => map.fitBounds(shape.getBounds(), { padding: [12, 12], animate: false, maxZoom: 11 });
  return map.setView([10, 20], 2);
}

const landOf = (rings, style = {}) => L.polygon(rings.map((ring) => [ring]), { ...LAND, ...style });
const named = (shape, name) => shape.bindTooltip(element("span", name), { sticky: true });
const pinAt = (at, options = {}) => L.marker(at, { icon: L.divIcon({ className: "pin", iconSize: [16, 16] }), keyboard: false, ...options });
