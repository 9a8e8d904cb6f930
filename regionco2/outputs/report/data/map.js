// The choropleth: classes, zoom, hover and keys.
import { arrays, choiceText, forEachTerm, report } from "data";
import { byId, html, number, svg, t } from "dom";
import { HALO, INK, keyEntry, label, numberMark, saveFigure, scaleBar } from "figures";

const [NAMED, MARGIN, PART_COLOUR, FOCUS] = [8, 150, "#123f63", "#0062a3"];
const { size, palette, colours, spots } = report.map;
const map = byId("map");
const view = { zoom: 1, x: size[0] / 2, y: size[1] / 2 };
const line = (d, stroke, width, more) => svg("path", { d, stroke, "stroke-width": width, fill: "none", "stroke-linejoin": "round", "vector-effect": "non-scaling-stroke", ...more });
const thickness = Math.min(0.7, Math.max(0.08, 6 / Math.sqrt(spots.length)));
const paths = report.map.towns.map((d, at) => line(d, "#6b6257", thickness, { class: "town", "data-town": at, "data-code": report.towns.code[at] }));
const highlight = line("", FOCUS, 3);
const overlay = svg("g");
let shown = { ranked: [], sites: [], keys: [] };
let keyed = -1;

export const measureUnit = (measure) => ({ total: "t CO2", per_head: t("t CO2 per head"), per_km2: t("t CO2 per km²") })[measure];

