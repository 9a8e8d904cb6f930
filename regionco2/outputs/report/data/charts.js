// The charts that follow the filters: bars, the flow from fuels to sectors, and the series.
import { choiceText, groupName, report, sectorOf, totalsBy } from "data";
import { byId, number, percent, roundDown, sum, svg, t, tonnes } from "dom";
import { HALO, INK, barMarks, label, showFigure, widthOf } from "figures";

const SECTOR_COLOUR = "#8b98a5";
const groupOf = (row) => sectorOf(row.sector).group;
const fuelOf = (row) => row.fuel;
const fuelName = (fuel) => report.fuelNames[fuel];
const largestFirst = (sums) => [...sums].sort((a, b) => b[1] - a[1]);
const titled = (title, choice) => [title, choiceText(choice)].filter(Boolean).join(", ");

function showBars(id, title, key, choice, nameOf, note) {
  const intervals = choice.sector || choice.fuel ? {} : report.intervals[choice.year];
  const bars = largestFirst(totalsBy(key, choice)).map(([id, end]) => {
    const [low, high] = intervals[id] ?? [];
    return { key: id, label: nameOf(id), start: 0, end, low, high, colour: report.fuelColours[id] ?? SECTOR_COLOUR, text: tonnes(end) };
  });
  const table = [["", "t CO2", t("Low"), t("High")], ...bars.map((bar) => [bar.label, ...[bar.end, bar.low, bar.high].map(number)])];
  note = !bars.length ? t("no data") : bars[0].high === undefined ? "" : note;
  showFigure(byId(id), { title: titled(title, choice), unit: "t CO2", note, table, draw: (width) => barMarks(bars, width) });
}

function showFlow(choice) {
  const links = new Map([...totalsBy((row) => `${row.fuel} ${groupOf(row)}`, choice)].filter(([, value]) => value > 0));
  const [fuels, groups] = [0, 1].map((side) => {
    const sums = new Map();
    links.forEach((value, key) => sums.set(key.split(" ")[side], (sums.get(key.split(" ")[side]) ?? 0) + value));
    return largestFirst(sums);
  });
  const [band, gap, node, most] = [210, 22, 12, Math.max(fuels.length, groups.length)];
  const scale = band / sum([...links.values()]);
  const tops = (nodes) => {
    let y = (gap * (most - nodes.length + 1)) / 2;
    return new Map(nodes.map(([key, value]) => [key, (y += value * scale + gap) - value * scale - gap]));
  };
  const draw = (width) => {
    const [left, right] = [tops(fuels), tops(groups)];
    const nodes = (sums, top, x, nameOf) => sums.flatMap(([key, value]) => [
      svg("rect", { x, y: top.get(key), width: node, height: Math.max(1, value * scale), fill: report.fuelColours[key] ?? SECTOR_COLOUR }),
      label(x ? x - 6 : node + 6, top.get(key) + (value * scale) / 2 + 4, `${nameOf(key)} ${width > 500 ? percent((value * scale) / band) : ""}`, { ...HALO, "text-anchor": x ? "end" : "start" }),
    ]);
    const ends = [...nodes(fuels, left, 0, fuelName), ...nodes(groups, right, width - node, groupName)];
    const ribbons = fuels.flatMap(([fuel]) => groups.filter(([group]) => links.has(`${fuel} ${group}`)).map(([group]) => {
      const [from, to, thick, middle, end] = [left.get(fuel), right.get(group), links.get(`${fuel} ${group}`) * scale, width / 2, width - node];
      left.set(fuel, from + thick);
      right.set(group, to + thick);
      const d = `M${node} ${from}C${middle} ${from} ${middle} ${to} ${end} ${to}v${thick}C${middle} ${to + thick} ${middle} ${from + thick} ${node} ${from + thick}z`;
      return svg("path", { d, fill: report.fuelColours[fuel], opacity: 0.42 });
    }));
    return [most ? band + gap * most : 1, [...ribbons, ...ends]];
  };
  const rows = fuels.map(([fuel]) => [fuelName(fuel), ...groups.map(([group]) => number(links.get(`${fuel} ${group}`)))]);
  const table = [["t CO2", ...groups.map(([group]) => groupName(group))], ...rows];
  showFigure(byId("flow"), { title: titled(t("From fuel to sector"), choice), unit: t("share of fossil CO2"), table, draw });
}

