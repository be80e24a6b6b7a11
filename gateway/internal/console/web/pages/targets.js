import { button } from "../components/button.js";
import { live } from "../components/notice.js";
import { card, page } from "../components/page.js";
import { targetTable } from "../components/target-table.js";
import { toast } from "../components/toast.js";
import { get, post } from "../lib/api.js";

export function targetsPage({ signal }) {
  function pauseButton({ name, paused }) {
    const verb = paused ? "Resume" : "Pause";
    return button({ symbol: paused ? "play" : "pause", "aria-label": `${verb} ${name}` }, verb, async () => {
      await post(`/targets/${encodeURIComponent(name)}/${verb.toLowerCase()}`);
      toast(paused ? `Resumed ${name}.` : `Paused ${name}. Its deliveries wait until you resume it.`);
      list.refresh();
    });
  }
  const list = live(signal, () => get("/targets", {}, signal), ({ items }) => card({}, targetTable(items, { title: "Action", class: "action", cell: pauseButton })));
  return page({ title: "Targets", about: "The services that events go to. A pause loses nothing, and lasts across restarts." }, list.element);
}
