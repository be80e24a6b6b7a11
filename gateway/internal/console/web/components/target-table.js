import { h } from "../lib/dom.js";
import { ago, number } from "../lib/format.js";
import { link } from "../lib/location.js";
import { badge, none } from "./badge.js";
import { empty, prose } from "./notice.js";
import { rowLink, table } from "./table.js";

export function targetTable(targets, ...moreColumns) {
  if (!targets.length) {
    return empty("No targets yet", prose("Events are stored, but go nowhere. Add your service under `targets` in the configuration, and a route to it."));
  }
  const backlog = (status, tone) => (target) =>
    target[status] ? h("a", { class: `count ${tone}`, href: link("/events", { target: target.name, status }) }, number(target[status])) : h("span", { class: "faint" }, 0);
  return table({
    name: "targets",
    key: (target) => target.name,
    columns: [
      { title: "Target", class: "lead", cell: (target) => rowLink(link("/events", { target: target.name }), target.name) },
      { title: "State", class: "mark", cell: (target) => badge(target.state) },
      { title: "Down since", class: "labelled", cell: (target) => (target.down_since ? ago(target.down_since) : none()) },
      { title: "Oldest pending", class: "labelled", cell: (target) => (target.oldest_pending_at ? ago(target.oldest_pending_at) : none()) },
      { title: "Pending", class: "number labelled", cell: backlog("pending", "warn") },
      { title: "Dead", class: "number labelled", cell: backlog("dead", "bad") },
      ...moreColumns,
    ],
  }, targets);
}
