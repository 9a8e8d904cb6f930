// Elements, words and numbers. Text is only ever set as text, never as markup.
export const byId = (id) => document.getElementById(id);
export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const locale = document.documentElement.lang === "en" ? "en-GB" : "pt-BR";
const words = JSON.parse(byId("words").textContent);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
export const button = (text, onclick) => Object.assign(html("button", { type: "button" }, text), { onclick });

export function t(text, values = {}) {
  return (words[text] ?? text).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

const formats = {};
function format(value, key, options) {
  if (value === null || !Number.isFinite(value)) return "–";
  return (formats[key] ??= new Intl.NumberFormat(locale, options)).format(value + 0);
}
export const digits = (value, count) => format(value, count, { maximumSignificantDigits: count });
export const whole = (value) => format(value, "whole", { maximumFractionDigits: 0 });
export const number = (value) => (Math.abs(value) >= 1000 ? whole(value) : digits(value, 3));
export const tonnes = (value) => (Number.isNaN(value) ? t("no data") : `${number(value)} t`);
export function percent(value) {
  const shown = (fraction) => format(fraction, "percent", { style: "percent", maximumFractionDigits: 1 });
  return value > 0 && value < 0.0005 ? `< ${shown(0.001)}` : shown(value);
}

// The largest of 1, 2 and 5 times a power of ten that fits.
export function roundDown(value) {
  const magnitude = 10 ** Math.floor(Math.log10(value));
  return magnitude * [5, 2, 1].find((step) => step * magnitude <= value * 1.000001);
}

export function tableOf([header, ...rows]) {
  const cells = (tag, row) => html("tr", {}, ...row.map((cell, at) => html(tag, at ? {} : { class: "text" }, cell)));
  const body = html("tbody", {}, ...rows.map((row) => cells("td", row)));
  return html("div", { class: "scroll", tabindex: 0 }, html("table", {}, html("thead", {}, cells("th", header)), body));
}
