// What stands in the place of data that is not there.
import { h, patch } from "../lib/dom.js";
import { poll } from "../lib/poll.js";
import { icon } from "./icon.js";

export function empty(title, ...advice) {
  return h("div", { class: "empty", "data-key": "empty" }, h("h3", {}, title), advice.map((line) => h("p", {}, line)));
}

export function loading(text = "Loading…") {
  return h("div", { class: "empty loading", role: "status", "data-key": "loading" }, text);
}

export function notice(tone, ...content) {
  return h("div", { class: `notice ${tone}`, role: "alert", "data-key": "notice" }, icon("warning"), h("div", {}, content));
}

/** Sets what stands between backticks as code, as the gateway's messages mean it. */
export function prose(text) {
  return text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? h("code", {}, part) : part));
}

export function failure(error) {
  return notice("bad", prose(error.message));
}

/**
 * Returns an element that shows view(await load()) and keeps it fresh, with a function that refreshes it at once.
 * What was last loaded stays on show through an error; that the gateway is gone, the shell says.
 */
export function live(signal, load, view) {
  const element = h("div", { class: "stack" }, loading());
  let data;
  const refresh = poll(
    signal,
    async () => patch(element, view((data = await load()))),
    (error) => patch(element, (!data || error.status !== 0) && failure(error), data && view(data)),
  );
  return { element, refresh };
}
