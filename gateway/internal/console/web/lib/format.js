// Numbers and times as people read them.
import { now } from "./api.js";
import { h } from "./dom.js";

export function number(n) {
  return n.toLocaleString("en-US");
}

export function count(n, one, many = `${one}s`) {
  return `${number(n)} ${n === 1 ? one : many}`;
}

export function bytes(n) {
  const power = Math.min(Math.floor(Math.log2(Math.max(n, 1)) / 10), 4);
  const value = n / 1024 ** power;
  return `${value.toFixed(power && value < 10 ? 1 : 0)} ${["B", "KiB", "MiB", "GiB", "TiB"][power]}`;
}

export function span(seconds) {
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "m"]].find(([length]) => seconds >= length) ?? [1, "s"];
  return `${Math.floor(seconds / size)}${unit}`;
}

export function duration(milliseconds) {
  return milliseconds < 1000 ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

const dayFormat = new Intl.DateTimeFormat("en-US", { month: "short", day: "numeric" });
const minuteFormat = new Intl.DateTimeFormat("en-GB", { timeStyle: "short" });
const secondFormat = new Intl.DateTimeFormat("en-GB", { timeStyle: "medium" });

export const day = (at) => dayFormat.format(new Date(at));
export const minute = (at) => minuteFormat.format(new Date(at));

/** Returns a local date and time, with the exact one in UTC as its title. */
export function moment(at) {
  const date = new Date(at);
  const year = date.getFullYear() === new Date(now()).getFullYear() ? "" : ` ${date.getFullYear()}`;
  return h("time", { datetime: at, title: at }, Number.isNaN(date.getTime()) ? at : `${day(at)}${year}, ${secondFormat.format(date)}`);
}

/** Returns how long ago something was, or "never". */
export function ago(at) {
  if (!at) return h("span", { class: "faint" }, "never");
  const seconds = (now() - Date.parse(at)) / 1000;
  return h("time", { datetime: at, title: at }, seconds < 2 ? "just now" : `${span(seconds)} ago`);
}

export function until(at) {
  const seconds = (Date.parse(at) - now()) / 1000;
  return h("time", { datetime: at, title: at }, seconds < 1 ? "now" : `in ${span(seconds)}`);
}

/** Returns a code such as invalid_signature as words. */
export function words(code) {
  return code.charAt(0).toUpperCase() + code.slice(1).replaceAll("_", " ");
}
