// Decides when the page asks again: every second while it is visible, and at once after the operator acts.

const PAUSE_MS = 1000;

let load = async () => {};
let timer;
let loading = false;
let wanted = false;

/** Rounds never overlap, so an old answer cannot overwrite a newer one. */
export async function refresh() {
  wanted = true;
  if (loading) return;
  clearTimeout(timer);
  loading = true;
  try {
    while (wanted) {
      wanted = false;
      await load();
    }
  } finally {
    loading = false;
    if (!document.hidden) timer = setTimeout(refresh, PAUSE_MS);
  }
}

export function keepLoading(round) {
  load = round;
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  refresh();
}
