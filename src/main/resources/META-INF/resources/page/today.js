// The view of today: its cards, each fed from one round of answers.

import { showAlerts } from "./alerts.js";
import { batteryChart } from "./charts/battery-chart.js";
import { powerChart } from "./charts/power-chart.js";
import { $ } from "./dom.js";
import { showComing } from "./events/coming.js";
import { currentEvents, followEvents, isOpen } from "./events/current.js";
import { followEventForm, openEventForm } from "./events/form.js";
import { followReport, loadOpenReport } from "./events/report.js";
import { followFleet } from "./fleet-dialogs.js";
import { allGroups, chosenGroup, isWithin, loadGroups } from "./groups.js";
import { followPump, loadOpenPump } from "./pump-dialog.js";
import { loadPumps, showPumps } from "./pumps.js";
import { loadSchedule, showSchedule } from "./schedule.js";
import { loadGroupRisk, showSummary } from "./summary.js";

const showPower = powerChart($("power-chart"));
const showBattery = batteryChart($("battery-chart"));

export const load = () => Promise.all([loadPumps(), loadSchedule(), loadGroupRisk(), loadGroups(), loadOpenPump(), loadOpenReport()]);

export function show(overview, [pumps, schedule, groupRisk]) {
  followEvents(overview);
  const events = currentEvents();
  const path = chosenGroup()?.group ?? null;
  const ofGroup = events.filter((event) => isWithin(event.group, path) || isWithin(path, event.group));
  showSummary(overview, { events, groups: allGroups() }, groupRisk);
  showAlerts(overview);
  showPumps(pumps, overview.fleet);
  showPower(overview.intervals, overview.fleet, ofGroup);
  showComing(ofGroup.filter(isOpen), overview.fleet.time);
  showBattery(overview);
  showSchedule(schedule, overview);
  followFleet(overview, events.filter(isOpen));
  followPump(overview);
  followEventForm(overview);
  followReport(overview);
}

$("event-open").addEventListener("click", () => openEventForm(chosenGroup()?.group ?? null));
