package poolshift.control;

import static poolshift.control.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.model.Figures;

/** Whether it freezes. Only a warmer reading ends a frost: a dead thermometer does not. */
final class Frost {
    private static final double RELEASE_K = 1;

    private final double frostC;
    boolean active;
    double celsius;
    long measuredMs = NEVER;

    Frost(double frostC) {
        this.frostC = frostC;
    }

    /** Says whether the frost began or ended. */
    boolean measure(double airC, long nowMs) {
        boolean before = active;
        celsius = airC;
        measuredMs = nowMs;
        active = active ? airC < frostC + RELEASE_K : airC <= frostC;
        return active != before;
    }

    @Nullable
    Double freshCelsius(long nowMs) {
        return nowMs < measuredMs + Times.FRESH_MS ? celsius : null;
    }

    @Nullable
    String staleWarning(WakeTimer now, Calendar calendar) {
        if (!active || !now.reached(measuredMs + Times.FRESH_MS)) {
            return null;
        }
        return "No temperature has come since %s, when it was %s °C. Pumps run against frost until a warmer one does."
                .formatted(calendar.clock(measuredMs), Figures.plain(celsius, 1));
    }
}
