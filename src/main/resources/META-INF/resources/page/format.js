// Numbers and times as people read them. The gateway writes every time in its own zone, so a time is shown by
// cutting its text: the browser's zone and clock play no part.

const DIGITS = [0, 1, 2].map((digits) => new Intl.NumberFormat("en", { maximumFractionDigits: digits }));

export const number = (value, digits = 0) => DIGITS[digits].format(value);

/** About three significant digits. */
export const amount = (value) => number(value, Math.abs(value) >= 100 ? 0 : Math.abs(value) >= 10 ? 1 : 2);

export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

export const hoursOf = (pump) => `${number(pump.hours_done, 2)} of ${number(pump.hours_due, 2)} h`;

export const seconds = (time) => Date.parse(time) / 1000;

export const clock = (time) => time.slice(11, 16);

export const span = (run) => `${clock(run.start)}–${clock(run.end)}`;

const dateFormat = (options) => {
  const format = new Intl.DateTimeFormat("en-GB", { day: "numeric", timeZone: "UTC", ...options });
  return (time) => format.format(new Date(time.slice(0, 10))).replace(",", "");
};

export const shortDate = dateFormat({ weekday: "short", month: "short" });

export const longDate = dateFormat({ weekday: "long", month: "long", year: "numeric" });

/** With its date unless that is today's. */
export const when = (time, now) =>
  time.slice(0, 10) === now.slice(0, 10) ? clock(time) : `${shortDate(time)} ${clock(time)}`;

/** What the gateway's wall clock reads so many minutes after a time, as a field for date and time holds it. */
export const wallTime = (time, minutes = 0) =>
  new Date(Date.parse(`${time.slice(0, 16)}Z`) + minutes * 60000).toISOString().slice(0, 16);

export const zoneName = (zone) => zone.replaceAll("_", " ");

/** One of the gateway's messages, with a capital and a full stop. */
export const sentence = (text) => text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, ".");

/** The label for a word such as dry-run. */
export const title = (word) => word[0].toUpperCase() + word.slice(1).replaceAll("-", " ");
