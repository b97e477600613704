// Starts the page, and feeds whichever view is open.

import { forgetToken, get } from "./api.js";
import * as audit from "./audit.js";
import { $ } from "./dom.js";
import * as events from "./events/list.js";
import { showFresh, showStale } from "./freshness.js";
import * as history from "./history.js";
import { keepLoading, refresh } from "./live.js";
import { askForToken, isSigningIn, showRights } from "./sign-in.js";
import * as today from "./today.js";

/** Each has `load()`, which asks for what it needs beside the overview, and `show(overview, loaded)`. */
const VIEWS = { today, events, history, audit };

function openView() {
  const name = location.hash.slice(1);
  return Object.hasOwn(VIEWS, name) ? name : "today";
}

function reveal(open) {
  $("tabs").hidden = open === null;
  for (const name of Object.keys(VIEWS)) {
    $(`${name}-view`).hidden = name !== open;
    document.querySelector(`nav a[href="#${name}"]`).setAttribute("aria-current", name === open ? "page" : "false");
  }
}

async function round() {
  if (isSigningIn()) return reveal(null);
  const name = openView();
  try {
    const [overview, loaded] = await Promise.all([get("overview"), VIEWS[name].load()]);
    if (isSigningIn()) return;
    reveal(name);
    showRights(overview.may_steer);
    VIEWS[name].show(overview, loaded);
    showFresh(overview);
  } catch (failure) {
    if (failure.status === 401) {
      forgetToken();
      reveal(null);
      askForToken({ required: true });
    } else {
      showStale(failure.status ? failure.message : "The gateway does not answer.");
      if (failure.status === undefined) console.error(failure);
    }
  }
}

addEventListener("hashchange", refresh);
keepLoading(round);
