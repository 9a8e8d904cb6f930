// The filters, which the page's address keeps, and what is redrawn when they change.
import { drawCharts } from "charts";
import { arrays, choiceText, report, townFigures } from "data";
import { drawDetail } from "detail";
import { byId, html, number, t, tonnes } from "dom";
import { applyView, buildMap, drawMap, moveTo } from "map";
import { drawWritten } from "plain";
import { buildTable, drawTable } from "towns";

const isOneTown = report.towns.code.length === 1;
const choice = { year: report.lastYear, sector: "", fuel: "", measure: "total", town: -1 };
let [writtenYear, opener] = [report.lastYear, null];

function sectorOptions() {
  const used = new Set(report.totals.map((row) => row.sector));
  return report.groups.flatMap((group) => {
    const members = report.sectors.filter((sector) => sector.group === group.id && used.has(sector.id));
    const finer = members.length > 1 ? members.filter((sector) => sector.id !== group.id) : [];
    return members.length ? [[group.id, group.name], ...finer.map((sector) => [sector.id, `\u2003${sector.name}`])] : [];
  });
}

const options = {
  year: report.years.map((year) => [year, year]),
  sector: [["", t("All sectors")], ...sectorOptions()],
  fuel: [["", t("All fossil fuels")], ...report.fossilFuels.map((fuel) => [fuel, report.fuelNames[fuel]])],
  measure: [["total", "Total"], ...(arrays.population.some(Boolean) ? [["per_head", t("Per head")]] : []), ["per_km2", t("Per km²")]],
};

function readAddress() {
  const kept = new URLSearchParams(location.hash.slice(1));
  for (const [id, choices] of Object.entries(options)) {
    byId(id).value = choice[id] = choices.find(([value]) => String(value) === kept.get(id))?.[0] ?? choice[id];
  }
  choice.town = isOneTown ? 0 : report.towns.code.indexOf(Number(kept.get("town")));
  draw();
  moveTo(choice.town);
}

// The program wrote each year's sections; those not shown wait in templates.
function showYear() {
  if (writtenYear === choice.year) return;
  for (const section of document.querySelectorAll("[data-of-year]")) {
    const template = byId(`${section.dataset.ofYear}-${choice.year}`);
    const leaving = [...section.childNodes];
    section.replaceChildren(template.content);
    template.content.append(...leaving);
    template.id = `${section.dataset.ofYear}-${writtenYear}`;
  }
  writtenYear = choice.year;
  drawWritten();
}

function draw() {
  const figures = townFigures(choice);
  showYear();
  byId("selection").textContent = byId("towns-selection").textContent = choiceText(choice);
  byId("selected-total").textContent = tonnes(figures.total);
  byId("unplaced").textContent = figures.unplaced ? t("{value} t have no municipality and are not drawn.", { value: number(figures.unplaced) }) : "";
  drawMap(figures, { ...choice });
  drawDetail(figures.towns[choice.town], choice, isOneTown ? null : closeTown);
  drawCharts(choice);
  drawTable(figures.towns);
}

function change(part) {
  Object.assign(choice, part);
  const kept = Object.entries({ ...choice, town: report.towns.code[choice.town] }).filter(([, value]) => value);
  history.replaceState(null, "", `#${new URLSearchParams(kept)}`);
  draw();
}

function chooseTown(town) {
  if (isOneTown) return;
  opener = document.activeElement === byId("search") ? byId("search") : byId("map");
  change({ town });
  moveTo(town);
  const heading = byId("detail").querySelector("h2");
  heading.focus({ preventScroll: true });
  heading.scrollIntoView({ block: "end" });
}

function closeTown() {
  change({ town: -1 });
  moveTo(-1);
  (opener ?? byId("map")).focus();
}

for (const [id, choices] of Object.entries(options)) {
  byId(id).append(...choices.map(([value, text]) => html("option", { value }, String(text))));
  byId(id).onchange = () => change({ [id]: choices[byId(id).selectedIndex][0] });
}
byId("filters").hidden = byId("explore").hidden = false;
buildMap(chooseTown);
buildTable(chooseTown);
readAddress();
addEventListener("hashchange", readAddress);
addEventListener("keydown", (event) => event.key === "Escape" && choice.town >= 0 && !isOneTown && closeTown());
addEventListener("resize", () => {
  drawCharts(choice);
  applyView();
});
