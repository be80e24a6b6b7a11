import { h } from "../lib/dom.js";

/** Asks before an action, and resolves to whether the user agreed. With no action it only informs. */
export function ask({ title, action, signal }, ...content) {
  signal.throwIfAborted();
  const dialog = h("dialog", { "aria-labelledby": "dialog-title" },
    h("h2", { id: "dialog-title" }, title),
    content,
    h("div", { class: "actions" },
      h("button", { autofocus: true, onclick: () => dialog.close() }, action ? "Cancel" : "Close"),
      action && h("button", { class: "primary", onclick: () => dialog.close("yes") }, action)));
  document.body.append(dialog);
  dialog.showModal();
  signal.addEventListener("abort", () => dialog.close());
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}

/** Lists [number, meaning] pairs, less those of zero. */
export function tally(pairs) {
  return h("dl", { class: "facts tally" }, pairs.filter(([n]) => n > 0).map(([n, meaning]) => [h("dt", {}, n.toLocaleString("en-US")), h("dd", {}, meaning)]));
}
