// The headline and the four figures under it.

import { $, element, setText } from "./dom.js";
import { amount, count, number, when } from "./format.js";
import { verdict } from "./verdict.js";

function tile(id) {
  const card = $(id);
  const [value, unit] = [element("span"), element("small")];
  card.querySelector(".figure").append(value, unit);
  return (figure, figureUnit, note, tone = "plain") => {
    setText(value, figure);
    setText(unit, figureUnit);
    setText(card.querySelector(".note"), note);
    card.dataset.tone = tone;
  };
}

const [showLoad, showRunning, showRisk, showLimit] = ["load", "running", "risk", "limit"].map((id) => tile(`tile-${id}`));

export function showSummary(overview) {
  const { fleet } = overview;
  const { tone, title, detail } = verdict(overview);
  $("verdict").dataset.tone = tone;
  setText($("verdict-title"), title);
  setText($("verdict-detail"), detail);

  const away = fleet.pumps - fleet.pumps_online;
  const presence = away > 0 ? `${number(away)} away` : fleet.pumps > 0 ? "All in touch" : "The fleet is empty";
  const air = fleet.temperature_c === null ? "" : ` · ${fleet.frost ? "frost," : "air"} ${number(fleet.temperature_c)} °C`;
  showLoad(amount(fleet.load_kw), "kW", `Target ${amount(fleet.target_kw)} kW`);
  showRunning(number(fleet.pumps_on), `of ${number(fleet.pumps)}`, presence + air);
  if (fleet.pumps_at_risk > 0) showRisk(number(fleet.pumps_at_risk), "", "Will miss their hours", "bad");
  else showRisk("0", "", `${count(fleet.pumps, "pool")} on course`);
  if (fleet.limit_kw === null) showLimit("None", "", "The plan alone decides");
  else showLimit(amount(fleet.limit_kw), "kW", `Until ${when(fleet.limit_until, fleet.time)}`, "warn");
}
