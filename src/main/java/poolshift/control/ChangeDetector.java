package poolshift.control;

import static poolshift.control.api.SavedState.NEVER;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState;

/** Tells what must be stored by comparing it with what was stored last, so that no rule has to remember to say so. */
final class ChangeDetector {
    enum Need {
        NONE,
        /** No hold and no switch depends on it, so it can share a later transaction. */
        SOON,
        AT_ONCE
    }

    /** Each renewal moves a lease a little, and each reading the normal power. That is not worth a write. */
    private static final long LEASE_GRAIN_MS = 1000;

    private static final double NORMAL_POWER_GRAIN = 0.05;

    private final Map<String, SavedState.OfPump> pumps = new HashMap<>();
    private SavedState.@Nullable OfFleet fleet;
    private Map<String, SavedState.OfSource> forecasts;

    ChangeDetector(SavedState saved) {
        saved.pumps().forEach(pump -> pumps.put(pump.id(), pump));
        fleet = saved.fleet();
        forecasts = saved.forecasts();
    }

    /**
     * Each of these takes what it calls for to be stored.
     *
     * @param replannedMs by when a restart would have a new plan. Only the plan until then is worth a write.
     */
    Need need(SavedState.OfPump pump, long nowMs, long replannedMs) {
        SavedState.OfPump last = pumps.get(pump.id());
        Need need;
        if (last == null || !essence(last).equals(essence(pump))) {
            need = Need.AT_ONCE;
        } else {
            boolean same = Math.abs(pump.leaseEndMs() - last.leaseEndMs()) <= LEASE_GRAIN_MS
                    && Math.abs(pump.normalW() - last.normalW()) <= NORMAL_POWER_GRAIN * last.normalW()
                    && Math.abs(pump.highW() - last.highW()) <= NORMAL_POWER_GRAIN * last.highW()
                    && pump.normalRpm() == last.normalRpm()
                    && pump.changedMs() == last.changedMs()
                    && pump.day().equals(last.day())
                    && pump.runEdges().equals(last.runEdges())
                    && agree(pump.planEdges(), last.planEdges(), nowMs, replannedMs);
            need = same ? Need.NONE : Need.SOON;
        }
        if (need != Need.NONE) {
            pumps.put(pump.id(), pump);
        }
        return need;
    }

    /** Without the fields that can wait. A field that is added to the record is thus stored at once. */
    private static SavedState.OfPump essence(SavedState.OfPump pump) {
        return new SavedState.OfPump(
                pump.id(),
                pump.relayKey(),
                pump.seqCeiling(),
                LocalDate.EPOCH,
                pump.running(),
                NEVER,
                NEVER,
                List.of(),
                pump.starts(),
                List.of(),
                pump.mode(),
                pump.modeUntilMs(),
                pump.localUntilMs(),
                pump.dryRunMs(),
                pump.dryRunW(),
                0,
                0,
                pump.failedStarts(),
                pump.optOutUntilMs(),
                pump.makeUpMs(),
                0);
    }

    private static boolean agree(List<Long> edgesMs, List<Long> otherEdgesMs, long fromMs, long untilMs) {
        return edgesMs.equals(otherEdgesMs)
                || within(edgesMs, fromMs, untilMs).equals(within(otherEdgesMs, fromMs, untilMs));
    }

    private static List<Long> within(List<Long> edgesMs, long fromMs, long untilMs) {
        List<Long> cut = new ArrayList<>();
        for (int i = 0; i + 1 < edgesMs.size(); i += 2) {
            if (edgesMs.get(i) < untilMs && edgesMs.get(i + 1) > fromMs) {
                cut.add(Math.max(fromMs, edgesMs.get(i)));
                cut.add(Math.min(untilMs, edgesMs.get(i + 1)));
            }
        }
        return cut;
    }

    void forget(String pumpId) {
        pumps.remove(pumpId);
    }

    /** Its times and its last temperature ride along with other changes. */
    boolean isNew(SavedState.OfFleet newer) {
        SavedState.OfFleet last = fleet;
        fleet = newer;
        return last == null || last.frost() != newer.frost();
    }

    /** Forecasts may be long, but one that has not changed is the same object, which is quick to compare. */
    boolean isNew(Map<String, SavedState.OfSource> newer) {
        Map<String, SavedState.OfSource> last = forecasts;
        forecasts = newer;
        return !last.equals(newer);
    }
}
