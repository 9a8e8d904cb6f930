// The payload, and its sums under a choice of year, sector and fuel.
import { byId, sum, t } from "dom";

const ARRAY_TYPES = { int16: Int16Array, int32: Int32Array, float64: Float64Array };

async function unpack() {
  const text = atob(byId("payload").textContent);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const buffer = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  let offset = 4 + new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(buffer.slice(4, offset)));
  const arrays = header.arrays.map(([name, type, length]) => [name, new ARRAY_TYPES[type](buffer.slice(offset, (offset += length * ARRAY_TYPES[type].BYTES_PER_ELEMENT)))]);
  return [header, Object.fromEntries(arrays)];
}

export const [report, arrays] = await unpack();
export const multiplier = (name, sale) => (arrays[name] ? arrays[name][sale] : 1);
export const sectorOf = (id) => report.sectors.find((sector) => sector.id === id);
export const groupName = (id) => report.groups.find((group) => group.id === id).name;
export const inSector = (sector, choice) => !choice || (report.groups.some((group) => group.id === choice) ? sector.group : sector.id) === choice;

// Call back with each sale and sector entry that is chosen and counts in the total, its rate, and its tonnes.
export function forEachTerm({ year, sector, fuel }, callback) {
  const rates = report.saleTypes.map((type) => !type.bunker && !type.process && report.rates[`${year} ${type.fuel}`]);
  const chosen = report.sectors.map((each) => each.id !== "non_energy" && inSector(each, sector));
  const at = report.years.indexOf(year);
  for (let sale = report.yearStarts[at]; sale < report.yearStarts[at + 1]; sale++) {
    const rate = rates[arrays.saleType[sale]];
    if (!rate || (fuel && rate.fossil !== fuel)) continue;
    const co2 = report.multipliers.reduce((product, name) => product * multiplier(name, sale), rate.fraction * rate.co2_t_per_unit);
    for (let entry = arrays.profileStart[arrays.profile[sale]]; entry < arrays.profileStart[arrays.profile[sale] + 1]; entry++) {
      if (chosen[arrays.sector[entry]]) callback(sale, entry, rate, co2 * arrays.share[entry]);
    }
  }
}

// NaN is no data, as for a town with only biofuels or other sectors.
export function townFigures(choice) {
  const count = report.towns.code.length;
  const [co2, bases, modelled] = [new Float64Array(count).fill(NaN), new Uint8Array(count), new Uint8Array(count)];
  let unplaced = NaN;
  forEachTerm(choice, (sale, entry, _, amount) => {
    const town = arrays.town[sale];
    if (town < 0) return (unplaced = (unplaced || 0) + amount);
    co2[town] = (co2[town] || 0) + amount;
    bases[town] |= report.saleTypes[arrays.saleType[sale]].basisBit;
    modelled[town] |= report.modelledMethods[arrays.method[entry]];
  });
  const depots = new Set(report.depots.filter(([year, , fuel]) => year === choice.year && (!choice.fuel || fuel === choice.fuel)).map(([, code]) => code));
  const towns = report.towns.code.map((code, at) => {
    const young = !bases[at] && report.towns.installed[at] > choice.year;
    const population = arrays.population[report.years.indexOf(choice.year) * count + at] || NaN;
    const marks = [young ? t("not yet existing") : report.statuses[bases[at]], choice.sector && modelled[at] && t("sector modelled"), depots.has(code) && t("possible depot")];
    return {
      at, code, young, population, isDepot: depots.has(code), name: report.towns.name[at], share: report.towns.share[at],
      total: co2[at], per_head: co2[at] / population, per_km2: co2[at] / (report.towns.area[at] || NaN), status: marks.filter(Boolean).join(", "),
    };
  });
  const ranked = towns.filter((town) => !Number.isNaN(town[choice.measure])).sort((a, b) => b[choice.measure] - a[choice.measure]);
  towns.forEach((town) => (town.rank = NaN));
  ranked.forEach((town, at) => (town.rank = at + 1));
  const known = [...co2, unplaced].filter((value) => !Number.isNaN(value));
  return { towns, ranked, unplaced, total: known.length ? sum(known) : NaN };
}

// Sum the region's totals by a key, under those parts of a choice that are given.
export function totalsBy(key, { year, sector, fuel }) {
  const sums = new Map();
  for (const row of report.totals) {
    if ((year && row.year !== year) || (fuel && row.fuel !== fuel) || !inSector(sectorOf(row.sector), sector)) continue;
    sums.set(key(row), (sums.get(key(row)) ?? 0) + row.co2_fossil_t);
  }
  return sums;
}

// Every heading of a filtered figure names the filters that it is under.
export function choiceText({ year, sector, fuel }) {
  const sectorName = sector && (report.groups.find((group) => group.id === sector) ?? sectorOf(sector)).name;
  return [year, sectorName, fuel && report.fuelNames[fuel]].filter(Boolean).join(" · ");
}
