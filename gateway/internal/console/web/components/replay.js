// Replays events, once the user has seen where today's routes would send them.
import { post } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { ask, tally } from "./dialog.js";
import { toast } from "./toast.js";

/** Replays events in the order given, to one target or to all that their routes name. */
export async function replay(ids, target, signal) {
  const plan = await post("/replay", { body: { ids, target, dry_run: true }, signal });
  const routed = plan.items.filter(({ targets }) => targets.length);
  const perTarget = Map.groupBy(routed.flatMap(({ targets }) => targets), (name) => name);
  const what = ids.length === 1 ? "this event" : count(ids.length, "event");
  const agreed = await ask({ title: routed.length ? `Replay ${what}?` : "Nothing to replay", action: routed.length > 0 && "Replay", signal },
    h("p", { class: "muted" }, routed.length ? "A replay follows today's routes, and also goes to targets that took the event before." : "A replay follows today's routes."),
    tally([
      ...[...perTarget].map(([name, events]) => [events.length, ["to ", h("strong", {}, name)]]),
      [plan.items.length - routed.length, target ? `with no route to ${target}` : "with no matching route"],
      [plan.failed.length, `unreadable: ${plan.failed[0]?.message}`],
    ]));
  if (!agreed) return;

  const { items, failed } = await post("/replay", { body: { ids: routed.map(({ id }) => id), target } });
  const sent = items.filter(({ targets }) => targets.length);
  const names = [...new Set(sent.flatMap(({ targets }) => targets))].join(", ");
  const summary = `Replayed ${count(sent.length, "event")}${names && ` to ${names}`}.`;
  if (failed.length) toast(`${summary} ${failed.length} failed: ${failed[0].message}`, "bad");
  else toast(summary);
}
