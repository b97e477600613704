// The pump list: search, filters, and a row for each pump. Those at risk come first.

import { get } from "./api.js";
import { $, element, keyedList, setLabel, setText } from "./dom.js";
import { amount, number } from "./format.js";
import { chooseWholeFleet, groupQuery, onGroupChange } from "./groups.js";
import { refresh } from "./live.js";
import { pager } from "./pager.js";
import { hoursCell, nameCell } from "./pump-cells.js";
import { MODES, openPump } from "./pump-dialog.js";

const pages = pager($("pump-pager"), 20, "pumps");

function row({ id }) {
  const [name, hours] = [nameCell(), hoursCell()];
  const [state, power, risk, why] = [element("span", "pill"), element("span", "note"), element("span", "pill"), element("span")];
  const mode = element("button");
  mode.addEventListener("click", () => openPump(id));
  const node = element(
    "tr",
    "",
    name.node,
    element("td", "state", state, power),
    hours.node,
    element("td", "why", risk, why),
    element("td", "end", mode),
  );
  node.dataset.pump = id;
  return {
    node,
    update(pump) {
      name.update(pump);
      hours.update(pump, pump.at_risk);
      if (pump.online) setLabel(state, pump.on ? "On" : "Off", pump.on ? "good" : "plain");
      else setLabel(state, "Away", "warn");
      setLabel(power, pump.online && pump.on ? `${amount(pump.power_w / 1000)} kW` : "");
      setLabel(risk, pump.short_hours > 0 ? `${number(pump.short_hours, 2)} h short` : pump.at_risk ? "At risk" : "", "bad");
      setText(why, pump.explanation);
      const label = MODES[pump.mode].label;
      setLabel(mode, label, pump.mode === "auto" ? "plain" : "warn");
      mode.ariaLabel = `${label}: override ${pump.name}`;
    },
  };
}

const showRows = keyedList($("pumps"), (pump) => pump.id, row);

export function loadPumps() {
  const state = $("pump-state").querySelector(":checked").value;
  return get("pumps", { q: $("search").value, state, sort: "risk", ...groupQuery(), ...pages.query() });
}

export function showPumps({ total, pumps }, fleet) {
  showRows(pumps);
  pages.show(total);
  setLabel($("no-pumps"), total > 0 ? "" : fleet.pumps > 0 ? "No pump matches." : "The fleet has no pumps.");
}

function searchAgain() {
  pages.rewind();
  refresh();
}

$("search").addEventListener("input", searchAgain);
$("pump-state").addEventListener("change", searchAgain);
onGroupChange(pages.rewind);

$("show-at-risk").addEventListener("click", () => {
  const choice = $("pump-state").querySelector("[value=at-risk]");
  choice.checked = true;
  $("search").value = "";
  chooseWholeFleet();
  $("pump-list").scrollIntoView();
  choice.focus();
  searchAgain();
});

addEventListener("keydown", (event) => {
  const isBusy = event.target.matches("input:not([type=radio]), select") || document.querySelector("dialog[open]");
  if (event.key !== "/" || isBusy || $("today-view").hidden) return;
  event.preventDefault();
  $("search").focus();
});
