// What the event in the form would do. A preview counts only for the very terms that it was asked for.

import { put } from "../api.js";
import { $, setLabel, setText } from "../dom.js";
import { amount, sentence } from "../format.js";
import { leastLimitKw, offersLeastLimit, previewOf } from "./words.js";

/** `onChange()` is called when an answer comes, and `onTake(kw)` when the operator takes the least limit. */
export function eventPreview({ onChange, onTake }) {
  let asked = null;

  const isFor = (order) => asked?.key === JSON.stringify(order);

  function forget() {
    asked?.stop.abort();
    asked = null;
  }

  async function ask(order) {
    if (isFor(order) && !asked.failure) return;
    forget();
    const mine = (asked = { key: JSON.stringify(order), stop: new AbortController() });
    onChange();
    await put(`${order.path}?preview=true`, order.terms, mine.stop.signal).then(
      (result) => (mine.result = result),
      (failure) => (mine.failure = failure),
    );
    if (asked !== mine) return;
    onChange();
    $("event-preview").scrollIntoView({ block: "nearest" });
  }

  function say(order) {
    if (asked === null) return ["", "plain"];
    if (!isFor(order)) return ["The form has changed since the preview.", "plain"];
    const { result, failure } = asked;
    if (result) return [previewOf(result, order.terms.limit_kw), result.pumps_short > 0 ? "warn" : "good"];
    if (!failure) return ["Planning with the event and without it…", "plain"];
    if (failure.status === 400) return [`It would be refused: ${failure.message}`, "bad"];
    return [`There is no preview. ${sentence(failure.message)} You can confirm without one.`, "warn"];
  }

  const isShown = (order) => isFor(order) && asked.result !== undefined;

  function show(order) {
    const [text, tone] = say(order);
    setText($("event-preview-text"), text);
    $("event-preview").dataset.tone = tone;
    const offers = isShown(order) && offersLeastLimit(asked.result, order.terms.limit_kw);
    setLabel($("event-least"), offers ? `Use ${amount(leastLimitKw(asked.result))} kW` : "");
  }

  $("event-least").addEventListener("click", () => onTake(leastLimitKw(asked.result)));

  return { ask, forget, isShown, show };
}
