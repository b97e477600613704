package poolshift.control.pump;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.Figures;

/** Whether it freezes. Only a warmer reading ends a frost: a dead thermometer does not. */
public final class Frost {
    private static final double RELEASE_K = 1;

    private final double frostC;
    private boolean active;
    private double celsius;
    private long measuredMs;

    public Frost(double frostC, SavedState.OfFleet saved) {
        this.frostC = frostC;
        active = saved.frost();
        celsius = saved.temperatureC();
        measuredMs = saved.temperatureMs();
    }

    public boolean isActive() {
        return active;
    }

    public double celsius() {
        return celsius;
    }

    public long measuredMs() {
        return measuredMs;
    }

    public void shift(long jumpMs) {
        measuredMs = Times.shifted(measuredMs, jumpMs);
    }

    /** Says whether the frost began or ended. */
    public boolean measure(double airC, long nowMs) {
        boolean before = active;
        celsius = airC;
        measuredMs = nowMs;
        active = active ? airC < frostC + RELEASE_K : airC <= frostC;
        return active != before;
    }

    @Nullable
    public Double freshCelsius(long nowMs) {
        return nowMs < measuredMs + Times.FRESH_MS ? celsius : null;
    }

    @Nullable
    public String staleWarning(WakeTimer now, Calendar calendar) {
        if (!active || !now.reached(measuredMs + Times.FRESH_MS)) {
            return null;
        }
        return "No temperature has come since %s, when it was %s °C. Pumps run against frost until a warmer one does."
                .formatted(calendar.clock(measuredMs), Figures.plain(celsius, 1));
    }
}
