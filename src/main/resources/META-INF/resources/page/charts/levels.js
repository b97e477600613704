// Turns intervals into a chart's points. A figure is an interval's mean, so it is drawn level.

import { seconds } from "../format.js";
import { boundaries } from "./time-axis.js";

/** Time that the gateway did not see becomes an interval without figures, so that no line bridges it. */
const withGaps = (intervals) =>
  intervals.flatMap((interval, i) =>
    i > 0 && seconds(intervals[i - 1].end) < seconds(interval.start)
      ? [{ start: intervals[i - 1].end, end: interval.start }, interval]
      : [interval],
  );

/** Each interval gets a point just inside each end. `intervalAt(index)` is a point's interval, or null for none. */
export function levels(measured, series) {
  const intervals = withGaps(measured);
  const xs = intervals.flatMap(({ start, end }) => [seconds(start), Math.max(seconds(start), seconds(end) - 1)]);
  xs[xs.length - 1] += 1;
  const level = ({ field }) => intervals.flatMap((interval) => [interval[field] ?? null, interval[field] ?? null]);
  return {
    data: [xs, ...series.map(level)],
    times: boundaries(intervals),
    intervalAt: (index) => (index === null ? null : (intervals[index >> 1] ?? null)),
  };
}
