// The orders for the whole fleet: its power limit, and a new forecast.

import { Refusal, put } from "./api.js";
import { $, setText } from "./dom.js";
import { outdateEvents } from "./events/current.js";
import { when } from "./format.js";
import { orderDialog } from "./order-dialog.js";

const MAX_FORECAST_BYTES = 4 * 1024 * 1024;

let limitKw = null;

const limitDialog = orderDialog($("limit-dialog"), ({ kw, minutes }) =>
  put("limit", { kw: kw.valueAsNumber, minutes: minutes.valueAsNumber }).finally(outdateEvents),
);

const forecastDialog = orderDialog($("forecast-dialog"), ({ file: { files } }) => {
  if (files[0].size > MAX_FORECAST_BYTES) throw new Refusal(413, `${files[0].name} is larger than 4 MB`);
  return put("forecast", files[0]);
});

/** The dialog sets and lifts only the plain limit, which is the event with the id "limit". */
export function followFleet({ fleet, forecast }, openEvents) {
  limitKw = openEvents.find((event) => event.id === "limit")?.limit_kw ?? null;
  $("limit-lift").hidden = limitKw === null;
  setText($("limit-open"), limitKw === null ? "Limit the fleet" : "Change the limit");
  const last = forecast && `The last one came at ${when(forecast.time, fleet.time)}${forecast.accepted ? "" : ", and was refused"}.`;
  setText($("last-forecast"), last ?? "None has come since the gateway started.");
}

$("limit-open").addEventListener("click", () => limitDialog.open(({ kw }) => (kw.value = limitKw ?? "")));
$("limit-lift").addEventListener("click", () => limitDialog.send(() => put("limit", "none").finally(outdateEvents)));
$("forecast-open").addEventListener("click", () => forecastDialog.open(() => {}));
