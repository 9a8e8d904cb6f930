// A figure with its title, legend and table, which can be saved whole. Marks carry their own styles for that.
import { button, digits, html, roundDown, svg, t, tableOf } from "dom";

export const INK = "#1f2933";
const FONT = { "font-family": "Arial, Helvetica, sans-serif", "font-size": 13, fill: INK };
export const HALO = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke", "stroke-linejoin": "round" };
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "13px Arial";
export const widthOf = (text) => ruler.measureText(text).width;
export const label = (x, y, text, more = {}) => svg("text", { x, y, ...FONT, ...more }, String(text));
export const keyEntry = ([colour, text]) => html("div", {}, html("span", { class: "swatch", style: `background:${colour}` }), text);

function download(address, name) {
  html("a", { href: address, download: name }).click();
}

function standalone({ title, unit, keys = [], note = "", picture, width, height }) {
  const lines = [...keys, ...(note ? [[null, note]] : [])];
  const [top, wide] = [66, Math.max(width, 1.25 * widthOf(title), ...lines.map(([, text]) => widthOf(text) + 26)) + 32];
  const high = top + height + 20 * lines.length + 24;
  const copy = picture.cloneNode(true);
  for (const [name, value] of Object.entries({ x: 16, y: top, width, height, style: "" })) copy.setAttribute(name, value);
  const legend = lines.flatMap(([colour, text], at) => {
    const y = top + height + 22 + 20 * at;
    return colour ? [svg("rect", { x: 16, y: y - 11, width: 18, height: 12, fill: colour, stroke: "#6b6257" }), label(40, y, text)] : [label(16, y, text)];
  });
  const heading = [label(16, 26, title, { "font-size": 15, "font-weight": 700 }), label(16, 47, `${document.querySelector("h1").textContent} · ${unit}`)];
  const whole = svg("svg", { width: wide, height: high, viewBox: `0 0 ${wide} ${high}` }, svg("rect", { width: wide, height: high, fill: "#fff" }), ...heading, copy, ...legend);
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(whole))}`;
}

async function asPng(address) {
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  const canvas = html("canvas", { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL();
}

export const saveButtons = (name, address) => [
  button(t("Save as PNG"), async () => download(await asPng(address()), `${name}.png`)),
  button(t("Save as SVG"), () => download(address(), `${name}.svg`)),
];
export const saveFigure = (name, describe) => saveButtons(name, () => standalone(describe()));

// `draw(width)` gives the height and the marks.
export function showFigure(figure, { title, unit, keys = [], note = "", table, draw }) {
  const width = Math.max(280, Math.min(figure.clientWidth, 900));
  const [height, marks] = draw(width);
  const picture = svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": title, style: `max-width:${width}px` }, ...marks);
  const values = html("details", { class: "values" }, html("summary", {}, t("Table")), tableOf(table));
  values.open = Boolean(figure.querySelector("details")?.open);
  figure.replaceChildren(
    html("figcaption", {}, title, " ", html("small", {}, unit)), picture, html("div", { class: "keys" }, ...keys.map(keyEntry)),
    html("p", { class: "aside" }, note),
    html("div", { class: "tools screen" }, ...saveFigure(figure.id, () => ({ title, unit, keys, note, picture, width, height })), values),
  );
}

// Each bar has a label, a start, an end, a colour and a text; and may have a `low`, a `high` and a `key`.
export function barMarks(bars, width) {
  const right = 10 + Math.max(0, ...bars.map((bar) => widthOf(bar.text)));
  const named = 10 + Math.max(0, ...bars.map((bar) => widthOf(bar.label)));
  const isNarrow = named > 0.4 * width;
  const [left, step] = isNarrow ? [0, 40] : [named, 26];
  const ends = bars.flatMap((bar) => [0, bar.start, bar.end, bar.high ?? 0]);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const x = (value) => left + ((width - left - right) * (value - least)) / (most - least || 1);
  const marks = bars.flatMap((bar, at) => {
    const y = (at + 1) * step - 22;
    return [
      label(0, isNarrow ? y - 4 : y + 13, bar.label),
      svg("rect", { x: x(Math.min(bar.start, bar.end)), y, width: Math.max(1, Math.abs(x(bar.end) - x(bar.start))), height: 18, fill: bar.colour }),
      ...(bar.high === undefined ? [] : [svg("path", { d: `M${x(bar.low)} ${y + 4}v10m0-5H${x(bar.high)}m0-5v10`, stroke: INK, fill: "none" })]),
      label(width, y + 13, bar.text, { "text-anchor": "end", "data-key": bar.key ?? "" }),
    ];
  });
  return [bars.length * step + 2, marks];
}

// `pixel` is the size of one in the map's units.
export function scaleBar(x, y, pixel, unitsPerKm) {
  const km = roundDown((110 * pixel) / unitsPerKm);
  const length = (km * unitsPerKm) / pixel;
  const bar = svg("path", { d: `M0-5V0H${length}v-5`, stroke: INK, "stroke-width": 1.5, fill: "none" });
  return svg("g", { class: "scale-bar", transform: `translate(${x} ${y}) scale(${pixel})` }, bar, label(length + 5, 0, `${digits(km, 1)} km`, HALO));
}

export function numberMark([x, y], pixel, rank) {
  const ring = svg("circle", { r: 8, fill: "#fff", stroke: INK });
  return svg("g", { transform: `translate(${x} ${y}) scale(${pixel})`, "pointer-events": "none" }, ring, label(0, 4, rank, { "text-anchor": "middle", "font-size": 11 }));
}
