package poolshift.control.view;

import static poolshift.control.api.SavedState.NEVER;

import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Interval;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.control.grid.GridEvents;
import poolshift.control.planning.IntervalLog;
import poolshift.control.planning.Replanner;
import poolshift.control.planning.SupplyForecast;
import poolshift.control.pump.FleetState;
import poolshift.control.pump.Frost;
import poolshift.control.pump.PumpState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.flex.Battery;
import poolshift.model.FleetDay;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;

/** Draws up what dashboards show. */
public final class Snapshots {
    /** Only a running pump's hours change by themselves, and are worked out again after this long. */
    private static final long RUNNING_VIEW_MS = 6 * 60_000;

    private record Viewed(PumpView view, long atMs) {}

    private final ControlSettings settings;
    private final Calendar calendar;
    private final FleetState fleet;
    private final Frost frost;
    private final GridEvents grid;
    private final SupplyForecast supplyForecast;
    private final IntervalLog intervalLog;
    private final Explainer explainer;
    private final GroupViews groupViews;
    private final Map<PumpState, Viewed> views = new HashMap<>();
    private final Set<PumpState> outdated = new HashSet<>();
    private @Nullable FleetDay flexOf;
    private Snapshot.@Nullable Flex flex;

    public Snapshots(
            ControlSettings settings,
            Calendar calendar,
            FleetState fleet,
            Frost frost,
            GridEvents grid,
            SupplyForecast supplyForecast,
            IntervalLog intervalLog,
            Explainer explainer,
            GroupViews groupViews) {
        this.settings = settings;
        this.calendar = calendar;
        this.fleet = fleet;
        this.frost = frost;
        this.grid = grid;
        this.supplyForecast = supplyForecast;
        this.intervalLog = intervalLog;
        this.explainer = explainer;
        this.groupViews = groupViews;
    }

    public void outdate(PumpState state) {
        outdated.add(state);
    }

    public void forget(PumpState gone) {
        views.remove(gone);
        outdated.remove(gone);
    }

    public Snapshot take(long step, Replanner replanner, List<Alert> alerts, long nowMs) {
        LocalDate today = calendar.dateAt(nowMs);
        Snapshot.Plan plan = plan(replanner, today, nowMs);
        int slot = Math.min(plan.horizon().slots() - 1, plan.horizon().slotAt(nowMs));
        List<PumpView> pumps = new ArrayList<>(fleet.all().size());
        for (PumpState state : fleet.all()) {
            if (!state.isLeaving()) {
                pumps.add(view(state, nowMs));
            }
        }
        return new Snapshot(
                step,
                calendar.local(nowMs),
                fleet(pumps, plan, slot, nowMs),
                List.copyOf(pumps),
                plan,
                flex(today),
                alerts,
                supplyForecast.last(),
                groupViews.take(state -> view(state, nowMs), nowMs),
                grid.show());
    }

    private PumpView view(PumpState state, long nowMs) {
        Viewed old = views.get(state);
        if (!outdated.remove(state) && old != null && (!old.view().on() || nowMs - old.atMs() < RUNNING_VIEW_MS)) {
            return old.view();
        }
        PumpView fresh = explainer.view(state, fleet.hasLinkTo(state), nowMs);
        PumpView view = old != null && old.view().equals(fresh) ? old.view() : fresh;
        views.put(state, new Viewed(view, nowMs));
        return view;
    }

    private Snapshot.Fleet fleet(List<PumpView> pumps, Snapshot.Plan plan, int slot, long nowMs) {
        GridEvent limit = grid.fleetLimit(nowMs, nowMs + 1).orElse(null);
        return new Snapshot.Fleet(
                plan.targetKw().get(slot),
                plan.plannedKw().get(slot),
                groupViews.fleetLoadKw(),
                pumps.size(),
                (int) pumps.stream().filter(PumpView::on).count(),
                (int) pumps.stream().filter(PumpView::online).count(),
                (int) pumps.stream().filter(PumpView::atRisk).count(),
                intervalLog.generationKw(nowMs),
                frost.freshCelsius(nowMs),
                frost.isActive(),
                limit == null ? null : limit.watts() / 1000.0,
                limit == null || limit.isOpenEnded() ? null : calendar.local(limit.endMs()),
                supplyForecast.receivedMs() == NEVER ? null : Math.max(0, nowMs - supplyForecast.receivedMs()) / 1000);
    }

    private Snapshot.Plan plan(Replanner replanner, LocalDate today, long nowMs) {
        Horizon day = calendar.horizonOf(today);
        long endMs =
                Math.max(day.startMsOf(day.slots()), Math.min(replanner.plannedUntilMs(), nowMs + 3 * Times.DAY_MS));
        Horizon horizon = Horizon.between(day.start(), Instant.ofEpochMilli(endMs), day.slot(), day.zone());
        double[] targetKw = supplyForecast.supply(today).target().meanKw(horizon);
        List<Double> target = new ArrayList<>();
        List<Double> planned = new ArrayList<>();
        List<Interval> measured = new ArrayList<>();
        double mismatchKwh = 0;
        for (int slot = 0; slot < horizon.slots(); slot++) {
            long startMs = horizon.startMsOf(slot);
            IntervalLog.Expected expected = intervalLog.expectedAt(startMs);
            if (expected == null) {
                // From before this gateway started. Only the plan of the present interval is still known.
                boolean present = slot == horizon.slotAt(nowMs);
                expected = new IntervalLog.Expected(targetKw[slot], present ? plannedKwAt(nowMs) : 0);
            }
            target.add(expected.targetKw());
            planned.add(expected.plannedKw());
            mismatchKwh += Math.abs(expected.targetKw() - expected.plannedKw()) * horizon.slotHours();
            Interval interval = intervalLog.pastAt(startMs);
            if (interval != null && interval.endMs() <= nowMs) {
                measured.add(interval);
            }
        }
        Input.Planned inForce = replanner.inForce();
        return new Snapshot.Plan(
                inForce == null ? 0 : inForce.request().number(),
                settings.policy(),
                horizon,
                List.copyOf(target),
                List.copyOf(planned),
                List.copyOf(measured),
                mismatchKwh,
                inForce == null
                        ? 0
                        : Math.max(
                                0,
                                mismatchKwh
                                        - horizon.kwh(
                                                (double) inForce.solution().gapWattSlots())),
                inForce == null ? 0 : inForce.solution().solveMs());
    }

    private double plannedKwAt(long timeMs) {
        return fleet.all().stream()
                        .filter(state -> state.plan().isOn(timeMs))
                        .mapToLong(state -> state.pump().powerW())
                        .sum()
                / 1000.0;
    }

    @SuppressWarnings("ReferenceEquality") // The outlook keeps a day for as long as it holds; comparing tasks is slow.
    private Snapshot.Flex flex(LocalDate today) {
        FleetDay day = supplyForecast.supply(today).day();
        if (flex == null || day != flexOf) {
            flexOf = day;
            flex = new Snapshot.Flex(day.horizon(), Battery.of(day.tasks(), day.horizon()));
        }
        return flex;
    }
}
