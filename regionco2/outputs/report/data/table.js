// The table of municipalities: search, sort, and more rows on demand.
const listing = { key: "total", direction: -1, count: 15, towns: [] };
const TOWNS_PRINTED = 100;
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A town with no figure goes last in either direction.
function sorted(towns, key, direction) {
  const collator = new Intl.Collator(D.locale);
  const compare = (a, b) => typeof a === "string" ? direction * collator.compare(a, b) : Number.isNaN(a) - Number.isNaN(b) || direction * (a - b) || 0;
  return [...towns].sort((a, b) => compare(a[key], b[key]));
}

function tableColumns() {
  return [
    { key: "name", title: t("Municipality"), text: true },
    { key: "total", title: "t CO2", show: number },
    A.population.some(Boolean) && { key: "per_head", title: t("t CO2 per head"), show: number },
    { key: "per_km2", title: t("t CO2 per km²"), show: number },
    D.towns.share.some((share) => share < 1) && { key: "share", title: t("Share in the region"), show: percent },
    { key: "status", title: t("Basis"), text: true, show: String },
  ].filter(Boolean);
}

function buildTable() {
  const headers = tableColumns().map((column) => {
    const button = html("button", { type: "button" }, column.title);
    button.onclick = () => {
      listing.direction = listing.key === column.key ? -listing.direction : column.text ? 1 : -1;
      listing.key = column.key;
      drawTable();
    };
    return html("th", { scope: "col", class: column.text ? "text" : "", "data-key": column.key }, button);
  });
  byId("towns").tHead.append(html("tr", {}, ...headers));
  byId("search").oninput = () => drawTable();
  byId("more").onclick = () => {
    listing.count *= 5;
    drawTable();
  };
}

function drawTable(towns = listing.towns) {
  listing.towns = towns;
  const wanted = folded(byId("search").value.trim());
  const found = wanted ? towns.filter((town) => folded(`${town.name} ${town.code}`).includes(wanted)) : towns;
  const columns = tableColumns();
  const rows = sorted(found, listing.key, listing.direction).slice(0, listing.count).map((town) => {
    const button = html("button", { type: "button" }, town.name);
    button.onclick = () => chooseTown(town.at);
    return html("tr", {}, ...columns.map((column) => html("td", { class: column.text ? "text" : "" }, column.show ? column.show(town[column.key]) : button)));
  });
  byId("towns").tBodies[0].replaceChildren(...rows);
  for (const header of byId("towns").tHead.rows[0].cells) {
    header.setAttribute("aria-sort", header.dataset.key !== listing.key ? "none" : listing.direction > 0 ? "ascending" : "descending");
  }
  byId("shown").textContent = t("Shown: {count} of {total}.", { count: number(rows.length), total: number(found.length) });
  byId("more").hidden = rows.length === found.length;
}
