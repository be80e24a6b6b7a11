// The columns that lists of events share.
import { moment } from "../lib/format.js";
import { none } from "./badge.js";
import { rowLink } from "./table.js";

export const eventColumns = {
  type: { title: "Type", class: "lead", cell: (event) => rowLink(`#/events/${event.id}`, event.type) },
  source: { title: "Source", class: "short", cell: (event) => event.source },
  subject: { title: "Subject", class: "mono", cell: (event) => event.subject || none() },
  received: { title: "Received", class: "when", cell: (event) => moment(event.received_at) },
};
