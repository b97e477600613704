// A chart over time: uPlot in the page's colours, with a legend that reads out the time under the pointer or arrow keys.

import uPlot from "../../webjars/uplot/1.6.30/dist/uPlot.esm.js";
import { element, setText } from "../dom.js";
import { amount, number } from "../format.js";
import { colour, onThemeChange } from "../theme.js";
import { markSpans, shadeSpans } from "./spans.js";
import { FONT, MARGIN, drawNow, timeTicks } from "./time-axis.js";

const tickLabels = (values) =>
  values.map((value) => (values.at(-1) >= 10000 && value > 0 ? `${number(value / 1000, 1)}k` : number(value, 2)));

/**
 * `series` holds `{name, colour, ...uPlot's own options}`; one without a name stays out of the legend,
 * and an `optional` one is there only while it has a value.
 * `spanKeys` are further entries of the legend, for what the spans show.
 * The function that it returns draws `{data, times, now, spans, readout}`, where `now` is `{at, value}` or null, and
 * `readout(index)` gives a heading and the legend's values at a point, or with no point chosen.
 */
export function chart(container, { description, series, spanKeys = [], bands = [], keyStep = 1 }) {
  const heading = element("b");
  const named = [...series.filter((each) => each.name), ...spanKeys];
  const keys = named.map((each) => element("li", `key-${each.colour}`, each.name, element("b")));
  const area = element("div", "plot");
  Object.assign(area, { tabIndex: 0, role: "img", ariaLabel: `${description} The arrow keys read it out.` });
  const legend = element("ul", "legend", ...keys, element("li", "", heading));
  container.append(legend, area);

  let plot;
  let shown;

  function showReadout() {
    const { label, values } = shown.readout(plot?.cursor.idx ?? null);
    setText(heading, label);
    values.forEach((value, i) => setText(keys[i].lastChild, typeof value === "number" ? amount(value) : (value ?? "")));
    named.forEach((each, i) => (keys[i].hidden = each.optional === true && values[i] === null));
  }

  /** A hook of uPlot's that lets `paint(context, spans, area)` work in CSS pixels. */
  const painting = (paint) => (drawn) => {
    const { ctx: context, bbox } = drawn;
    const ratio = uPlot.pxRatio;
    context.save();
    context.scale(ratio, ratio);
    paint(context, shown.spans, {
      left: bbox.left / ratio,
      right: (bbox.left + bbox.width) / ratio,
      top: bbox.top / ratio,
      bottom: (bbox.top + bbox.height) / ratio,
      xOf: (time) => drawn.valToPos(time, "x", true) / ratio,
      yOf: (value) => drawn.valToPos(value, "y", true) / ratio,
    });
    context.restore();
  };

  function markNow(context, _, { top, bottom, xOf, yOf }) {
    if (!shown.now) return;
    const x = xOf(shown.now.at);
    drawNow(context, x, top, bottom);
    if (shown.now.value === null) return;
    Object.assign(context, { fillStyle: colour("load"), strokeStyle: colour("card"), lineWidth: 2 });
    context.setLineDash([]);
    context.beginPath();
    context.arc(x, yOf(shown.now.value), 5, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }

  /** A limit far above the load stays off the scale, which it would flatten. */
  function highest(most) {
    const drawn = Math.max(most ?? 0, shown.now?.value ?? 0, 1);
    return Math.max(drawn, ...shown.spans.map((span) => span.level ?? 0).filter((level) => level <= 3 * drawn));
  }

  const size = () => ({ width: area.clientWidth, height: area.clientHeight });
  const ticks = () => timeTicks(shown.times, area.clientWidth - MARGIN.left - MARGIN.right);
  const axis = { font: FONT, stroke: () => colour("muted"), ticks: { show: false } };
  const options = () => ({
    ...size(),
    padding: [MARGIN.top, MARGIN.right, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: {
      x: { time: false },
      y: { range: (_, least, most) => [0, highest(most) * (shown.spans.length > 0 ? 1.12 : 1.05)] },
    },
    axes: [
      {
        ...axis,
        size: MARGIN.bottom,
        grid: { show: false },
        splits: () => ticks().map((tick) => tick.at),
        values: () => ticks().map((tick) => tick.label),
      },
      {
        ...axis,
        size: MARGIN.left,
        space: 36,
        grid: { stroke: () => colour("line"), width: 1 },
        values: (_, splits) => tickLabels(splits),
      },
    ],
    series: [
      {},
      ...series.map((each) => ({
        ...each,
        stroke: () => colour(each.colour),
        fill: each.filled ? () => colour(`${each.colour}-fill`) : undefined,
        dash: each.dash?.map((length) => length * uPlot.pxRatio),
        points: { show: false },
      })),
    ],
    bands: bands.map((band) => ({ series: band.between, fill: () => colour(`${band.colour}-fill`) })),
    hooks: { drawAxes: [painting(shadeSpans)], draw: [painting(markSpans), painting(markNow)], setCursor: [showReadout] },
  });

  area.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: -keyStep, ArrowRight: keyStep }[event.key];
    if (!step || !plot) return;
    event.preventDefault();
    const [xs] = shown.data;
    const from = plot.cursor.idx ?? plot.valToIdx(shown.now?.at ?? xs[0]);
    const index = Math.max(0, Math.min(xs.length - 1, from + step));
    legend.ariaLive = "polite";
    plot.setCursor({ left: plot.valToPos(xs[index], "x"), top: 1 });
  });
  area.addEventListener("blur", () => {
    legend.ariaLive = "off";
    plot?.setCursor({ left: -10, top: -10 });
  });
  new ResizeObserver(() => area.clientWidth > 0 && plot?.setSize(size())).observe(area);
  onThemeChange(() => plot?.redraw());

  return (day) => {
    shown = { spans: [], ...day };
    if (plot) plot.setData(day.data);
    else plot = new uPlot(options(), day.data, area);
    showReadout();
  };
}
