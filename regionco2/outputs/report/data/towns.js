// The search, and the table of municipalities.
import { arrays, report } from "data";
import { button, byId, html, locale, number, percent, t, whole } from "dom";

const [TOWNS_PRINTED, MATCHES_OFFERED] = [100, 5];
const listing = { key: "rank", direction: 1, count: 15, towns: [], choose: null };
const hasPeople = arrays.population.some(Boolean);
const columns = [
  { key: "rank", title: t("Rank"), show: whole, rising: true },
  { key: "name", title: t("Municipality"), text: true, rising: true },
  { key: "total", title: "t CO2", show: number },
  hasPeople && { key: "population", title: t("Population"), show: whole },
  hasPeople && { key: "per_head", title: t("t CO2 per head"), show: number },
  { key: "per_km2", title: t("t CO2 per km²"), show: number },
  report.towns.share.some((share) => share < 1) && { key: "share", title: t("Share in the region"), show: percent },
  { key: "status", title: t("Basis of the quantity"), text: true, rising: true, show: String },
].filter(Boolean);

// Accents, case, spaces and punctuation do not matter.
const squashed = (text) => text.normalize("NFD").toLowerCase().replace(/[^a-z0-9]/g, "");
const spellings = report.towns.name.map((name, at) => [squashed(name.slice(0, -2)), squashed(name), String(report.towns.code[at])]);

// A whole name comes first, then those that start with the text, then those that hold it; the shortest first.
function matches() {
  const wanted = squashed(byId("search").value);
  const tests = [(text) => text === wanted, (text) => text.startsWith(wanted), (text) => text.includes(wanted)];
  const fits = spellings.map((texts) => tests.findIndex((test) => texts.some(test)));
  const found = listing.towns.filter((town) => fits[town.at] >= 0);
  return wanted ? found.sort((a, b) => fits[a.at] - fits[b.at] || a.name.length - b.name.length) : null;
}

// A town with no figure goes last in either direction.
function sorted(towns, { key, direction }) {
  const collator = new Intl.Collator(locale);
  const compare = (a, b) => (typeof a === "string" ? direction * collator.compare(a, b) : Number.isNaN(a) - Number.isNaN(b) || direction * (a - b) || 0);
  return [...towns].sort((a, b) => compare(a[key], b[key]));
}

export function buildTable(choose) {
  listing.choose = (town) => button(town.name, () => choose(town.at));
  const headers = columns.map(({ key, title, text, rising }) => html("th", { scope: "col", class: text ? "text" : "", "data-key": key }, button(title, () => {
    Object.assign(listing, { key, direction: listing.key === key ? -listing.direction : rising ? 1 : -1 });
    drawTable();
  })));
  byId("towns").tHead.append(html("tr", {}, ...headers));
  byId("search").oninput = () => drawTable();
  byId("search").onkeydown = (event) => event.key === "Enter" && matches()?.length && choose(matches()[0].at);
  byId("more").onclick = () => drawTable(listing.towns, (listing.count *= 5));
  addEventListener("beforeprint", () => drawTable(listing.towns, Math.max(listing.count, TOWNS_PRINTED), null));
  addEventListener("afterprint", () => drawTable());
}

export function drawTable(towns = listing.towns, count = listing.count, found = undefined) {
  listing.towns = towns;
  found = found === undefined ? matches() : found;
  byId("matches").replaceChildren(...(found?.length === 0 ? [t("No municipality of the region has that name.")] : (found ?? []).slice(0, MATCHES_OFFERED).map(listing.choose)));
  const rows = (found ?? sorted(towns, listing)).slice(0, count).map((town) =>
    html("tr", {}, ...columns.map((column) => html("td", { class: column.text ? "text" : "" }, column.show ? column.show(town[column.key]) : listing.choose(town)))));
  byId("towns").tBodies[0].replaceChildren(...rows);
  for (const header of byId("towns").tHead.rows[0].cells) {
    header.setAttribute("aria-sort", header.dataset.key !== listing.key || found ? "none" : listing.direction > 0 ? "ascending" : "descending");
  }
  byId("shown").textContent = t("Shown: {count} of {total}.", { count: whole(rows.length), total: whole((found ?? towns).length) });
  byId("more").hidden = rows.length === (found ?? towns).length;
}
