// What every dialog that gives an order does: send it once, then show the gateway's answer or its reason.

import { $, setText } from "./dom.js";
import { refresh } from "./live.js";
import { whyNotSteer } from "./sign-in.js";

const TOAST_MS = 6000;
let toastTimer;

export function toast(text) {
  setText($("toast"), text);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => setText($("toast"), ""), TOAST_MS);
}

/**
 * `order(fields)` sends what the form says, and gives a promise of the gateway's answer.
 * `isReady()` is asked first, and may take a step of its own instead.
 */
export function orderDialog(dialog, order, isReady = () => true) {
  const form = dialog.querySelector("form");
  const error = dialog.querySelector(".error");

  async function send(request) {
    if (form.ariaBusy === "true" || whyNotSteer()) return;
    form.ariaBusy = "true";
    setText(error, "");
    try {
      toast(`Done: ${(await request(form.elements)).message}`);
      dialog.close();
    } catch (failure) {
      const unsure = failure.status === 0 || failure.status === 503;
      setText(error, unsure ? failure.message : `Refused: ${failure.message}`);
      error.scrollIntoView({ block: "nearest" });
    } finally {
      form.ariaBusy = "false";
      refresh();
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!whyNotSteer() && isReady()) send(order);
  });
  dialog.querySelector(".cancel").addEventListener("click", () => dialog.close());

  return {
    fields: form.elements,
    send,
    /** `fill(fields)` comes before it shows, so that the focus lands on the chosen field. */
    open(fill) {
      form.reset();
      setText(error, whyNotSteer() ?? "");
      for (const button of form.querySelectorAll(".buttons :not(.cancel)")) button.ariaDisabled = String(whyNotSteer() !== null);
      fill(form.elements);
      dialog.showModal();
      (form.querySelector("[autofocus]") ?? form.querySelector("input:checked"))?.focus();
    },
  };
}
