// Bars, the flow from fuels to sectors, and the series.
const SECTOR_COLOUR = "#8b98a5";
const groupOf = (row) => sectorOf(row.sector).group;
const groupName = (id) => D.groups.find((group) => group.id === id).name;
const largestFirst = (sums) => [...sums].sort((a, b) => b[1] - a[1]);

function drawBars(id, sums, nameOf, colourOf, withIntervals) {
  const interval = (key) => (withIntervals ? D.intervals[state.year][key] : null);
  const rows = largestFirst(sums);
  const longest = Math.max(...rows.map(([key, value]) => interval(key)?.[1] ?? value)) || 1;
  const width = (value) => `${(100 * Math.max(0, value)) / longest}%`;
  const cells = rows.flatMap(([key, value]) => {
    const track = html("div", { class: "track" }, html("div", { class: "bar", style: `width:${width(value)};background:${colourOf(key)}` }));
    const row = [html("span", {}, nameOf(key)), track, html("span", { class: "value", "data-key": key }, tonnes(value))];
    if (!interval(key)) return row;
    const [low, high] = interval(key);
    track.append(html("div", { class: "whisker", style: `left:${width(low)};width:${width(high - low)}` }));
    return [...row, html("small", { class: "range" }, `${number(low)} – ${tonnes(high)}`)];
  });
  const note = !rows.length ? t("no data") : withIntervals ? t("Lines and small figures show the 95% interval.") : "";
  byId(id).replaceChildren(...cells, html("p", { class: "aside" }, note));
}

function sized(id, height) {
  const width = Math.max(300, byId(id).parentElement.clientWidth);
  byId(id).setAttribute("viewBox", `0 0 ${width} ${height}`);
  return width;
}

function drawFlow() {
  const test = (row) => ofYear(row) && ofFuel(row) && ofSector(row) && row.co2_fossil_t > 0;
  const [fuels, groups] = [(row) => row.fuel, groupOf].map((key) => largestFirst(totalsBy(key, test)));
  const links = totalsBy((row) => `${row.fuel} ${groupOf(row)}`, test);
  const [band, gap, node] = [210, 22, 12];
  const most = Math.max(fuels.length, groups.length);
  const width = sized("flow", most ? band + gap * most : 0);
  const scale = band / sum(fuels.map(([, value]) => value));
  const tops = (nodes) => {
    let y = (gap * (most - nodes.length + 1)) / 2;
    return new Map(nodes.map(([key, value]) => [key, (y += value * scale + gap) - value * scale - gap]));
  };
  const [left, right] = [tops(fuels), tops(groups)];
  const drawNodes = (nodes, top, x, nameOf, colourOf) => nodes.flatMap(([key, value]) => [
    svg("rect", { x, y: top.get(key), width: node, height: Math.max(1, value * scale), fill: colourOf(key) }),
    svg("text", { x: x ? x - 6 : node + 6, y: top.get(key) + (value * scale) / 2 + 4, "text-anchor": x ? "end" : "start" },
      `${nameOf(key)} ${width > 500 ? percent((value * scale) / band) : ""}`),
  ]);
  const nodes = [...drawNodes(fuels, left, 0, (fuel) => D.fuelNames[fuel], fuelColour), ...drawNodes(groups, right, width - node, groupName, () => SECTOR_COLOUR)];
  const ribbons = fuels.flatMap(([fuel]) => groups.filter(([group]) => links.has(`${fuel} ${group}`)).map(([group]) => {
    const value = links.get(`${fuel} ${group}`);
    const [from, to, thick, middle, end] = [left.get(fuel), right.get(group), value * scale, width / 2, width - node];
    left.set(fuel, from + thick);
    right.set(group, to + thick);
    const d = `M${node} ${from}C${middle} ${from} ${middle} ${to} ${end} ${to}v${thick}C${middle} ${to + thick} ${middle} ${from + thick} ${node} ${from + thick}z`;
    return svg("path", { d, fill: fuelColour(fuel), opacity: 0.42 }, svg("title", {}, `${D.fuelNames[fuel]} → ${groupName(group)}: ${tonnes(value)}`));
  }));
  byId("flow").replaceChildren(...ribbons, ...nodes);
}

function drawSeries() {
  const test = (row) => ofFuel(row) && ofSector(row);
  const cells = totalsBy((row) => `${row.year} ${row.fuel}`, test);
  const present = totalsBy((row) => row.fuel, test);
  const inTrend = (fuel) => D.trend.fuels.includes(fuel);
  const fuels = D.fossilFuels.filter((fuel) => present.has(fuel)).sort((a, b) => inTrend(b) - inTrend(a));
  const value = (year, fuel) => Math.max(0, cells.get(`${year} ${fuel}`) ?? 0);
  const highest = Math.max(...D.years.map((year) => sum(fuels.map((fuel) => value(year, fuel))))) || 1;
  const [divisor, unit] = highest >= 1e6 ? [1000, "Gg CO2"] : [1, "t CO2"];
  const [height, top, bottom, left] = [300, 30, 274, 62];
  const width = sized("series", height);
  const span = D.years.at(-1) - D.years[0] + 1;
  const slot = (width - left) / span;
  const x = (year) => left + (year - D.years[0]) * slot;
  const y = (amount) => bottom - ((bottom - top) * amount) / highest;
  const marks = [svg("text", { x: 0, y: 13 }, unit)];
  for (let tick = 0, step = roundDown(highest / 3); tick <= highest; tick += step) {
    marks.push(svg("path", { d: `M${left} ${y(tick)}H${width}`, stroke: "#d9dde2" }), svg("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, number(tick / divisor)));
  }
  const labelEvery = [1, 2, 5, 10, 50].find((years) => years * slot >= 42) ?? 100;
  for (const year of D.years) {
    let stacked = 0;
    for (const fuel of fuels.filter((id) => value(year, id))) {
      const box = { x: x(year) + slot * 0.14, width: slot * 0.72, y: y((stacked += value(year, fuel))), height: bottom - y(value(year, fuel)) };
      marks.push(svg("rect", { ...box, fill: fuelColour(fuel), opacity: inTrend(fuel) ? 1 : 0.35 }, svg("title", {}, `${D.fuelNames[fuel]}, ${year}: ${tonnes(value(year, fuel))}`)));
    }
    if (year % labelEvery === 0) marks.push(svg("text", { x: x(year) + slot / 2, y: height - 8, "text-anchor": "middle", "font-weight": year === state.year ? 700 : 400 }, String(year)));
  }
  for (const year of D.trend.breaks) {
    marks.push(svg("path", { d: `M${x(year)} 18V${bottom}`, stroke: "#1f2933", "stroke-dasharray": "4 3" }), svg("text", { x: x(year), y: 13, "text-anchor": "middle" }, t("break")));
  }
  byId("series").replaceChildren(...marks);
  byId("series-legend").replaceChildren(...fuels.map((fuel) => keyEntry(fuelColour(fuel) + (inTrend(fuel) ? "" : "59"), D.fuelNames[fuel])));
}

function drawCharts() {
  drawBars("by-sector", totalsBy(groupOf, (row) => ofYear(row) && ofFuel(row)), groupName, () => SECTOR_COLOUR, !state.fuel);
  drawBars("by-fuel", totalsBy((row) => row.fuel, (row) => ofYear(row) && ofSector(row)), (fuel) => D.fuelNames[fuel], fuelColour, !state.sector);
  drawFlow();
  if (byId("series")) drawSeries();
}
