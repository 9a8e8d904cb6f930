// One municipality: its breakdown, and the chain behind each of its figures.
import { arrays, choiceText, forEachTerm, multiplier, report } from "data";
import { button, byId, digits, html, number, sum, t, tableOf, tonnes } from "dom";

const SALE_STEPS = { unit_factor: "unit", remainder_share: "remainder", spread_share: "spread", portion: "portion", category_share: "category", region_share: "region_share" };
const MOST_CHAINS = 60;

// Rows that were summed lie among others, so the citation says what picks them.
function citation(sale, type, town, year) {
  const [first, last] = [arrays.row[sale], arrays.last_row[sale]];
  if (last <= first) return t("{file}, row {rows}", { file: type.source, rows: first });
  const place = { municipality: town.name, region: "", nation: "" }[type.level] ?? type.uf;
  const filter = [report.fuelNames[type.fuel], !type.category_source && type.category, place, year].filter(Boolean).join(", ");
  return t("{file}, rows {first} to {last}: of these, the rows of {filter}", { file: type.source, first, last, filter });
}

function chainTable(sale, { rate, entries }, town, year) {
  const type = report.saleTypes[arrays.saleType[sale]];
  const sources = { spread_share: type.weight, category_share: type.category_source, portion: type.adjustment || t("the international share") };
  const stepOf = (name) => (name === "spread_share" && type.basis === "estimated" ? "key" : SALE_STEPS[name]);
  const methods = new Set(entries.map((entry) => report.methods[arrays.method[entry]]));
  const steps = [
    ...Object.keys(SALE_STEPS).filter((name) => multiplier(name, sale) !== 1).map((name) => [stepOf(name), multiplier(name, sale), type.unit, sources[name]]),
    ...(rate.fossil === rate.fuel ? [] : [["blend", rate.fraction, type.unit, rate.blend_source]]),
    ["allocation", sum(entries.map((entry) => arrays.share[entry])), type.unit, [...methods].join("; ")],
    ["energy", rate.energy_tj_per_unit, "TJ", rate.energy_source],
    ["carbon", rate.carbon_tc_per_tj, "t C", rate.carbon_source],
    ...(rate.stored_fraction ? [["not_stored", 1 - rate.stored_fraction, "t C"]] : []),
    ["oxidised", rate.oxidised_fraction, "t C", rate.oxidised_source],
    ["co2", 44 / 12, "t CO2", "44/12"],
  ];
  let running = multiplier("given_quantity", sale);
  const named = (step, source) => html("span", {}, report.steps[step], html("small", {}, source ?? ""));
  const first = [named("input", citation(sale, type, town, year)), "", `${digits(running, 12)} ${type.given_unit}`];
  const rest = steps.map(([step, factor, unit, source]) => [named(step, source), `× ${digits(factor, 6)}`, `${digits((running *= factor), Math.max(7, Math.ceil(Math.log10(Math.abs(running) || 1))))} ${unit}`]);
  return tableOf([[t("Step"), t("Factor"), t("Result")], first, ...rest]);
}

// With no `close`, the town is the whole region, and the panel is only its trace.
export function drawDetail(town, choice, close) {
  const panel = byId("detail");
  panel.hidden = !town;
  if (!town) return;
  const [chains, cells] = [new Map(), new Map()];
  forEachTerm(choice, (sale, entry, rate, amount) => {
    if (arrays.town[sale] !== town.at) return;
    const { group } = report.sectors[arrays.sector[entry]];
    if (!chains.has(sale)) chains.set(sale, { rate, entries: [], amount: 0 });
    chains.get(sale).entries.push(entry);
    chains.get(sale).amount += amount;
    for (const key of [`${rate.fossil} ${group}`, rate.fossil, group]) cells.set(key, (cells.get(key) ?? 0) + amount);
  });
  const groups = report.groups.filter((group) => cells.has(group.id));
  const rows = report.fossilFuels.filter((fuel) => cells.has(fuel)).map((fuel) =>
    [report.fuelNames[fuel], number(cells.get(fuel)), ...groups.map((group) => number(cells.get(`${fuel} ${group.id}`)))]);
  const traces = [...chains].sort((a, b) => b[1].amount - a[1].amount).slice(0, MOST_CHAINS).map(([sale, chain], at) => {
    const type = report.saleTypes[arrays.saleType[sale]];
    const sector = chain.entries.length === 1 && report.sectors[arrays.sector[chain.entries[0]]].name;
    const title = [report.fuelNames[chain.rate.fossil], type.site, type.category, sector].filter(Boolean).join(", ");
    return html("details", at || !close ? {} : { open: "" }, html("summary", {}, `${title}: ${tonnes(chain.amount)}`), chainTable(sale, chain, town, choice.year));
  });
  const figure = Number.isNaN(town.total) ? [town.status] : [html("strong", { id: "town-total" }, tonnes(town.total)), ` (${t("quantity")} ${town.status})`];
  panel.replaceChildren(
    html("div", { class: "title" }, html("h2", { tabindex: -1 }, town.name), html("span", { class: "screen" }, close ? button(t("Close"), close) : "")),
    html("p", { class: "aside" }, `${choiceText(choice)}: `, ...figure),
  );
  if (town.isDepot) panel.append(html("p", { class: "caveats" }, t("Sales per head are several times the state's, so some of this fuel is likely burnt elsewhere.")));
  if (!rows.length) return;
  if (close) panel.append(tableOf([["t CO2", "Total", ...groups.map((group) => group.name)], ...rows]), html("p", { class: "aside" }, t("Sectors are modelled, unless the data give them.")));
  panel.append(html("h3", {}, t("Where it comes from")), ...traces);
  if (chains.size > MOST_CHAINS) panel.append(html("p", { class: "aside" }, t("Shown: {count} of {total}.", { count: MOST_CHAINS, total: chains.size })));
}
