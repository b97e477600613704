// The least and most energy that the fleet can have drawn by each time, and the day's path between the two.

import { chart } from "./chart.js";
import { amount, clock, seconds } from "../format.js";
import { boundaries } from "./time-axis.js";

export function batteryChart(container) {
  const draw = chart(container, {
    description: "The least and most energy that the fleet can have drawn, and what it has drawn, in kWh.",
    series: [
      { name: "Possible", colour: "envelope", width: 1 },
      { colour: "envelope", width: 1 },
      { name: "Planned", colour: "planned", width: 1.25, dash: [4, 3] },
      { name: "Used", colour: "load", width: 2.25 },
    ],
    bands: [{ between: [1, 2], colour: "envelope" }],
  });
  return ({ intervals, flex, fleet }) => {
    const times = boundaries(intervals);
    const xs = times.map(seconds);
    const now = seconds(fleet.time);
    const present = Math.max(0, xs.findLastIndex((x) => x <= now));
    const path = [0];
    intervals.forEach((interval, i) => {
      const kw = i < present ? (interval.load_kw ?? 0) : interval.planned_kw;
      path.push(path[i] + (kw * flex.slot_minutes) / 60);
    });
    const used = path.map((kwh, i) => (i <= present ? kwh : null));
    const planned = path.map((kwh, i) => (i >= present ? kwh : null));
    const usedNow = path[present] + (fleet.load_kw * (now - xs[present])) / 3600;
    const possible = (i) => `${amount(flex.min_kwh[i])}–${amount(flex.max_kwh[i])}`;
    draw({
      data: [xs, flex.max_kwh, flex.min_kwh, planned, used],
      times,
      now: { at: now, value: usedNow },
      readout: (i) =>
        i === null || i >= times.length
          ? { label: "", values: [null, null, usedNow] }
          : { label: "", values: [`${possible(i)} by ${clock(times[i])}`, i > present ? planned[i] : null, used[i]] },
    });
  };
}
