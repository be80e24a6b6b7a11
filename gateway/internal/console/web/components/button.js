import { ApiError } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { icon } from "./icon.js";
import { prose } from "./notice.js";
import { toast } from "./toast.js";

const busy = new WeakSet();

/** Returns a button that ignores clicks while its action runs, and reports the action's failure. */
export function button({ symbol, ...attributes }, label, action) {
  async function onclick({ currentTarget: element }) {
    if (busy.has(element)) return;
    busy.add(element);
    element.setAttribute("aria-busy", "true");
    try {
      await action();
    } catch (error) {
      if (error.name === "AbortError") return;
      if (!(error instanceof ApiError)) reportError(error);
      toast(prose(error.status === 0 ? `${error.message} Check whether this took effect before you try again.` : error.message), "bad");
    } finally {
      busy.delete(element);
      element.removeAttribute("aria-busy");
    }
  }
  return h("button", { type: "button", ...attributes, onclick }, symbol && icon(symbol), label);
}

export function copyButton(what, text) {
  // A page that is served over plain HTTP from another machine has no clipboard.
  return Boolean(navigator.clipboard) && button({ class: "quiet", symbol: "copy", title: `Copy ${what}`, "aria-label": `Copy ${what}` }, null, () =>
    navigator.clipboard.writeText(text).then(() => toast(`Copied ${what}.`), () => toast("The browser does not allow copying.", "warn")));
}
