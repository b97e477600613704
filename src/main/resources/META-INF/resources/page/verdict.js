// Whether the fleet is following generation or an event, and if not, why. It touches no element.

import { amount, count, number, seconds, when } from "./format.js";

/** Meters read a few percent off a pump's rating, and no plan can be finer than one pump. */
const SHARE_OF_PEAK = 0.1;
/** Pumps switch in turn at an interval's start, and then report. */
const SETTLING_SHARE = 0.25;
/** Less than any pump draws. */
const LIMIT_SLACK_KW = 0.1;

export function verdict(overview, { events = [], groups = [] } = {}) {
  const { fleet, alerts, intervals } = overview;
  const open = (kind) => alerts.find((alert) => alert.kind === kind);
  const say = (tone, title, detail) => ({ tone, title, detail });

  if (fleet.pumps === 0) return say("plain", "No pumps yet", "Start the gateway with --fleet FILE, or add rows to that file.");
  if (open("second-gateway")) return say("bad", "Another gateway is in charge", open("second-gateway").message);
  if (open("broker")) return say("bad", "The broker is out of reach", open("broker").message);
  if (fleet.pumps_online === 0) return say("bad", "No pump is answering", "Nothing is known of the fleet's real load.");

  const fine = (title, detail) =>
    fleet.pumps_at_risk > 0
      ? say("warn", `${title}, with ${count(fleet.pumps_at_risk, "pool")} at risk`, detail)
      : say("good", title, `${detail} ${risk(fleet)}`);
  const active = events.filter((event) => event.state === "active");
  const limited = [{ ...fleet, group: null }, ...groups].filter((each) => each.limit_kw !== null);
  const [broken] = limited.filter((each) => each.pumps_on > 0 && overKw(each) > LIMIT_SLACK_KW).sort((a, b) => overKw(b) - overKw(a));
  if (broken) {
    const why = fleet.frost ? "Pumps are running against frost." : "Pumps may still be stopping, or be opted out, held on or out of reach.";
    return say("bad", `${amount(overKw(broken))} kW above the limit of ${nameOf(broken)}`, `It draws ${amount(broken.load_kw)} kW, and may draw ${amount(broken.limit_kw)}. ${why}`);
  }

  const toleranceKw = Math.max(overview.largest_pump_kw, SHARE_OF_PEAK * Math.max(...intervals.map((i) => i.target_kw)));
  const gapKw = fleet.load_kw - fleet.target_kw;
  const isOffTarget = Math.abs(gapKw) > toleranceKw && !isSettling(overview, toleranceKw);
  const offPlanKw = fleet.load_kw - fleet.planned_kw;

  // A standing rating is news only while it keeps the fleet from its target.
  const isFull = (each) => -overKw(each) < overview.largest_pump_kw;
  const sheds = new Map(active.filter(isShed).map((event) => [`${event.group} ${event.limit_kw}`, event]));
  const shedOf = (each) => sheds.get(`${each.group} ${each.limit_kw}`);
  const held = limited.filter((each) => shedOf(each) || (isOffTarget && gapKw < 0 && isFull(each)));
  // Under a shed, less than the plan is no failure. More is one only among the pumps that it leaves free.
  if (held.length > 0 && (!isOffTarget || offPlanKw <= toleranceKw || held[0].group === null)) {
    if (held.length > 1) return fine(`Holding ${number(held.length)} limits`, "Each is kept, as its event asks.");
    const [one] = held;
    const until = shedOf(one) ? `until ${when(shedOf(one).end, fleet.time)}` : "until it is cancelled";
    return fine(`Holding ${nameOf(one)} to ${amount(one.limit_kw)} kW`, `It draws ${amount(one.load_kw)} kW. The limit lasts ${until}.`);
  }
  const ended = events.find((event) => isReturning(event, fleet.time));
  if (ended && isOffTarget && offPlanKw < -toleranceKw) {
    return fine(`Coming back after ${ended.id}`, `Pumps return spread over ${number(ended.return_minutes, 2)} min.`);
  }

  if (isOffTarget) {
    const title = `${amount(Math.abs(gapKw))} kW ${gapKw > 0 ? "above" : "below"} the target`;
    const shed = events.find((event) => isShed(event) && [event.start, event.end].some((time) => time.slice(0, 10) === fleet.time.slice(0, 10)));
    if (shed && gapKw > 0 && Math.abs(offPlanKw) <= toleranceKw && !fleet.frost) {
      return fine(`${title}, as planned`, `The pools get their hours before and after the event ${shed.id}.`);
    }
    return say("warn", title, `${cause(fleet, gapKw, toleranceKw)} ${risk(fleet)}`);
  }
  if (active.some((event) => event.target_kw !== null)) return fine(`Following an event's target of ${amount(fleet.target_kw)} kW`, record(intervals));
  if (open("no-forecast")) return say("warn", "Following a guess, for want of a forecast", `${open("no-forecast").message} ${risk(fleet)}`);
  return fine(fleet.target_kw === 0 && fleet.pumps_on === 0 ? "Resting until there is generation" : "Following generation", record(intervals));
}

const overKw = (limited) => limited.load_kw - limited.limit_kw;

const isShed = (event) => event.limit_kw !== null && event.end !== null;

const nameOf = (limited) => limited.group ?? "the fleet";

function isReturning(event, now) {
  const sinceS = isShed(event) ? seconds(now) - seconds(event.end) : -1;
  return sinceS >= 0 && sinceS < 60 * event.return_minutes;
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
