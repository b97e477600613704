// The sign-in form, and what the page knows of the operator's rights.

import { forgetToken, get, hasToken, keepToken } from "./api.js";
import { $, setLabel, setText } from "./dom.js";
import { refresh } from "./live.js";

const form = $("sign-in");
let maySteer = false;

export const isSigningIn = () => !form.hidden;

export function showRights(steers) {
  maySteer = steers;
  setLabel($("account"), hasToken() ? "Sign out" : steers ? "" : "Sign in");
}

/** Null for one who may steer. */
export const whyNotSteer = () =>
  maySteer ? null : `You can only look. To give orders, sign ${hasToken() ? "out, then " : ""}in with the steering token.`;

export function askForToken({ required }) {
  document.querySelector("dialog[open]")?.close();
  for (const id of ["account", "clock", "freshness", "stale"]) $(id).hidden = true;
  $("sign-in-cancel").hidden = required;
  setText($("sign-in-error"), "");
  form.hidden = false;
  $("token").focus();
}

function close() {
  form.reset();
  form.hidden = true;
  refresh();
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const token = $("token").value.trim();
  try {
    if (!/^[ -~]+$/.test(token)) throw new Error("A token has only ASCII letters, digits and signs.");
    await get("fleet", {}, { token });
    keepToken(token);
    close();
  } catch (failure) {
    setText($("sign-in-error"), failure.status === 401 ? "That token is wrong." : failure.message);
    $("token").select();
  }
});

$("sign-in-cancel").addEventListener("click", close);

$("account").addEventListener("click", () => {
  if (hasToken()) {
    forgetToken();
    // Leaves nothing of the fleet behind in the document.
    location.reload();
  } else {
    askForToken({ required: false });
    refresh();
  }
});
