// The open alerts, most pressing first. One about a pump leads to that pump.

import { $, element, keyedList, setLabel, setText } from "./dom.js";
import { number, title, when } from "./format.js";
import { openPump } from "./pump-dialog.js";

const GRAVE = new Set(["dry-run", "left-running", "second-gateway", "broker", "store", "no-power", "at-risk"]);

const showRows = keyedList(
  $("alerts"),
  (alert) => `${alert.kind} ${alert.pump}`,
  ({ kind, pump }) => {
    const subject = element(pump === null ? "b" : "button");
    const [since, label, message] = [element("time", "note"), element("span", "pill"), element("p", "note")];
    setLabel(label, title(kind), GRAVE.has(kind) ? "bad" : "warn");
    if (pump !== null) subject.addEventListener("click", () => openPump(pump));
    return {
      node: element("li", "", subject, since, label, message),
      update(alert) {
        setText(subject, alert.name ?? "The gateway");
        setText(since, `since ${when(alert.since, alert.now)}`);
        setText(message, alert.message);
      },
    };
  },
);

export function showAlerts({ alerts, fleet }) {
  const more = fleet.alerts - alerts.length;
  showRows(alerts.map((alert) => ({ ...alert, now: fleet.time })));
  setText($("alert-count"), fleet.alerts > 0 ? number(fleet.alerts) : "");
  setLabel($("more-alerts"), more > 0 ? `And ${number(more)} more. The pump list's filters find them all.` : "");
  $("no-alerts").hidden = fleet.alerts > 0;
  $("show-at-risk").hidden = fleet.pumps_at_risk === 0;
}
