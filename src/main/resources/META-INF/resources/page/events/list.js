// The view of events, the last one made first. Each leads to its report.

import { download, get } from "../api.js";
import { $, element, keyedList, setLabel, setText } from "../dom.js";
import { loadGroups } from "../groups.js";
import { refresh } from "../live.js";
import { toast } from "../order-dialog.js";
import { pager } from "../pager.js";
import { followEvents, hasBegun } from "./current.js";
import { followEventForm, openEventForm } from "./form.js";
import { followReport, loadOpenReport, openReport } from "./report.js";
import { askOf, outcomeOf, stateLabel, timeOf } from "./words.js";

const pages = pager($("event-pager"), 20, "events");

function stateQuery() {
  const state = $("event-state").querySelector(":checked").value;
  return state === "all" ? {} : { state };
}

const showRows = keyedList(
  $("event-rows"),
  (row) => row.key,
  () => {
    const [id, state] = [element("button", "link"), element("span", "pill")];
    const [time, ask, outcome] = [element("td"), element("td"), element("td")];
    let latest;
    id.addEventListener("click", () => openReport(latest));
    return {
      node: element("tr", "", element("td", "", id), time, ask, outcome, element("td", "end", state)),
      update({ event, now }) {
        latest = event;
        setText(id, event.id);
        setText(time, timeOf(event, now));
        setText(ask, askOf(event));
        setText(outcome, hasBegun(event) ? outcomeOf(event) : "");
        setLabel(state, ...stateLabel(event));
      },
    };
  },
);

export const load = () => Promise.all([get("events", { ...stateQuery(), ...pages.query() }), loadGroups(), loadOpenReport()]);

export function show(overview, [{ total, events }]) {
  followEvents(overview);
  followEventForm(overview);
  followReport(overview);
  // An id may be used again.
  const keyOf = (event, i) => `${event.id} ${events.slice(i + 1).filter((older) => older.id === event.id).length}`;
  showRows(events.map((event, i) => ({ key: keyOf(event, i), event, now: overview.fleet.time })));
  pages.show(total);
  const { state } = stateQuery();
  setLabel($("no-events"), total > 0 ? "" : state ? `No event is ${state}.` : "There has been no event yet.");
}

$("event-state").addEventListener("change", () => {
  pages.rewind();
  refresh();
});
$("event-new").addEventListener("click", () => openEventForm(null));
$("export-events").addEventListener("click", () =>
  download(`events.csv?${new URLSearchParams(stateQuery())}`).catch((failure) => toast(failure.message)),
);
