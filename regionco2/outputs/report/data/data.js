// Unpack the trace and multiply it out, as the program does.
const ARRAY_TYPES = { int16: Int16Array, int32: Int32Array, float64: Float64Array };
const CO2_PER_CARBON = 44 / 12;

async function loadPayload() {
  const text = atob(byId("payload").textContent);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer();
  let offset = 4 + new DataView(buffer).getUint32(0, true);
  D = JSON.parse(new TextDecoder().decode(buffer.slice(4, offset)));
  A = {};
  for (const [name, type, length] of D.arrays) {
    A[name] = new ARRAY_TYPES[type](buffer.slice(offset, (offset += length * ARRAY_TYPES[type].BYTES_PER_ELEMENT)));
  }
}

const multiplier = (name, sale) => (A[name] ? A[name][sale] : 1);
const inSector = (sector, choice) => !choice || (D.groups.some((group) => group.id === choice) ? sector.group : sector.id) === choice;
const sectorOf = (id) => D.sectors.find((sector) => sector.id === id);

// The pure fuels in a type of sale that count in scope 1, each with its share and its tonnes of fossil CO2 per unit.
function burntParts(saleType, year) {
  const blend = D.blends[`${year} ${saleType.fuel}`];
  const parts = blend ? [[blend.parts[0], 1 - blend.bio], [blend.parts[1], blend.bio]] : [[saleType.fuel, 1]];
  return parts.flatMap(([fuel, share]) => {
    const f = D.factors[`${year} ${fuel}`];
    if (!f || !f.burnt || saleType.bunker || saleType.process || share === 0) return [];
    const perUnit = f.energy_tj_per_unit * f.carbon_tc_per_tj * (1 - f.stored_fraction) * f.oxidised_fraction * CO2_PER_CARBON;
    return [{ fuel, share, blend, factors: f, perUnit: f.biogenic ? 0 : perUnit }];
  });
}

// Call back with each sale, pure fuel and sector entry of the chosen year and fuel.
function forEachTerm(callback) {
  const at = D.years.indexOf(state.year);
  const parts = D.saleTypes.map((saleType) => burntParts(saleType, state.year).filter((part) => !state.fuel || part.fuel === state.fuel));
  for (let sale = D.yearStarts[at]; sale < D.yearStarts[at + 1]; sale++) {
    const sold = D.multipliers.reduce((product, name) => product * multiplier(name, sale), 1);
    for (const part of parts[A.saleType[sale]]) {
      for (let entry = A.profileStart[A.profile[sale]]; entry < A.profileStart[A.profile[sale] + 1]; entry++) {
        if (D.sectors[A.sector[entry]].id !== "non_energy") callback(sale, part, entry, sold * part.share * A.share[entry] * part.perUnit);
      }
    }
  }
}

// Each town's figures under the filters. NaN is no data, as for a town with only biofuels or other sectors.
function townFigures() {
  const count = D.towns.code.length;
  const co2 = new Float64Array(count).fill(NaN);
  const bases = new Uint8Array(count);
  const chosen = D.sectors.map((sector) => inSector(sector, state.sector));
  let unplaced = NaN;
  forEachTerm((sale, part, entry, amount) => {
    const town = A.town[sale];
    if (!chosen[A.sector[entry]] || part.factors.biogenic) return;
    if (town < 0) unplaced = (unplaced || 0) + amount;
    else {
      co2[town] = (co2[town] || 0) + amount;
      bases[town] |= D.saleTypes[A.saleType[sale]].modelled ? 2 : 1;
    }
  });
  const statuses = [t("no data"), t("reported"), t("downscaled"), t("partly downscaled")];
  const firstPerson = D.years.indexOf(state.year) * count;
  const towns = D.towns.code.map((code, at) => {
    const young = !bases[at] && D.towns.installed[at] > state.year;
    return {
      at, code, young,
      name: D.towns.name[at],
      share: D.towns.share[at],
      total: co2[at],
      per_head: co2[at] / (A.population[firstPerson + at] || NaN),
      per_km2: co2[at] / (D.towns.area[at] || NaN),
      status: young ? t("not yet existing") : statuses[bases[at]],
    };
  });
  const known = [...co2, unplaced].filter((value) => !Number.isNaN(value));
  return { towns, unplaced, total: known.length ? sum(known) : NaN };
}

// Sum the region's totals by a key, keeping the rows that pass a test.
function totalsBy(key, test) {
  const sums = new Map();
  for (const row of D.totals.filter(test)) sums.set(key(row), (sums.get(key(row)) ?? 0) + row.co2_fossil_t);
  return sums;
}
const ofYear = (row) => row.year === state.year;
const ofFuel = (row) => !state.fuel || row.fuel === state.fuel;
const ofSector = (row) => inSector(sectorOf(row.sector), state.sector);
