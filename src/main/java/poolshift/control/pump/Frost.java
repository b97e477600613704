package poolshift.control.pump;

import static poolshift.control.api.SavedState.NEVER;

import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.control.time.WakeTimer;
import poolshift.model.Figures;

/** Whether it freezes. Only a warmer reading ends a frost: a dead thermometer does not, nor one wild reading. */
public final class Frost {
    private static final double RELEASE_K = 1;

    /** Two readings may differ by a step, and by what the air can do in the time between them. More is a jump. */
    private static final double STEP_K = 4;

    private static final double DRIFT_K_PER_HOUR = 15;
    private static final long JUMP_WAIT_MS = 5 * Times.MINUTE_MS;

    /** A message that comes twice is not a second reading. */
    private static final long ECHO_MS = 1000;

    /** A clock that was wrong across a restart hides how old the stored reading is. */
    private static final long LEAST_STORED_AGE_MS = 30 * Times.MINUTE_MS;

    /** A thermometer that has been silent for so long is taken to have been removed. */
    private static final int REMOVED_AFTER_DAYS = 7;

    private record Jump(double celsius, long atMs, long waitMs) {}

    private final double frostC;
    private boolean active;
    private double celsius;
    private long measuredMs;
    private boolean fromStore = true;
    private @Nullable Jump jump;

    public Frost(double frostC, SavedState.OfFleet saved) {
        this.frostC = frostC;
        active = saved.frost();
        celsius = saved.temperatureC();
        measuredMs = saved.temperatureMs();
    }

    public boolean isActive() {
        return active;
    }

    /** The last reading that was believed. */
    public double celsius() {
        return celsius;
    }

    public long measuredMs() {
        return measuredMs;
    }

    public void shift(long jumpMs) {
        measuredMs = Times.shifted(measuredMs, jumpMs);
        jump = jump == null ? null : new Jump(jump.celsius(), jump.atMs() + jumpMs, jump.waitMs());
    }

    /** Says whether the frost began or ended. */
    public boolean measure(double airC, long nowMs) {
        long ageMs = Math.max(nowMs - measuredMs, fromStore ? LEAST_STORED_AGE_MS : 0);
        if (measuredMs == NEVER || Math.abs(airC - celsius) <= STEP_K + DRIFT_K_PER_HOUR * Times.hours(ageMs)) {
            return believe(airC, nowMs);
        }
        if (jump != null && (airC > celsius) == (jump.celsius() > celsius)) {
            return nowMs - jump.atMs() >= ECHO_MS && believe(airC, nowMs);
        }
        // A false thaw bursts pipes, so it also waits out the next reading of a thermometer that reports seldom.
        long waitMs = active && !freezes(airC) ? Math.min(Times.FRESH_MS, 2 * ageMs) : 0;
        jump = new Jump(airC, nowMs, Math.max(JUMP_WAIT_MS, waitMs));
        return false;
    }

    /** Believes a jump that nothing has contradicted in its time, and says whether the frost began or ended. */
    public boolean passTime(WakeTimer now) {
        return jump != null && now.reached(jump.atMs() + jump.waitMs()) && believe(jump.celsius(), jump.atMs());
    }

    private boolean believe(double airC, long atMs) {
        boolean before = active;
        celsius = airC;
        measuredMs = atMs;
        fromStore = false;
        jump = null;
        active = freezes(airC);
        return active != before;
    }

    private boolean freezes(double airC) {
        return active ? airC < frostC + RELEASE_K : airC <= frostC;
    }

    @Nullable
    public Double freshCelsius(long nowMs) {
        return nowMs < measuredMs + Times.FRESH_MS ? celsius : null;
    }

    @Nullable
    public String warning(WakeTimer now, Calendar calendar) {
        if (jump != null) {
            return "The temperature jumped from %s to %s °C. That is not believed before a second reading, or %s."
                    .formatted(
                            Figures.plain(celsius, 1),
                            Figures.plain(jump.celsius(), 1),
                            calendar.clock(jump.atMs() + jump.waitMs()));
        }
        if (!now.reached(measuredMs + Times.FRESH_MS)
                || (!active && now.reached(measuredMs + REMOVED_AFTER_DAYS * Times.DAY_MS))) {
            return null;
        }
        String outcome = active
                ? "Pumps run against frost until a warmer one does."
                : "A frost would go unnoticed. After %s days the thermometer is taken to have been removed."
                        .formatted(REMOVED_AFTER_DAYS);
        return "No temperature has come since %s, when it was %s °C. %s"
                .formatted(calendar.clockAndDate(measuredMs), Figures.plain(celsius, 1), outcome);
    }
}
