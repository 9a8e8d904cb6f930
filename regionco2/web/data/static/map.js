// The map of the region screen: click towns, or draw an outline. The base map is the bundled boundaries.
const byId = (id) => document.getElementById(id);
const map = L.map("map", { preferCanvas: true, attributionControl: false, zoomSnap: 0.25 }).fitBounds([[-34, -74], [5.5, -34]]);
L.control.scale({ imperial: false }).addTo(map);
L.control.attribution({ prefix: "Leaflet · IBGE" }).addTo(map);
let drawn = JSON.parse(byId("members").dataset.drawn);
let sketch = null;

const style = ({ id }) => ({
  color: "#7b8794", weight: id in drawn.shares ? 1 : 0.3, fillColor: id in drawn.shares ? "#d55e00" : "#fff",
  fillOpacity: id in drawn.shares ? 0.2 + 0.55 * drawn.shares[id] : 1,
});
const towns = L.geoJSON(await (await fetch("/towns.geojson")).json(), { style }).addTo(map);
// A tooltip given as a string would be taken for markup.
towns.bindTooltip((town) => Object.assign(document.createElement("span"), { textContent: town.feature.properties.name }), { sticky: true });
if (drawn.outline) L.geoJSON(drawn.outline, { interactive: false, style: { color: "#1f2933", weight: 2, fill: false } }).addTo(map);
const members = L.featureGroup(towns.getLayers().filter((town) => town.feature.id in drawn.shares));
if (members.getLayers().length) map.fitBounds(members.getBounds().pad(0.25), { animate: false, maxZoom: 9 });

// The page comes back whole, and only its members are taken, so that the map keeps its place.
async function toggle(town) {
  const body = new URLSearchParams({ do: "share", town, share: town in drawn.shares ? 0 : 100 });
  const page = new DOMParser().parseFromString(await (await fetch("region", { method: "POST", body })).text(), "text/html");
  for (const id of ["members", "error"]) if (page.getElementById(id)) byId(id).replaceWith(page.getElementById(id));
  drawn = JSON.parse(byId("members").dataset.drawn);
  towns.setStyle(style);
}
let queue = Promise.resolve();
towns.on("click", (event) => sketch || (queue = queue.then(() => toggle(event.propagatedFrom.feature.id))));

function setDrawing(isOn) {
  sketch?.remove();
  sketch = isOn ? L.polygon([], { color: "#0062a3", interactive: false }).addTo(map) : null;
  for (const id of ["draw", "click-help"]) byId(id).hidden = isOn;
  for (const id of ["finish", "stop", "draw-help"]) byId(id).hidden = !isOn;
  byId("drawing").corners.value = "[]";
  map.doubleClickZoom[isOn ? "disable" : "enable"]();
}
byId("draw").onclick = () => setDrawing(true);
byId("stop").onclick = () => setDrawing(false);
map.on("click", ({ latlng }) => {
  if (!sketch) return;
  sketch.addLatLng(latlng);
  byId("drawing").corners.value = JSON.stringify(sketch.getLatLngs()[0].map(({ lat, lng }) => [lng, lat]));
});
byId("map").dataset.ready = "";
