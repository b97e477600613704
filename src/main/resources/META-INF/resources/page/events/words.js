// Events, previews and reports in plain words. It touches no element.

import { amount, clock, count, number, title, when } from "../format.js";

const TONES = { scheduled: "event", active: "warn", done: "good", cancelled: "plain" };

export const stateLabel = (event) => [title(event.state), TONES[event.state]];

export function timeOf({ start, end }, now) {
  if (end === null) return `From ${when(start, now)}, until cancelled`;
  return when(start, now) + (start.slice(0, 10) === end.slice(0, 10) ? `–${clock(end)}` : ` to ${when(end, now)}`);
}

export function askOf(event) {
  const power = event.limit_kw === null ? `follows ${amount(event.target_kw)} kW` : `at most ${amount(event.limit_kw)} kW`;
  return `${event.group ?? "The fleet"} ${power}${event.emergency ? ", emergency" : ""}`;
}

/** Up, since a limit that is rounded down may leave a pool short after all. */
export function leastLimitKw({ least_limit_kw: kw }) {
  const stepW = kw >= 100 ? 1000 : kw >= 10 ? 100 : 10;
  return (Math.ceil(Math.round(kw * 1000) / stepW) * stepW) / 1000;
}

/** Whether the least limit is news beside the one that was tried. */
export const offersLeastLimit = (preview, limitKw) =>
  preview.least_limit_kw !== null &&
  (preview.pumps_short > 0 ? leastLimitKw(preview) > limitKw : leastLimitKw(preview) < limitKw);

export function previewOf(preview, limitKw) {
  const { shed_kwh: shed, pumps_short: short } = preview;
  const harm = `${count(short, "pool")} ${short === 1 ? "goes" : "go"} short, by ${amount(preview.short_kwh)} kWh`;
  const parts = [`${shed < 0 ? "Adds" : "Sheds"} ${amount(Math.abs(shed))} kWh`, short === 0 ? "no pool goes short" : harm];
  if (offersLeastLimit(preview, limitKw)) {
    parts.push(`${short === 0 ? "even " : ""}${amount(leastLimitKw(preview))} kW would leave none short`);
  }
  return `${parts.join("; ")}.`;
}

export function outcomeOf(event) {
  const energy = `${event.shed_kwh < 0 ? "Added" : "Shed"} ${amount(Math.abs(event.shed_kwh))} kWh`;
  const pools = event.pumps_short > 0 ? count(event.pumps_short, "pool") : "no pool";
  return `${energy}${event.state === "active" ? " so far" : ""}; ${pools} short`;
}

/** The report's rows, each a heading and its text. `isAfter` is whether the hour after its end has passed. */
export function figuresOf(event, isAfter) {
  const overKw = event.limit_kw === null ? 0 : event.peak_kw - event.limit_kw;
  const kept = overKw > 0 ? `, which is ${amount(overKw)} kW above the limit` : ", within the limit";
  const rebound = `${amount(event.rebound_kw)} kW above the baseline at most, ${isAfter ? "in the hour after" : "so far"}`;
  const history = event.history_baseline_kwh;
  const ten = "ten without an event";
  const some = (n) => (n === 0 ? "None" : number(n));
  return [
    ["Baseline", `${amount(event.baseline_kwh)} kWh, by the plan without this event`],
    ["Like days", history === null ? `Not known until there are ${ten}` : `${amount(history)} kWh, the mean of the last ${ten}`],
    ["Used", `${amount(event.load_kwh)} kWh, as the pumps reported`],
    ["Peak", `${amount(event.peak_kw)} kW${event.limit_kw === null ? "" : kept}`],
    ["Rebound", event.state === "active" ? "Measured in the hour after its end" : rebound],
    ["Pools short", some(event.pumps_short)],
    ["Opted out", some(event.pumps_opted_out)],
    ["Out of reach", some(event.pumps_unreached)],
  ];
}