export function buildMap(choose) {
  const hatch = svg("pattern", { id: "hatch", width: 24, height: 24, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" },
    svg("rect", { width: 24, height: 24, fill: "#fff" }), svg("rect", { width: 7, height: 24, fill: "#8a8f98" }));
  const lines = [line(report.map.outline, INK, thickness > 0.3 ? 1.4 : 0.6), line(report.map.parts, PART_COLOUR, 1.8), highlight, overlay];
  map.append(hatch, line(report.map.wholeTowns, "#c4c4c4", 0.6, { fill: "#f7f7f5" }), svg("g", {}, ...paths), svg("g", { "pointer-events": "none" }, ...lines));
  for (const button of byId("zoom").children) button.onclick = () => applyView({ zoom: view.zoom * button.dataset.zoom });
  watchPointer(choose);
  map.onkeydown = (event) => onKey(event, choose);
  map.onblur = map.onpointerleave = () => (byId("tip").hidden = true);
  byId("map-tools").append(...saveFigure("map", () => ({
    title: `${t("Map")}, ${choiceText(shown.choice)}`, unit: measureUnit(shown.choice.measure), picture: map, width: map.clientWidth, height: map.clientHeight,
    keys: [...shown.keys, ...largest().map((town) => [null, `${town.rank}. ${town.name}: ${number(town[shown.choice.measure])}`])],
  })));
}

const largest = () => shown.ranked.slice(0, NAMED).filter((town) => spots[town.at]);

// With no town, show the whole region again.
export function moveTo(town) {
  if (!spots[town]) return applyView({ zoom: 1 });
  const box = paths[town].getBBox();
  applyView({ x: box.x + box.width / 2, y: box.y + box.height / 2, zoom: Math.min(size[0] / box.width, size[1] / box.height) / 3.5 });
}

export function applyView(change = {}) {
  Object.assign(view, change).zoom = Math.min(128, Math.max(1, view.zoom));
  const [width, height] = size.map((side) => (side + 2 * MARGIN) / view.zoom);
  view.x = Math.min(size[0] + MARGIN - width / 2, Math.max(width / 2 - MARGIN, view.x));
  view.y = Math.min(size[1] + MARGIN - height / 2, Math.max(height / 2 - MARGIN, view.y));
  map.setAttribute("viewBox", [view.x - width / 2, view.y - height / 2, width, height].join(" "));
  map.classList.toggle("zoomed", view.zoom > 1);
  const pixel = Math.max(width / map.clientWidth, height / map.clientHeight);
  if (!Number.isFinite(pixel)) return;
  const placed = ([x, y], mark) => svg("g", { transform: `translate(${x} ${y}) scale(${pixel})` }, mark);
  overlay.replaceChildren(
    ...shown.sites.map(([, spot]) => placed(spot, svg("path", { d: "M0-5L5 4H-5z", fill: FOCUS, stroke: "#fff", class: "site" }))),
    ...largest().reverse().map((town) => numberMark(spots[town.at], pixel, town.rank)),
    ...report.map.partNames.map(([name, spot]) => placed(spot, label(0, -11, name, { ...HALO, fill: PART_COLOUR, "font-weight": 700, "font-size": 12, "text-anchor": "middle" }))),
    scaleBar(view.x - width / 2 + 4 * pixel, view.y + height / 2 - 5 * pixel, pixel, report.map.unitsPerKm),
  );
}

function watchPointer(choose) {
  let dragged = 0;
  map.onpointerdown = () => (dragged = 0);
  map.onpointermove = (event) => {
    if (event.buttons && view.zoom > 1) {
      const scale = map.getScreenCTM().a;
      dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
      applyView({ x: view.x - event.movementX / scale, y: view.y - event.movementY / scale });
    }
    showTip(event.target.dataset.town, event.clientX, event.clientY);
  };
  map.onclick = (event) => dragged < 5 && event.target.dataset.town && choose(Number(event.target.dataset.town));
}

function showTip(at, x, y) {
  const tip = byId("tip");
  tip.hidden = at === undefined;
  if (tip.hidden) return;
  const [town, { measure }, box] = [shown.towns[at], shown.choice, byId("map-box").getBoundingClientRect()];
  tip.textContent = [town.name, Number.isNaN(town[measure]) ? "" : `${number(town[measure])} ${measureUnit(measure)}`, town.status].filter(Boolean).join("\n");
  tip.style.left = `${Math.max(0, Math.min(x - box.left + 12, box.width - 190))}px`;
  tip.style.top = `${y - box.top + 14}px`;
}

// Arrow keys go through the towns from the largest figure down.
function onKey(event, choose) {
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (event.key === "Enter" && keyed >= 0) choose(keyed);
  if (!step) return;
  event.preventDefault();
  const order = [...shown.ranked, ...shown.towns.filter((town) => !town.rank)].map((town) => town.at);
  keyed = order.at((order.indexOf(keyed) + step) % order.length);
  highlight.setAttribute("d", report.map.towns[keyed]);
  if (spots[keyed]) applyView({ x: spots[keyed][0], y: spots[keyed][1] });
  const box = paths[keyed].getBoundingClientRect();
  showTip(keyed, box.left + box.width / 2, box.top + box.height / 2);
}

// The same round limits as in the printed map; a test holds the two equal.
function classBreaks(positive) {
  const limits = report.map.quantiles.map((quantile) => {
    const position = quantile * (positive.length - 1);
    const cut = positive[Math.floor(position)] + (position % 1) * (positive[Math.ceil(position)] - positive[Math.floor(position)]);
    const magnitude = 10 ** Math.floor(Math.log10(cut));
    const distance = (step) => Math.abs(Math.log(cut / magnitude / step));
    return Number((magnitude * report.map.roundSteps.reduce((a, b) => (distance(b) < distance(a) ? b : a))).toPrecision(3));
  });
  const below = limits.map((limit) => positive.filter((value) => value < limit).length);
  return limits.filter((_, at) => below[at] > (below[at - 1] ?? 0) && below[at] < positive.length);
}

export function drawMap({ towns, ranked }, choice) {
  const values = towns.map((town) => town[choice.measure]);
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  const breaks = classBreaks(positive);
  const classColour = (rank) => palette[breaks.length ? Math.round((rank * (palette.length - 1)) / breaks.length) : 3];
  values.forEach((value, at) => {
    const special = towns[at].young ? "url(#hatch)" : Number.isNaN(value) ? colours.none : value < 0 ? colours.negative : colours.zero;
    paths[at].setAttribute("fill", value > 0 ? classColour(breaks.filter((limit) => value >= limit).length) : special);
  });
  highlight.setAttribute("d", report.map.towns[choice.town] ?? "");
  const names = new Set();
  if (report.map.sites.length) forEachTerm(choice, (sale) => names.add(report.saleTypes[arrays.saleType[sale]].site));
  const sites = report.map.sites.filter(([name]) => names.has(name));
  const limits = positive.length ? [positive[0], ...breaks, positive.at(-1)].map(number) : [];
  const lacking = towns.filter((town) => !town.young && !town.rank).length;
  const keys = [
    ...limits.slice(1).map((high, at) => [classColour(at), high === limits[at] ? high : `${limits[at]} – ${high}`]).reverse(),
    values.includes(0) && [colours.zero, t("zero")],
    values.some((value) => value < 0) && [colours.negative, t("negative sales")],
    lacking && [colours.none, `${t("no data")} (${number(lacking)})`],
    towns.some((town) => town.young) && ["#fff", `${t("hatched")}: ${t("not yet existing")}`],
    sites.length && [FOCUS, `▲ ${t("site")}`],
  ].filter(Boolean);
  shown = { towns, ranked, choice, sites, keys };
  byId("legend").replaceChildren(html("strong", {}, measureUnit(choice.measure)), ...keys.map(keyEntry));
  byId("largest").replaceChildren(...ranked.slice(0, NAMED).map((town) => html("li", {}, `${town.name}: ${number(town[choice.measure])}`, town.isDepot ? ` (${t("possible depot")})` : "")));
  applyView();
}
