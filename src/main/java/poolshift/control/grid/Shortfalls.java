package poolshift.control.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import poolshift.control.api.ControlSettings;
import poolshift.control.pump.PumpState;

/** Foresees whose hours a limit will cost, by playing it through with the least slack first. */
final class Shortfalls {
    private static final class Need {
        final PumpState state;
        final int powerW;
        final long openMs;
        final long closeMs;
        long missingMs;

        Need(PumpState state, long nowMs) {
            this.state = state;
            powerW = state.pump().powerW();
            openMs = state.day().openMs();
            closeMs = state.day().closeMs();
            missingMs = state.missingMs(nowMs);
        }

        long latestStartMs() {
            return closeMs - missingMs;
        }

        long windowMs(long fromMs, long untilMs) {
            return Math.max(0, Math.min(untilMs, closeMs) - Math.max(fromMs, openMs));
        }
    }

    private Shortfalls() {}

    static Set<PumpState> foresee(
            List<PumpState> pumps, long roomW, long nowMs, long untilMs, ControlSettings settings) {
        List<Need> all = pumps.stream()
                .filter(state -> nowMs < state.day().closeMs())
                .map(state -> new Need(state, nowMs))
                .toList();
        List<Need> open = new ArrayList<>(all);
        for (long startMs = nowMs; startMs < untilMs && !open.isEmpty(); startMs += settings.slotMs()) {
            long fromMs = startMs;
            open.removeIf(need -> need.missingMs < settings.toleranceMs() || need.closeMs <= fromMs);
            serve(open, roomW, fromMs, Math.min(untilMs, fromMs + settings.slotMs()));
        }
        Set<PumpState> starved = new HashSet<>();
        for (Need need : all) {
            if (need.missingMs - need.windowMs(untilMs, Long.MAX_VALUE) >= settings.toleranceMs()) {
                starved.add(need.state);
            }
        }
        return starved;
    }

    private static void serve(List<Need> needs, long roomW, long fromMs, long untilMs) {
        needs.sort(Comparator.comparingLong(Need::latestStartMs));
        long leftW = roomW;
        for (Need need : needs) {
            long runMs = need.windowMs(fromMs, untilMs);
            if (runMs > 0 && need.powerW <= leftW) {
                leftW -= need.powerW;
                need.missingMs -= runMs;
            }
        }
    }
}
