package poolshift.plan;

import java.util.List;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;
import poolshift.model.Profile;

/** What events ask of the slots of a horizon. */
public final class EventSlots {
    private EventSlots() {}

    /** A plan keeps a limit in every slot that it touches. */
    public static List<Limit> limits(List<GridEvent> events, Horizon horizon) {
        long fromMs = horizon.startMsOf(0);
        long untilMs = horizon.startMsOf(horizon.slots());
        return events.stream()
                .filter(event -> event.isLimit() && event.overlapMs(fromMs, untilMs) > 0)
                .map(event -> new Limit(
                        event.id(),
                        event.group(),
                        horizon.slotAt(Math.max(fromMs, event.startMs())),
                        horizon.slotFrom(Math.min(untilMs, event.endMs())),
                        event.watts()))
                .toList();
    }

    /** An event's target takes the supply's place for its share of each slot. Of two, the later in the list counts. */
    public static Profile target(Profile supply, List<GridEvent> events, Horizon horizon) {
        List<GridEvent> targets =
                events.stream().filter(event -> !event.isLimit()).toList();
        long[] watts = supply.toWatts();
        for (int slot = 0; slot < watts.length && !targets.isEmpty(); slot++) {
            watts[slot] = meanW(targets, watts[slot], horizon.startMsOf(slot), horizon.startMsOf(slot + 1));
        }
        return Profile.ofWatts(watts);
    }

    private static long meanW(List<GridEvent> targets, long supplyW, long fromMs, long untilMs) {
        double wattMs = 0;
        for (long timeMs = fromMs; timeMs < untilMs; ) {
            long watts = supplyW;
            long nextMs = untilMs;
            for (GridEvent target : targets) {
                watts = target.holds(timeMs) ? target.watts() : watts;
                long edgeMs = timeMs < target.startMs() ? target.startMs() : target.endMs();
                nextMs = edgeMs > timeMs ? Math.min(nextMs, edgeMs) : nextMs;
            }
            wattMs += (double) watts * (nextMs - timeMs);
            timeMs = nextMs;
        }
        return Math.round(wattMs / (untilMs - fromMs));
    }
}
