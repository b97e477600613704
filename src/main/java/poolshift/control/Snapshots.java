package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.flex.Battery;
import poolshift.model.FleetDay;
import poolshift.model.Horizon;
import poolshift.model.Profile;

/** Draws up what dashboards show. */
final class Snapshots {
    private final ControlState site;
    private final Explainer explainer;
    private @Nullable FleetDay flexOf;
    private Snapshot.@Nullable Flex flex;

    Snapshots(ControlState site, Explainer explainer) {
        this.site = site;
        this.explainer = explainer;
    }

    Snapshot take(long nowMs) {
        LocalDate today = site.calendar.dateAt(nowMs);
        Snapshot.Plan plan = plan(today, nowMs);
        int slot = Math.min(plan.horizon().slots() - 1, plan.horizon().slotAt(nowMs));
        boolean limitBinds = site.limiter.isActive()
                && site.limiter.limitW < 1000 * plan.targetKw().get(slot);
        List<PumpView> pumps = new ArrayList<>(site.fleetState.all().size());
        for (PumpState state : site.fleetState.all()) {
            pumps.add(view(state, limitBinds, nowMs));
        }
        return new Snapshot(
                site.calendar.local(nowMs),
                fleet(pumps, plan, slot, nowMs),
                List.copyOf(pumps),
                plan,
                flex(today),
                site.alerts.list(),
                site.lastForecast);
    }

    private PumpView view(PumpState state, boolean limitBinds, long nowMs) {
        PumpView old = state.view;
        // Only a running pump's hours change by themselves.
        if (old != null && !state.viewIsStale && (!old.on() || nowMs - state.viewedMs < 6 * 60_000)) {
            return old;
        }
        PumpView fresh = explainer.view(state, site.brokerUp, limitBinds, nowMs);
        PumpView view = old != null && old.equals(fresh) ? old : fresh;
        state.view = view;
        state.viewIsStale = false;
        state.viewedMs = nowMs;
        return view;
    }

    private Snapshot.Fleet fleet(List<PumpView> pumps, Snapshot.Plan plan, int slot, long nowMs) {
        Limiter limiter = site.limiter;
        return new Snapshot.Fleet(
                plan.targetKw().get(slot),
                plan.plannedKw().get(slot),
                site.loadW / 1000.0,
                pumps.size(),
                (int) pumps.stream().filter(PumpView::on).count(),
                (int) pumps.stream().filter(PumpView::online).count(),
                (int) pumps.stream().filter(PumpView::atRisk).count(),
                site.intervalLog.generationKw(nowMs),
                site.frost.freshCelsius(nowMs),
                site.frost.active,
                limiter.isActive() ? limiter.limitW / 1000.0 : null,
                limiter.isActive() ? site.calendar.local(limiter.untilMs) : null,
                site.forecastMs == NEVER ? null : Math.max(0, nowMs - site.forecastMs) / 1000);
    }

    private Snapshot.Plan plan(LocalDate today, long nowMs) {
        Horizon day = site.calendar.horizonOf(today);
        long endMs =
                Math.max(day.startMsOf(day.slots()), Math.min(site.replanner.plannedUntilMs, nowMs + 3 * Times.DAY_MS));
        Horizon horizon = Horizon.between(day.start(), Instant.ofEpochMilli(endMs), day.slot(), day.zone());
        double[] targetKw = site.supplyForecast.supply(today).target().meanKw(horizon);
        List<Double> target = new ArrayList<>();
        List<Double> planned = new ArrayList<>();
        List<Interval> measured = new ArrayList<>();
        double mismatchKwh = 0;
        for (int slot = 0; slot < horizon.slots(); slot++) {
            long startMs = horizon.startMsOf(slot);
            IntervalLog.Expected expected = site.intervalLog.expectedAt(startMs);
            if (expected == null) {
                // From before this gateway started. Only the plan of the present interval is still known.
                boolean present = slot == horizon.slotAt(nowMs);
                expected = new IntervalLog.Expected(targetKw[slot], present ? plannedKwAt(nowMs) : 0);
            }
            target.add(expected.targetKw());
            planned.add(expected.plannedKw());
            mismatchKwh += Math.abs(expected.targetKw() - expected.plannedKw()) * horizon.slotHours();
            Interval interval = site.intervalLog.pastAt(startMs);
            if (interval != null && interval.endMs() <= nowMs) {
                measured.add(interval);
            }
        }
        Input.Planned inForce = site.replanner.inForce;
        return new Snapshot.Plan(
                site.settings.policy(),
                horizon,
                List.copyOf(target),
                List.copyOf(planned),
                List.copyOf(measured),
                mismatchKwh,
                inForce == null ? 0 : Math.max(0, mismatchKwh - horizon.kwh((double) gapWattSlots(inForce))),
                inForce == null ? 0 : inForce.solution().solveMs());
    }

    /** The most by which another schedule could do better. */
    private static long gapWattSlots(Input.Planned planned) {
        var problem = planned.request().problem();
        Profile load = planned.solution().schedule().load(problem.tasks());
        return load.mismatchWattSlots(problem.target()) - planned.solution().lowerBoundWattSlots();
    }

    private double plannedKwAt(long timeMs) {
        return site.fleetState.all().stream()
                        .filter(state -> state.plan.isOn(timeMs))
                        .mapToLong(state -> state.pump.powerW())
                        .sum()
                / 1000.0;
    }

    @SuppressWarnings("ReferenceEquality") // The outlook keeps a day for as long as it holds; comparing tasks is slow.
    private Snapshot.Flex flex(LocalDate today) {
        FleetDay day = site.supplyForecast.supply(today).day();
        if (flex == null || day != flexOf) {
            flexOf = day;
            flex = new Snapshot.Flex(day.horizon(), Battery.of(day.tasks(), day.horizon()));
        }
        return flex;
    }
}
