// Draw the figures whose values the program wrote into the page.
import { html, svg, t } from "dom";
import { INK, barMarks, numberMark, saveButtons, scaleBar, showFigure } from "figures";

function showBars(figure, { title, unit, bars }) {
  const rows = bars.map(([label, start, end, colour, text]) => ({ label, start, end, colour, text }));
  showFigure(figure, { title, unit, table: [["", unit], ...rows.map((bar) => [bar.label, bar.text])], draw: (width) => barMarks(rows, width) });
}

function showNeighbours(figure, { title, unit, size, unitsPerKm, towns }) {
  const draw = (width) => {
    const pixel = Math.max(size[0] / (width - 8), size[1] / 380);
    const shape = (town, more) => svg("path", { d: town.path, fill: town.colour, stroke: "#6b6257", "stroke-width": 0.7 * pixel, ...more }, svg("title", {}, town.name));
    const marks = [
      ...towns.map((town) => shape(town)), shape(towns[0], { fill: "none", stroke: INK, "stroke-width": 3 * pixel }),
      ...towns.map((town, at) => numberMark(town.spot, pixel, at + 1)), scaleBar(0, size[1] + 22 * pixel, pixel, unitsPerKm),
    ];
    return [size[1] / pixel + 34, [svg("g", { transform: `translate(4 4) scale(${1 / pixel})` }, ...marks)]];
  };
  const named = towns.map((town, at) => [town.colour, `${at + 1}. ${town.name}: ${town.text}`]);
  showFigure(figure, { title, unit, keys: named, table: [[t("Municipality"), unit], ...towns.map((town) => [town.name, town.text])], draw });
}

export function drawWritten() {
  for (const figure of document.querySelectorAll("figure[data-bars]")) showBars(figure, JSON.parse(figure.dataset.bars));
  for (const figure of document.querySelectorAll("figure[data-neighbours]")) showNeighbours(figure, JSON.parse(figure.dataset.neighbours));
}

for (const figure of document.querySelectorAll("figure[data-picture]")) {
  figure.append(html("div", { class: "tools screen" }, ...saveButtons(figure.id, () => figure.firstChild.src)));
}
drawWritten();
addEventListener("resize", drawWritten);

let opened = [];
addEventListener("beforeprint", () => {
  opened = [...document.querySelectorAll("details:not([open]):not(.values)")];
  opened.forEach((details) => (details.open = true));
});
addEventListener("afterprint", () => opened.forEach((details) => (details.open = false)));
