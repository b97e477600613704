package poolshift.control.view;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.DeviceHold;
import poolshift.control.pump.Holds;
import poolshift.control.pump.Meter;
import poolshift.control.pump.MotorGuard;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.Device;
import poolshift.model.Figures;
import poolshift.model.GridEvent;
import poolshift.plan.Limit;

/** Opens, words and closes the alerts about single pumps. */
public final class PumpAlerts {
    /** What an at-risk alert says. Under a limit most of a fleet may have one, so it is worded only as this changes. */
    private record Risk(Calendar.Day day, long doneMs, long shortMs, @Nullable Limit starvedBy, boolean over) {
        private static final long GRAIN_MS = Times.HOUR_MS / 100;

        static Risk of(PumpState state, @Nullable Limit starvedBy, long nowMs) {
            Calendar.Day day = state.day();
            return new Risk(
                    day,
                    rounded(state.doneMs(day, nowMs)),
                    rounded(state.shortMs()),
                    starvedBy,
                    nowMs >= day.closeMs());
        }

        private static long rounded(long lengthMs) {
            return (lengthMs + GRAIN_MS / 2) / GRAIN_MS * GRAIN_MS;
        }
    }

    private final Calendar calendar;
    private final Alerts alerts;
    private final Set<PumpState> alerting = new HashSet<>();
    private final Map<PumpState, Risk> worded = new HashMap<>();

    public PumpAlerts(Calendar calendar, Alerts alerts) {
        this.calendar = calendar;
        this.alerts = alerts;
    }

    public void update(PumpState state, boolean linkUp, @Nullable Limit starvedBy, long nowMs) {
        if (state.isLeaving()) {
            alerts.set(
                    Alert.Kind.LEFT_RUNNING,
                    state.id(),
                    nowMs,
                    state.stopsWhenTold() && linkUp ? null : leftRunning(state));
            return;
        }
        String badReport = badReport(state);
        if (state.holds().isDry() || state.isAtRisk() || !state.isDependable() || badReport != null) {
            alerting.add(state);
        } else if (!alerting.remove(state)) {
            return;
        }
        String id = state.id();
        Holds.DryRun dry = state.holds().dryRun();
        alerts.set(
                Alert.Kind.DRY_RUN, id, dry == null ? nowMs : dry.sinceMs(), dry == null ? null : dryRun(state, dry));
        alerts.set(Alert.Kind.NO_POWER, id, nowMs, noPower(state));
        Risk risk = state.isAtRisk() ? Risk.of(state, starvedBy, nowMs) : null;
        if (!Objects.equals(risk, risk == null ? worded.remove(state) : worded.put(state, risk))) {
            alerts.set(Alert.Kind.AT_RISK, id, nowMs, risk == null ? null : atRisk(id, risk));
        }
        alerts.set(Alert.Kind.NOT_OBEYING, id, nowMs, notObeying(state, nowMs));
        alerts.set(Alert.Kind.BAD_REPORT, id, nowMs, badReport);
        alerts.set(Alert.Kind.OFFLINE, id, nowMs, offline(state));
    }

    public void forget(PumpState gone) {
        alerting.remove(gone);
        worded.remove(gone);
        for (Alert.Kind kind : Alert.Kind.values()) {
            alerts.set(kind, gone.id(), 0, null);
        }
    }

    private static String dryRun(PumpState state, Holds.DryRun dry) {
        return "%s was stopped as running dry: it drew %s W, and normally draws %s W. Check it, then set it to auto."
                .formatted(
                        state.id(),
                        Figures.plain(dry.powerW(), 0),
                        Figures.plain(state.meter().normalW(), 0));
    }

    private static @Nullable String noPower(PumpState state) {
        Meter meter = state.meter();
        Double powerW = meter.noPowerW();
        if (powerW == null) {
            return null;
        }
        String before = meter.lastGoodW() > 0 ? ", after " + Figures.plain(meter.lastGoodW(), 0) + " W" : "";
        return "%s reports %s W with its relay closed%s, so it is not filtering. Check its breaker and its meter's unit."
                .formatted(state.id(), Figures.plain(powerW, 1), before);
    }

    private String atRisk(String id, Risk risk) {
        Limit limit = risk.starvedBy();
        String cause = limit == null || risk.over()
                ? ""
                : " under " + limit.group().label() + "'s limit"
                        + (limit.eventId().equals(GridEvent.LIMIT_ID) ? "" : " (event " + limit.eventId() + ")");
        return id + (risk.over() ? " went short" : " will go short") + cause + " by " + Times.hoursText(risk.shortMs())
                + ": it has had " + Times.hoursText(risk.doneMs())
                + " of its " + Times.hoursText(risk.day().minRunMs()) + ", and its window "
                + (risk.over() ? "closed" : "closes") + " at "
                + calendar.clock(risk.day().closeMs()) + ".";
    }

    private @Nullable String notObeying(PumpState state, long nowMs) {
        MotorGuard guard = state.guard();
        String id = state.id();
        if (state.meter().weldedW() > 0) {
            return "%s says that it is off, but draws %s W. Its relay may be welded: switch it off at its breaker."
                    .formatted(id, Figures.plain(state.meter().weldedW(), 0));
        }
        if (guard.keepsRestarting()) {
            return state.holds().byDevice() == DeviceHold.FREEZE
                    ? id
                            + " is kept running by its pool controller's freeze protection. To work on it, lock out its breaker."
                    : id + " switches itself on again each time that it is stopped. Check its own timers and rules.";
        }
        if (guard.keepsFailing()) {
            String next = state.isRunning()
                    ? ""
                    : " It is not tried again before " + calendar.clock(state.restedMs(), nowMs)
                            + ", unless it is set to auto.";
            return "%s does not switch on, or does not stay on: %s in a row failed. Check its relay and its supply.%s"
                    .formatted(id, Figures.count(guard.failedStarts(), "start"), next);
        }
        return state.session().disobeys() && !state.session().isOffline()
                ? id + " answers, but does not switch off."
                : null;
    }

    private static String leftRunning(PumpState state) {
        Device device = state.pump().device();
        return "The %s device %s has left the fleet file, and has not confirmed that its run is over. Switch it off by hand."
                .formatted(device.kind().label(), device.address().replace("%prefix%/", ""));
    }

    private static @Nullable String badReport(PumpState state) {
        Long seq = state.session().refusedSeq();
        if (seq != null) {
            return "%s reports the seq %s, which is refused as too high. If it ignores commands, restart it."
                    .formatted(state.id(), seq);
        }
        String why = state.session().garbled();
        return why == null ? null : state.id() + " sent a message that cannot be read: " + why + ".";
    }

    private static @Nullable String offline(PumpState state) {
        if (state.session().isOffline()) {
            return state.id() + " is offline.";
        }
        return state.session().isOutOfReach() ? state.id() + " does not answer." : null;
    }
}
