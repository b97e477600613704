// Whether the fleet is following generation, and if not, why. It touches no element.

import { amount, clock, count, number, seconds } from "./format.js";

/** Meters read a few percent off a pump's rating, and no plan can be finer than one pump. */
const SHARE_OF_PEAK = 0.1;
/** Pumps switch in turn at an interval's start, and then report. */
const SETTLING_SHARE = 0.25;

export function verdict(overview) {
  const { fleet, alerts, intervals } = overview;
  const open = (kind) => alerts.find((alert) => alert.kind === kind);
  const say = (tone, title, detail) => ({ tone, title, detail });

  if (fleet.pumps === 0) return say("plain", "No pumps yet", "Start the gateway with --fleet FILE, or add rows to that file.");
  if (open("second-gateway")) return say("bad", "Another gateway is in charge", open("second-gateway").message);
  if (open("broker")) return say("bad", "The broker is out of reach", open("broker").message);
  if (fleet.pumps_online === 0) return say("bad", "No pump is answering", "Nothing is known of the fleet's real load.");

  const toleranceKw = Math.max(overview.largest_pump_kw, SHARE_OF_PEAK * Math.max(...intervals.map((i) => i.target_kw)));
  const gapKw = fleet.load_kw - fleet.target_kw;
  if (Math.abs(gapKw) > toleranceKw && !isSettling(overview, toleranceKw)) {
    const title = `${amount(Math.abs(gapKw))} kW ${gapKw > 0 ? "above" : "below"} the target`;
    return say("warn", title, `${cause(fleet, gapKw, toleranceKw)} ${risk(fleet)}`);
  }
  if (open("no-forecast")) return say("warn", "Following a guess, for want of a forecast", `${open("no-forecast").message} ${risk(fleet)}`);
  const title = fleet.target_kw === 0 && fleet.pumps_on === 0 ? "Resting until there is generation" : "Following generation";
  return fleet.pumps_at_risk > 0
    ? say("warn", `${title}, with ${count(fleet.pumps_at_risk, "pool")} at risk`, record(intervals))
    : say("good", title, `${record(intervals)} ${risk(fleet)}`);
}

function isSettling({ fleet, intervals }, toleranceKw) {
  const now = seconds(fleet.time);
  const index = intervals.findIndex((interval) => seconds(interval.end) > now);
  if (index < 1) return false;
  const [before, present] = [intervals[index - 1], intervals[index]];
  const passed = (now - seconds(present.start)) / (seconds(present.end) - seconds(present.start));
  const wasClose = Math.abs(fleet.load_kw - before.target_kw) <= toleranceKw;
  return passed < SETTLING_SHARE && wasClose && Math.abs(fleet.planned_kw - fleet.target_kw) <= toleranceKw;
}

function cause(fleet, gapKw, toleranceKw) {
  if (gapKw < 0 && fleet.limit_kw !== null && fleet.limit_kw < fleet.target_kw) {
    return `The fleet is limited to ${amount(fleet.limit_kw)} kW until ${clock(fleet.limit_until)}.`;
  }
  if (gapKw > 0 && fleet.frost) return "Pumps are running against frost.";
  if (Math.abs(fleet.load_kw - fleet.planned_kw) <= toleranceKw) {
    return gapKw > 0
      ? "That is as planned: the pools' hours come first."
      : "That is as planned: there is more generation than the pools can take.";
  }
  const away = fleet.pumps - fleet.pumps_online;
  return `The plan is ${amount(fleet.planned_kw)} kW${away > 0 ? `, with ${count(away, "pump")} away` : ""}.`;
}

function risk(fleet) {
  return fleet.pumps_at_risk > 0 ? `${count(fleet.pumps_at_risk, "pool")} will go short.` : "Every pool is on course for its hours.";
}

/** How much of the measured load lay under the target, as a sentence; empty while there is no load. */
export function record(intervals, period = "so far today") {
  const measured = intervals.filter((interval) => interval.load_kw !== null);
  const sum = (kwOf) => measured.reduce((total, interval) => total + kwOf(interval), 0);
  const load = sum((interval) => interval.load_kw);
  const covered = sum((interval) => Math.min(interval.load_kw, interval.target_kw));
  return load === 0 ? "" : `${number(Math.floor((100 * covered) / load))}% of the energy used ${period} was within the target.`;
}
