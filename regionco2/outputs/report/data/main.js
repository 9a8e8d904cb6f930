// The filters, and what is redrawn when they change.
function selectionText() {
  return [state.year, ...["sector", "fuel"].map((id) => byId(id).selectedOptions[0].text.trim())].join(" · ");
}

function sectorOptions() {
  const used = new Set(D.totals.map((row) => row.sector));
  return D.groups.flatMap((group) => {
    const members = D.sectors.filter((sector) => sector.group === group.id && used.has(sector.id));
    const finer = members.length > 1 ? members.filter((sector) => sector.id !== group.id) : [];
    return members.length ? [[group.id, group.name], ...finer.map((sector) => [sector.id, `\u2003${sector.name}`])] : [];
  });
}

function buildFilters() {
  const options = {
    year: D.years.map((year) => [year, year]),
    sector: [["", t("All sectors")], ...sectorOptions()],
    fuel: [["", t("All fossil fuels")], ...D.fossilFuels.map((fuel) => [fuel, D.fuelNames[fuel]])],
    measure: [["total", "Total"], ...(A.population.some(Boolean) ? [["per_head", t("Per head")]] : []), ["per_km2", t("Per km²")]],
  };
  for (const [id, choices] of Object.entries(options)) {
    byId(id).append(...choices.map(([value, text]) => html("option", { value }, String(text))));
    byId(id).value = state[id];
    byId(id).onchange = () => {
      state[id] = id === "year" ? Number(byId(id).value) : byId(id).value;
      draw();
    };
  }
}

function chooseTown(at) {
  state.town = at;
  draw();
  byId("detail").focus({ preventScroll: true });
  byId("detail").scrollIntoView({ block: "nearest" });
}

function draw() {
  const { towns, total, unplaced } = townFigures();
  byId("selection").textContent = selectionText();
  document.querySelectorAll(".chosen-year").forEach((label) => (label.textContent = state.year));
  byId("selected-total").textContent = tonnes(total);
  byId("unplaced").textContent = unplaced ? t("{value} t have no municipality and are not drawn.", { value: number(unplaced) }) : "";
  drawMap(towns);
  drawDetail(towns[state.town]);
  drawCharts();
  drawTable(towns);
}

loadPayload().then(() => {
  state.year = D.lastYear;
  state.town = D.towns.code.length === 1 ? 0 : -1;
  byId("explore").hidden = false;
  buildFilters();
  buildMap();
  buildTable();
  draw();
  addEventListener("resize", () => {
    drawCharts();
    applyView();
  });
  addEventListener("beforeprint", () => {
    document.querySelectorAll("details.warning, details.note").forEach((details) => (details.open = true));
    listing.count = Math.max(listing.count, TOWNS_PRINTED);
    drawTable();
  });
});
