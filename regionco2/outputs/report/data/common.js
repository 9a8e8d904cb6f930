// Elements, words and numbers. Text is only ever set as text, never as markup.
let D; // The payload's header.
let A; // Its arrays.
const state = { year: 0, sector: "", fuel: "", measure: "total", town: -1 };
const byId = (id) => document.getElementById(id);
const sum = (values) => values.reduce((a, b) => a + b, 0);
// Okabe and Ito's palette, then Tol's: they read with any colour vision.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#332288", "#999933", "#882255"];
// The usual fuels have one colour in every report; the others take what is left.
const USUAL_FUELS = ["diesel_oil", "motor_gasoline", "lpg", "fuel_oil", "jet_kerosene", "natural_gas"];
function fuelColour(fuel) {
  if (USUAL_FUELS.includes(fuel)) return COLOURS[USUAL_FUELS.indexOf(fuel)];
  const spare = COLOURS.filter((_, at) => !D.fossilFuels.includes(USUAL_FUELS[at]));
  return spare.at(-1 - (D.fossilFuels.filter((id) => !USUAL_FUELS.includes(id)).indexOf(fuel) % spare.length));
}

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

function t(text, values = {}) {
  return (D.words[text] ?? text).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

const formats = {};
function format(value, key, options) {
  if (value === null || !Number.isFinite(value)) return "–";
  return (formats[key] ??= new Intl.NumberFormat(D.locale, options)).format(value + 0);
}
const digits = (value, count) => format(value, count, { maximumSignificantDigits: count });
// Whole numbers from 1,000 up, and three digits below.
const number = (value) => (Math.abs(value) >= 1000 ? format(value, "whole", { maximumFractionDigits: 0 }) : digits(value, 3));
const percent = (value) => format(value, "percent", { style: "percent", maximumFractionDigits: 1 });
const tonnes = (value) => (Number.isNaN(value) ? t("no data") : `${number(value)} t`);

const keyEntry = (background, text) => html("div", {}, html("span", { class: "swatch", style: `background:${background}` }), text);

function tableOf(header, rows, textColumns = [0]) {
  const cells = (tag, row) => html("tr", {}, ...row.map((cell, at) => html(tag, textColumns.includes(at) ? { class: "text" } : {}, cell)));
  const body = html("tbody", {}, ...rows.map((row) => cells("td", row)));
  return html("div", { class: "scroll", tabindex: 0 }, html("table", {}, html("thead", {}, cells("th", header)), body));
}
