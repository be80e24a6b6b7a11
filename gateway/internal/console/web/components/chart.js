// Requests over time, as stacked bars. The pointer or the arrow keys pick a bar, and a click or Enter lists its events.
import { h, patch, svg } from "../lib/dom.js";
import { day, minute, number, span } from "../lib/format.js";
import { go } from "../lib/location.js";

const series = [["stored", "Stored"], ["duplicate", "Duplicate"], ["refused", "Refused"]];
const height = 100;

/** Returns the chart's element, and the function that gives it the answer of /traffic. */
export function createChart(source) {
  const element = h("div", { class: "chart" });
  let traffic;
  let picked = null;

  function pick(index) {
    picked = index === null ? null : Math.min(Math.max(index, 0), traffic.items.length - 1);
    draw();
  }
  function open() {
    if (picked === null) return;
    const { at } = traffic.items[picked];
    go("/events", { source, since: at, until: new Date(Date.parse(at) + traffic.step_seconds * 1000).toISOString() });
  }
  const handlers = {
    onpointermove({ currentTarget, clientX }) {
      const { left, width } = currentTarget.getBoundingClientRect();
      const index = Math.floor(((clientX - left) / width) * traffic.items.length);
      if (index !== picked) pick(index);
    },
    onpointerleave: () => pick(null),
    onblur: () => pick(null),
    onclick: open,
    onkeydown({ key }) {
      const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (move) pick((picked ?? traffic.items.length) + move);
      if (key === "Enter") open();
    },
  };

  function draw() {
    const { items, step_seconds: step } = traffic;
    const top = roundUp(Math.max(...items.map(total)));
    const shown = picked !== null && items[picked];
    const label = (at) => (step * items.length > 2 * 86400 ? day(at) : minute(at));
    patch(element,
      h("div", { class: "totals", "aria-live": shown ? "polite" : "off" },
        series.map(([name, title]) => h("div", { class: name },
          h("span", { class: "muted" }, h("span", { class: "swatch" }), title),
          h("strong", {}, number(shown ? shown[name] : items.reduce((sum, item) => sum + item[name], 0))))),
        h("p", { class: "muted" }, shown ? `${span(step)} from ${day(shown.at)}, ${minute(shown.at)}` : `Requests per ${span(step)}`)),
      h("div", { class: "plot" },
        h("div", { class: "y axis" }, [top, top / 2, 0].map((n) => h("span", {}, n.toLocaleString("en-US", { notation: "compact" })))),
        h("div", { class: "bars", tabindex: "0", role: "group", "aria-label": "Requests over time. The arrow keys pick a step, and Enter lists its events.", ...handlers },
          svg("svg", { viewBox: `0 0 ${items.length} ${height}`, preserveAspectRatio: "none", "aria-hidden": "true" },
            svg("path", { class: "grid", d: [0, height / 2, height].map((y) => `M0 ${y}H${items.length}`).join("") }),
            svg("path", { class: "picked", d: shown ? `M${picked} 0h1V${height}h-1z` : "" }),
            bars(items, top)),
          !items.some(total) && h("p", { class: "muted" }, "No requests in this time")),
        h("div", { class: "x axis" }, [1, 3, 5, 7].map((eighth) => h("span", {}, label(items[Math.floor((eighth * items.length) / 8)].at))))));
  }

  return {
    element,
    show(next) {
      traffic = next;
      draw();
    },
  };
}

export const total = (counts) => counts.stored + counts.duplicate + counts.refused;

/** Returns the next number up whose half is round too. */
function roundUp(n) {
  const power = 10 ** Math.floor(Math.log10(Math.max(n, 1)));
  return Math.max([2, 3, 4, 6, 8, 10].map((m) => m * power).find((top) => top >= n && top % 2 === 0), 4);
}

function bars(items, top) {
  const floors = items.map(() => height);
  return series.map(([name]) => svg("path", {
    class: name,
    d: items.map((item, i) => {
      if (!item[name]) return "";
      const size = Math.max((item[name] / top) * height, 1); // one refusal among thousands still shows
      floors[i] -= size;
      return `M${i + 0.14} ${floors[i]}h.72v${size}h-.72z`;
    }).join(""),
  }));
}
