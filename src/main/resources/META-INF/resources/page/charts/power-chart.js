// Target, generation, planned and measured load over one day.

import { chart } from "./chart.js";
import { seconds, span } from "../format.js";
import { boundaries } from "./time-axis.js";

const SERIES = [
  { field: "target_kw", name: "Target", colour: "target", width: 1, filled: true },
  { field: "generation_kw", name: "Generation", colour: "generation", width: 1.5 },
  { field: "planned_kw", name: "Planned", colour: "planned", width: 1.25, dash: [4, 3] },
  { field: "load_kw", name: "Measured", colour: "load", width: 2.25 },
  { field: "limit_kw", name: "Limit", colour: "limit", width: 1.5, optional: true },
];

/** The limit is known only from now on. */
function withLimit(intervals, fleet) {
  const holds = ({ start, end }) => seconds(end) > seconds(fleet.time) && seconds(start) < seconds(fleet.limit_until);
  return intervals.map((interval) => ({ ...interval, limit_kw: fleet?.limit_until && holds(interval) ? fleet.limit_kw : null }));
}

/** The function that it returns takes a day's intervals and, for today, the fleet as it is now. */
export function powerChart(container) {
  const draw = chart(container, {
    description: "Target, measured generation, and planned and measured load through the day, in kW.",
    series: SERIES,
    keyStep: 2,
  });
  return (day, fleet = null) => {
    const intervals = withLimit(day, fleet);
    // A figure is an interval's mean, so it is drawn level: a point just inside each end.
    const xs = intervals.flatMap((interval) => [seconds(interval.start), seconds(interval.end) - 1]);
    xs[xs.length - 1] += 1;
    const level = ({ field }) => intervals.flatMap((interval) => [interval[field], interval[field]]);
    const values = (source) => SERIES.map(({ field }) => source?.[field] ?? null);
    draw({
      data: [xs, ...SERIES.map(level)],
      times: boundaries(intervals),
      now: fleet && { at: seconds(fleet.time), value: fleet.load_kw },
      readout: (index) => {
        const interval = index === null ? null : intervals[index >> 1];
        return interval ? { label: span(interval), values: values(interval) } : { label: "", values: values(fleet) };
      },
    });
  };
}