function showSeries({ year: chosen, ...choice }) {
  const { years, trend } = report;
  const [cells, byFuel, byYear] = [(row) => `${row.year} ${row.fuel}`, fuelOf, (row) => row.year].map((key) => totalsBy(key, choice));
  const inTrend = (fuel) => trend.fuels.includes(fuel);
  const fuels = report.fossilFuels.filter((fuel) => byFuel.has(fuel)).sort((a, b) => inTrend(b) - inTrend(a));
  const colour = (fuel) => report.fuelColours[fuel] + (inTrend(fuel) ? "" : "66");
  const value = (year, fuel) => Math.max(0, cells.get(`${year} ${fuel}`) ?? 0);
  const highest = Math.max(...years.map((year) => sum(fuels.map((fuel) => value(year, fuel))))) || 1;
  const [divisor, unit] = highest >= 1e6 ? [1000, "Gg CO2"] : [1, "t CO2"];
  const shown = (amount) => number(amount / divisor);
  const draw = (width) => {
    const [height, top, bottom, left] = [300, 36, 274, widthOf(shown(highest)) + 12];
    const slot = (width - left) / (years.at(-1) - years[0] + 1);
    const x = (year) => left + (year - years[0]) * slot;
    const y = (amount) => bottom - ((bottom - top) * amount) / highest;
    const marks = [];
    for (let tick = 0, step = roundDown(highest / 3); tick <= highest; tick += step) {
      marks.push(svg("path", { d: `M${left} ${y(tick)}H${width}`, stroke: "#d9dde2" }), label(left - 6, y(tick) + 4, shown(tick), { "text-anchor": "end" }));
    }
    const labelEvery = [1, 2, 5, 10, 50].find((count) => count * slot >= widthOf(shown(highest)) + 4 && count * slot >= 38) ?? 100;
    for (const year of years) {
      let stacked = 0;
      for (const fuel of fuels.filter((id) => value(year, id))) {
        const box = { x: x(year) + slot * 0.14, width: slot * 0.72, y: y((stacked += value(year, fuel))), height: bottom - y(value(year, fuel)) };
        marks.push(svg("rect", { ...box, fill: colour(fuel) }, svg("title", {}, `${fuelName(fuel)}, ${year}: ${tonnes(value(year, fuel))}`)));
      }
      if (year % labelEvery) continue;
      const style = { "text-anchor": "middle", "font-weight": year === chosen ? 700 : 400 };
      marks.push(label(x(year) + slot / 2, height - 8, year, style), label(x(year) + slot / 2, y(stacked) - 5, shown(byYear.get(year)), { ...style, ...HALO }));
    }
    for (const year of trend.breaks) {
      marks.push(svg("path", { d: `M${x(year)} 18V${bottom}`, stroke: INK, "stroke-dasharray": "4 3" }), label(x(year), 13, t("break"), { "text-anchor": "middle" }));
    }
    return [height, marks];
  };
  const rows = years.map((year) => [String(year), shown(byYear.get(year)), ...fuels.map((fuel) => shown(cells.get(`${year} ${fuel}`)))]);
  const [keys, table] = [fuels.map((fuel) => [colour(fuel), fuelName(fuel)]), [[unit, "Total", ...fuels.map(fuelName)], ...rows]];
  showFigure(byId("series"), { title: titled(t("Over time"), choice), unit, keys, table, note: fuels.length ? "" : t("no data"), draw: fuels.length ? draw : () => [1, []] });
}

export function drawCharts(choice) {
  showBars("by-sector", t("By sector"), groupOf, { ...choice, sector: "" }, groupName, t("Lines: the 95% interval, with the spread between models."));
  showBars("by-fuel", t("By fuel"), fuelOf, { ...choice, fuel: "" }, fuelName, t("Lines: the 95% interval."));
  showFlow(choice);
  if (byId("series")) showSeries(choice);
}
