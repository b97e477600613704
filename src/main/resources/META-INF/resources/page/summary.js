// The headline and the four figures under it, which are the fleet's or the chosen group's.

import { get } from "./api.js";
import { $, element, setText } from "./dom.js";
import { amount, count, number, when } from "./format.js";
import { chosenGroup, groupQuery, isWithin } from "./groups.js";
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

/** How many pools of the chosen group are at risk; null for the whole fleet, whose count is in the overview. */
export const loadGroupRisk = async () =>
  chosenGroup() && (await get("pumps", { ...groupQuery(), state: "at-risk", limit: 1 })).total;

/** `grid` has the current `events` and all the `groups`. */
export function showSummary(overview, grid, groupRisk) {
  const { fleet } = overview;
  const { tone, title, detail } = verdict(overview, grid);
  $("verdict").dataset.tone = tone;
  setText($("verdict-title"), title);
  setText($("verdict-detail"), detail);

  const group = groupRisk === null ? null : chosenGroup();
  const [pumps, atRisk] = group ? [group.pumps, groupRisk] : [fleet.pumps, fleet.pumps_at_risk];
  if (atRisk > 0) showRisk(number(atRisk), "", "Will miss their hours", "bad");
  else showRisk("0", "", `${count(pumps, "pool")} on course`);
  setText($("tile-limit").querySelector("dt"), group ? "Group limit" : "Fleet limit");
  const limits = grid.events.filter((event) => event.state === "active" && event.limit_kw !== null);
  if (group) showGroup(group, limits, fleet.time);
  else showFleet(fleet, limits);
}

const untilOf = (end, now) => (end === null ? "Until cancelled" : `Until ${when(end, now)}`);

function showFleet(fleet, limits) {
  const away = fleet.pumps - fleet.pumps_online;
  const presence = away > 0 ? `${number(away)} away` : fleet.pumps > 0 ? "All in touch" : "The fleet is empty";
  const air = fleet.temperature_c === null ? "" : ` · ${fleet.frost ? "frost," : "air"} ${number(fleet.temperature_c)} °C`;
  showLoad(amount(fleet.load_kw), "kW", `Target ${amount(fleet.target_kw)} kW`);
  showRunning(number(fleet.pumps_on), `of ${number(fleet.pumps)}`, presence + air);
  if (fleet.limit_kw === null) showLimit("None", "", limitsBelow(null, limits));
  else showLimit(amount(fleet.limit_kw), "kW", untilOf(fleet.limit_until, fleet.time), "warn");
}

/** A limit on a group above holds this one too, so the lowest of them all is shown. */
function showGroup(group, limits, now) {
  showLoad(amount(group.load_kw), "kW", `Planned ${amount(group.planned_kw)} kW`);
  showRunning(number(group.pumps_on), `of ${number(group.pumps)}`, `In ${group.group}`);
  const [lowest] = limits.filter((event) => isWithin(group.group, event.group)).sort((a, b) => a.limit_kw - b.limit_kw);
  if (!lowest) return showLimit("None", "", limitsBelow(group.group, limits));
  const shared = lowest.group === group.group ? "" : `, for all of ${lowest.group ?? "the fleet"}`;
  showLimit(amount(lowest.limit_kw), "kW", untilOf(lowest.end, now) + shared, "warn");
}

function limitsBelow(path, limits) {
  const limited = new Set(limits.map((event) => event.group).filter((group) => group !== null && isWithin(group, path)));
  if (limited.size === 0) return "The plan alone decides";
  return limited.size === 1 ? `But ${[...limited][0]} has one` : `But ${number(limited.size)} groups have one`;
}
