// The view of today: its cards, each fed from one round of answers.

import { showAlerts } from "./alerts.js";
import { batteryChart } from "./charts/battery-chart.js";
import { $ } from "./dom.js";
import { followFleet } from "./fleet-dialogs.js";
import { powerChart } from "./charts/power-chart.js";
import { loadOpenPump } from "./pump-dialog.js";
import { loadPumps, showPumps } from "./pumps.js";
import { loadSchedule, showSchedule } from "./schedule.js";
import { showSummary } from "./summary.js";

const showPower = powerChart($("power-chart"));
const showBattery = batteryChart($("battery-chart"));

export const load = () => Promise.all([loadPumps(), loadSchedule(), loadOpenPump()]);

export function show(overview, [pumps, schedule]) {
  showSummary(overview);
  showAlerts(overview);
  showPumps(pumps, overview.fleet);
  showPower(overview.intervals, overview.fleet);
  showBattery(overview);
  showSchedule(schedule, overview);
  followFleet(overview);
}
