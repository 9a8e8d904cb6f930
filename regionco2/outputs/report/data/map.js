// The choropleth: classes, zoom, hover and keys.
const HATCH = "repeating-linear-gradient(135deg, #8a8f98 0 1px, #fff 1px 4px)";
const view = { zoom: 1, x: 0, y: 0 };
let townPaths, highlight, mapTowns, keyed = -1;
const measureUnit = () => ({ total: "t CO2", per_head: t("t CO2 per head"), per_km2: t("t CO2 per km²") })[state.measure];

function buildMap() {
  const map = byId("map");
  const [width, height] = D.map.size;
  const stroke = Math.min(0.7, Math.max(0.08, 6 / Math.sqrt(D.towns.code.length)));
  townPaths = D.map.towns.map((d, at) => svg("path", { d, class: "town", "data-town": at, "data-code": D.towns.code[at] }));
  highlight = svg("path", { class: "line chosen" });
  const hatch = svg("pattern", { id: "hatch", width: 24, height: 24, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
    svg("rect", { width: 24, height: 24, fill: "#fff" }), svg("rect", { width: 7, height: 24, fill: "#8a8f98" }));
  map.append(hatch, svg("path", { d: D.map.wholeTowns, class: "whole-towns" }), svg("g", { "stroke-width": stroke }, ...townPaths),
    svg("path", { d: D.map.outline, class: "line", "stroke-width": stroke > 0.3 ? 1.4 : 0.6 }), highlight);
  Object.assign(view, { x: width / 2, y: height / 2 });
  for (const button of byId("zoom").children) button.onclick = () => zoomBy(Number(button.dataset.zoom));
  watchPointer(map);
  map.onkeydown = onMapKey;
  map.onblur = map.onpointerleave = () => (byId("tip").hidden = true);
}

function zoomBy(factor) {
  view.zoom = Math.min(128, Math.max(1, view.zoom * factor));
  if (state.town >= 0 && factor > 1) centreOn(state.town);
  applyView();
}

function centreOn(town) {
  const box = townPaths[town].getBBox();
  if (box.width) Object.assign(view, { x: box.x + box.width / 2, y: box.y + box.height / 2 });
}

function applyView() {
  const map = byId("map");
  const [width, height] = D.map.size.map((side) => (side + 120) / view.zoom);
  view.x = Math.min(D.map.size[0] + 60 - width / 2, Math.max(width / 2 - 60, view.x));
  view.y = Math.min(D.map.size[1] + 60 - height / 2, Math.max(height / 2 - 60, view.y));
  map.setAttribute("viewBox", [view.x - width / 2, view.y - height / 2, width, height].join(" "));
  map.classList.toggle("zoomed", view.zoom > 1);
  const pixelsPerKm = map.getScreenCTM().a * D.map.unitsPerKm;
  const km = roundDown(130 / pixelsPerKm);
  fill(byId("scale-bar"), { style: `width:${km * pixelsPerKm}px` }, []).textContent = `${digits(km, 1)} km`;
}

function roundDown(value) {
  const magnitude = 10 ** Math.floor(Math.log10(value));
  return magnitude * [5, 2, 1].find((step) => step * magnitude <= value * 1.000001);
}

function watchPointer(map) {
  let dragged = 0;
  map.onpointerdown = () => (dragged = 0);
  map.onpointermove = (event) => {
    if (event.buttons && view.zoom > 1) {
      const scale = map.getScreenCTM().a;
      dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
      Object.assign(view, { x: view.x - event.movementX / scale, y: view.y - event.movementY / scale });
      applyView();
    }
    showTip(event.target.dataset.town, event.clientX, event.clientY);
  };
  map.onclick = (event) => dragged < 5 && event.target.dataset.town && chooseTown(Number(event.target.dataset.town));
}

function showTip(at, x, y) {
  const tip = byId("tip");
  tip.hidden = at === undefined;
  if (tip.hidden) return;
  const town = mapTowns[at];
  const box = byId("map-box").getBoundingClientRect();
  tip.textContent = [town.name, Number.isNaN(town[state.measure]) ? "" : `${number(town[state.measure])} ${measureUnit()}`, town.status].filter(Boolean).join("\n");
  tip.style.left = `${Math.max(0, Math.min(x - box.left + 12, box.width - 190))}px`;
  tip.style.top = `${y - box.top + 14}px`;
}

// Arrow keys go through the towns from the largest figure down.
function onMapKey(event) {
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (event.key === "Enter" && keyed >= 0) chooseTown(keyed);
  if (!step) return;
  event.preventDefault();
  const order = sorted(mapTowns, state.measure, -1).map((town) => town.at);
  keyed = order.at((order.indexOf(keyed) + step) % order.length);
  highlight.setAttribute("d", D.map.towns[keyed]);
  centreOn(keyed);
  applyView();
  const box = townPaths[keyed].getBoundingClientRect();
  showTip(keyed, box.left + box.width / 2, box.top + box.height / 2);
}

// The same round limits as in the printed map.
function classBreaks(positive) {
  const limits = D.map.quantiles.map((quantile) => {
    const position = quantile * (positive.length - 1);
    const cut = positive[Math.floor(position)] + (position % 1) * (positive[Math.ceil(position)] - positive[Math.floor(position)]);
    const magnitude = 10 ** Math.floor(Math.log10(cut));
    const distance = (step) => Math.abs(Math.log(cut / magnitude / step));
    return Number((magnitude * D.map.roundSteps.reduce((a, b) => (distance(b) < distance(a) ? b : a))).toPrecision(3));
  });
  const below = limits.map((limit) => positive.filter((value) => value < limit).length);
  return limits.filter((_, at) => below[at] > (below[at - 1] ?? 0) && below[at] < positive.length);
}

function drawMap(towns) {
  mapTowns = towns;
  const values = towns.map((town) => town[state.measure]);
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  const breaks = classBreaks(positive);
  const { palette, colours } = D.map;
  const classColour = (rank) => palette[breaks.length ? Math.round((rank * (palette.length - 1)) / breaks.length) : 3];
  towns.forEach((town, at) => {
    const value = values[at];
    const special = town.young ? "url(#hatch)" : Number.isNaN(value) ? colours.none : value < 0 ? colours.negative : colours.zero;
    townPaths[at].setAttribute("fill", value > 0 ? classColour(breaks.filter((limit) => value >= limit).length) : special);
  });
  highlight.setAttribute("d", D.map.towns[state.town] ?? "");
  const limits = positive.length ? [positive[0], ...breaks, positive.at(-1)].map(number) : [];
  const lacking = towns.filter((town) => !town.young && Number.isNaN(town[state.measure])).length;
  const entries = [
    ...limits.slice(1).map((high, at) => keyEntry(classColour(at), high === limits[at] ? high : `${limits[at]} – ${high}`)).reverse(),
    values.includes(0) && keyEntry(colours.zero, t("zero")),
    values.some((value) => value < 0) && keyEntry(colours.negative, t("negative sales")),
    lacking && keyEntry(colours.none, `${t("no data")} (${number(lacking)})`),
    towns.some((town) => town.young) && keyEntry(HATCH, t("not yet existing")),
  ];
  byId("legend").replaceChildren(html("strong", {}, measureUnit()), ...entries.filter(Boolean));
  applyView();
}
