// One event: what it asks, what it did, its load against the baseline, and the way to cancel it.

import { get, remove } from "../api.js";
import { eventChart } from "../charts/event-chart.js";
import { $, element, setLabel, setText } from "../dom.js";
import { number, seconds } from "../format.js";
import { refresh } from "../live.js";
import { orderDialog } from "../order-dialog.js";
import { whyNotSteer } from "../sign-in.js";
import { endOf, hasBegun, isOpen, outdateEvents } from "./current.js";
import { askOf, figuresOf, outcomeOf, stateLabel, timeOf } from "./words.js";

const REBOUND_S = 3600;

const showChart = eventChart($("report-chart"));
let shown = null;
let now = null;
let whyNoChart = "";

const pathOf = (event) => `events/${encodeURIComponent(event.id)}`;

const dialog = orderDialog($("report-dialog"), () => remove(pathOf(shown)).finally(outdateEvents));

function showFigures(rows) {
  const list = $("report-figures");
  list.hidden = rows.length === 0;
  if (list.children.length !== 2 * rows.length) list.replaceChildren(...rows.flatMap(() => [element("dt"), element("dd")]));
  rows.flat().forEach((text, i) => setText(list.children[i], text));
}

function show() {
  const intervals = shown.intervals ?? [];
  const begun = hasBegun(shown);
  const back = shown.limit_kw !== null && shown.return_minutes > 0 ? ` Pumps come back over ${number(shown.return_minutes, 2)} min.` : "";
  setText($("report-id"), shown.id);
  setLabel($("report-state"), ...stateLabel(shown));
  setText($("report-terms"), `${askOf(shown)}. ${timeOf(shown, now)}.${back}`);
  setText($("report-outcome"), begun ? outcomeOf(shown) : isOpen(shown) ? "It has not begun" : "Cancelled before it did anything");
  setText($("report-origin"), `Ordered through ${shown.origin}`);
  showFigures(begun ? figuresOf(shown, seconds(now) >= endOf(shown) + REBOUND_S) : []);
  const hasChart = intervals.length > 0 && (begun || isOpen(shown));
  $("report-chart").parentElement.hidden = !hasChart;
  if (hasChart) showChart(shown, now);
  setText($("report-note"), hasChart ? "" : whyNoChart);
  $("report-cancel").hidden = !isOpen(shown) || whyNotSteer() !== null;
}

/** An id may be used again, and the gateway gives the intervals of its newest event only. */
export async function loadOpenReport() {
  if (!$("report-dialog").open) return;
  const asked = shown;
  const newest = await get(pathOf(asked)).catch((failure) => ({ failure }));
  if (shown !== asked) return;
  if (newest.failure) {
    whyNoChart = `There is no chart: ${newest.failure.message}`;
  } else if (isOpen(asked) || ["start", "end", "group", "state"].every((field) => newest[field] === asked[field])) {
    shown = newest;
    whyNoChart = newest.state === "scheduled" ? "Its baseline shows once the plan reaches its day." : "";
  } else {
    whyNoChart = "There is no chart, since a later event has the same id.";
  }
}

export function followReport({ fleet }) {
  now = fleet.time;
  if ($("report-dialog").open) show();
}

export function openReport(event) {
  shown = event;
  whyNoChart = "";
  dialog.open(show);
  // Reading a report is no attempt to steer.
  setText($("report-dialog").querySelector(".error"), "");
  refresh();
}
