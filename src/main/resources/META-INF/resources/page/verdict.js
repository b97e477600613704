// Whether the fleet is following generation or an event, and if not, why. It touches no element.

import { amount, count, number, seconds, when } from "./format.js";

/** Meters read a few percent off a pump's rating, and no plan can be finer than one pump. */
const SHARE_OF_PEAK = 0.1;
/** Pumps switch in turn at an interval's start, and then report. */
const SETTLING_SHARE = 0.25;
/** Less than any pump draws. */
const LIMIT_SLACK_KW = 0.1;
/** Pumps stop ahead of a limit, so that it holds from its first instant. */
const LEAD_S = 15 * 60;

const say = (tone, title, detail) => ({ tone, title, detail });

/** All is as it should be, unless pools will go short. */
const fine = (fleet, title, detail) =>
  fleet.pumps_at_risk > 0
    ? say("warn", `${title}, with ${count(fleet.pumps_at_risk, "pool")} at risk`, detail)
    : say("good", title, `${detail} ${risk(fleet)}`);

const overKw = (limited) => limited.load_kw - limited.limit_kw;

const nameOf = (limited) => limited.group ?? "the fleet";

/** Unlike a standing rating. */
const isShed = (event) => event.limit_kw !== null && event.end !== null;

/** `events` are those that bear on today. */
export function verdict(overview, { events = [], groups = [] } = {}) {
  const { fleet, alerts, intervals } = overview;
  const open = (kind) => alerts.find((alert) => alert.kind === kind);

  if (fleet.pumps === 0) return say("plain", "No pumps yet", "Start the gateway with --fleet FILE, or add rows to that file.");
  if (open("second-gateway")) return say("bad", "Another gateway is in charge", open("second-gateway").message);
  if (open("broker")) return say("bad", "The broker is out of reach", open("broker").message);
  if (fleet.pumps_online === 0) return say("bad", "No pump is answering", "Nothing is known of the fleet's real load.");

  const toleranceKw = Math.max(overview.largest_pump_kw, SHARE_OF_PEAK * Math.max(...intervals.map((i) => i.target_kw)));
  const gapKw = fleet.load_kw - fleet.target_kw;
  const isOffTarget = Math.abs(gapKw) > toleranceKw && !isSettling(overview, toleranceKw);
  const gap = { gapKw, toleranceKw, isOffTarget, offPlanKw: fleet.load_kw - fleet.planned_kw };
  const limited = [{ ...fleet, group: null }, ...groups].filter((each) => each.limit_kw !== null);
  const ofLimits = broken(fleet, limited) ?? holding(overview, limited, events, gap);
  if (ofLimits) return ofLimits;
  if (isOffTarget) return offTarget(fleet, events, gap);

  if (events.some((event) => event.state === "active" && event.target_kw !== null)) {
    return fine(fleet, `Following an event's target of ${amount(fleet.target_kw)} kW`, record(intervals));
  }
  if (open("no-forecast")) return say("warn", "Following a guess, for want of a forecast", `${open("no-forecast").message} ${risk(fleet)}`);
  const title = fleet.target_kw === 0 && fleet.pumps_on === 0 ? "Resting until there is generation" : "Following generation";
  return fine(fleet, title, record(intervals));
}

/** Null if every limit is kept. */
function broken(fleet, limited) {
  const [worst] = limited.filter((each) => each.pumps_on > 0).sort((a, b) => overKw(b) - overKw(a));
  if (!worst || overKw(worst) <= LIMIT_SLACK_KW) return null;
  const draw = `It draws ${amount(worst.load_kw)} kW, and may draw ${amount(worst.limit_kw)}.`;
  const why = fleet.frost ? "Pumps are running against frost." : "Pumps may still be stopping, or be opted out or out of reach.";
  return say("bad", `${amount(overKw(worst))} kW above the limit of ${nameOf(worst)}`, `${draw} ${why}`);
}

/** Null unless a shed is under way, or a standing rating keeps the fleet from its target. */
function holding({ fleet, largest_pump_kw: pumpKw }, limited, events, { gapKw, toleranceKw, isOffTarget, offPlanKw }) {
  const keyOf = (each) => `${each.group} ${each.limit_kw}`;
  const sheds = new Map(events.filter((event) => event.state === "active" && isShed(event)).map((event) => [keyOf(event), event]));
  const held = limited.filter((each) => sheds.has(keyOf(each)) || (isOffTarget && gapKw < 0 && -overKw(each) < pumpKw));
  const [first] = held;
  // Under a shed, less than the plan is no failure. More is one only among the pumps that it leaves free.
  if (!first || (isOffTarget && offPlanKw > toleranceKw && first.group !== null)) return null;
  if (held.length > 1) return fine(fleet, `Holding ${number(held.length)} limits`, "Each is kept, as its event asks.");
  const until = sheds.has(keyOf(first)) ? when(sheds.get(keyOf(first)).end, fleet.time) : "it is cancelled";
  const detail = `It draws ${amount(first.load_kw)} kW. The limit lasts until ${until}.`;
  return fine(fleet, `Holding ${nameOf(first)} to ${amount(first.limit_kw)} kW`, detail);
}

function offTarget(fleet, events, { gapKw, toleranceKw, offPlanKw }) {
  const sheds = events.filter(isShed);
  const sinceEndS = (shed) => seconds(fleet.time) - seconds(shed.end);
  const ended = sheds.find((shed) => sinceEndS(shed) >= 0 && sinceEndS(shed) < 60 * shed.return_minutes);
  if (ended && offPlanKw < -toleranceKw) {
    return fine(fleet, `Coming back after ${ended.id}`, `Pumps return spread over ${number(ended.return_minutes, 2)} min.`);
  }
  const untilStartS = (shed) => seconds(shed.start) - seconds(fleet.time);
  const next = sheds.find((shed) => untilStartS(shed) > 0 && untilStartS(shed) <= LEAD_S);
  if (next && gapKw < 0) return fine(fleet, `Making room for ${next.id}`, `Its limit holds from ${when(next.start, fleet.time)}.`);
  const title = `${amount(Math.abs(gapKw))} kW ${gapKw > 0 ? "above" : "below"} the target`;
  const todays = sheds.find((shed) => [shed.start, shed.end].some((time) => time.startsWith(fleet.time.slice(0, 10))));
  if (todays && gapKw > 0 && Math.abs(offPlanKw) <= toleranceKw && !fleet.frost) {
    return fine(fleet, `${title}, as planned`, `The pools get their hours before and after the event ${todays.id}.`);
  }
  return say("warn", title, `${cause(fleet, gapKw, toleranceKw)} ${risk(fleet)}`);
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
