// One municipality: its breakdown, and the chain behind each of its figures.
const SALE_STEPS = { unit_factor: "unit", remainder_share: "remainder", spread_share: "spread", portion: "portion", category_share: "category", region_share: "region_share" };
const MOST_CHAINS = 60;

function chainTable(sale, part, entries) {
  const saleType = D.saleTypes[A.saleType[sale]];
  const f = part.factors;
  const rows = A.last_row[sale] > A.row[sale] ? `${A.row[sale]}…${A.last_row[sale]}` : A.row[sale];
  const sources = { spread_share: saleType.weight, category_share: saleType.category_source, portion: saleType.adjustment || t("the international share") };
  const steps = [
    ...Object.entries(SALE_STEPS).filter(([name]) => multiplier(name, sale) !== 1).map(([name, step]) => [step, multiplier(name, sale), saleType.unit, sources[name]]),
    ...(part.blend ? [["blend", part.share, saleType.unit, part.blend.source]] : []),
    ["allocation", sum(entries.map((entry) => A.share[entry])), saleType.unit, [...new Set(entries.map((entry) => D.methods[A.method[entry]]))].join("; ")],
    ["energy", f.energy_tj_per_unit, "TJ", f.energy_source],
    ["carbon", f.carbon_tc_per_tj, "t C", f.carbon_source],
    ...(f.stored_fraction ? [["not_stored", 1 - f.stored_fraction, "t C"]] : []),
    ["oxidised", f.oxidised_fraction, "t C", f.oxidised_source],
    ["co2", CO2_PER_CARBON, "t CO2", "44/12"],
  ];
  let running = multiplier("given_quantity", sale);
  const named = (step, source) => html("span", {}, D.steps[step], html("small", {}, source ?? ""));
  const first = [named("input", t("{file}, row {rows}", { file: saleType.source, rows })), "", `${digits(running, 12)} ${saleType.given_unit}`];
  const rest = steps.map(([step, factor, unit, source]) => [named(step, source), `× ${digits(factor, 6)}`, `${digits((running *= factor), Math.max(7, Math.ceil(Math.log10(Math.abs(running) || 1))))} ${unit}`]);
  return tableOf([t("Step"), t("Factor"), t("Result")], [first, ...rest]);
}

function drawDetail(town) {
  const panel = byId("detail");
  panel.hidden = !town;
  if (!town) return;
  const chains = new Map();
  const cells = new Map();
  forEachTerm((sale, part, entry, amount) => {
    const sector = D.sectors[A.sector[entry]];
    if (A.town[sale] !== town.at || part.factors.biogenic || !inSector(sector, state.sector)) return;
    if (!chains.has(sale)) chains.set(sale, { part, entries: [], amount: 0 });
    chains.get(sale).entries.push(entry);
    chains.get(sale).amount += amount;
    for (const key of [`${part.fuel} ${sector.group}`, part.fuel, sector.group]) cells.set(key, (cells.get(key) ?? 0) + amount);
  });
  const groups = D.groups.filter((group) => cells.has(group.id));
  const rows = D.fossilFuels.filter((fuel) => cells.has(fuel)).map((fuel) =>
    [D.fuelNames[fuel], ...groups.map((group) => number(cells.get(`${fuel} ${group.id}`) ?? NaN)), number(cells.get(fuel))]);
  const traces = [...chains].sort((a, b) => b[1].amount - a[1].amount).slice(0, MOST_CHAINS).map(([sale, chain], at) => {
    const sector = chain.entries.length === 1 && D.sectors[A.sector[chain.entries[0]]].name;
    const title = [D.fuelNames[chain.part.fuel], D.saleTypes[A.saleType[sale]].category, sector].filter(Boolean).join(", ");
    return html("details", at ? {} : { open: "" }, html("summary", {}, `${title}: ${tonnes(chain.amount)}`), chainTable(sale, chain.part, chain.entries));
  });
  const figure = Number.isNaN(town.total) ? [town.status] : [html("strong", { id: "town-total" }, tonnes(town.total)), ` (${town.status})`];
  panel.replaceChildren(html("h2", {}, town.name), html("p", { class: "aside" }, `${selectionText()}: `, ...figure));
  if (!rows.length) return;
  panel.append(tableOf(["t CO2", ...groups.map((group) => group.name), "Total"], rows), html("h3", {}, t("Where it comes from")), ...traces);
  if (chains.size > MOST_CHAINS) panel.append(html("p", { class: "aside" }, t("The largest are shown; regionco2 explain gives them all.")));
}
