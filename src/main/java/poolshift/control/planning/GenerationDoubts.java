package poolshift.control.planning;

import static poolshift.control.api.SavedState.NEVER;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Interval;
import poolshift.control.time.Calendar;
import poolshift.control.time.Times;
import poolshift.model.Figures;

/**
 * What is believed of the generation meter. It judges the stored intervals afresh, so a doubt reaches back to when the
 * fault began, and outlasts a restart. Its yardstick is the highest forecast of those intervals and of today.
 */
final class GenerationDoubts {
    private static final double ABSURD_PEAKS = 3;

    /** Below this share of the peak, every reading is the same nothing. */
    private static final double NOTHING_SHARE = 0.005;

    /** From this share of the peak on, the forecast expects a meter to have something to say. */
    private static final double BRIGHT_SHARE = 0.1;

    /** An inverter may sleep all night, so silence counts in daylight, or after a whole day. */
    private static final long BRIGHT_MS = 2 * Times.HOUR_MS;

    /** A meter that has been silent for so long is taken to have been removed. */
    private static final int REMOVED_AFTER_DAYS = 7;

    private final Calendar calendar;
    private List<Interval> believed = List.of();
    private double pastPeakKw;
    private double peakKw;
    private long heardMs = NEVER;
    private boolean silent;
    private long absurdMs = NEVER;
    private double absurdKw;
    private long stuckSinceMs = NEVER;
    private double stuckKw;

    GenerationDoubts(Calendar calendar) {
        this.calendar = calendar;
    }

    /** The measured intervals that may be learnt from, oldest first. */
    List<Interval> believed() {
        return believed;
    }

    /** Takes a reading, and says whether it could be true at all. */
    boolean hear(double kw, double todaysPeakKw, long nowMs) {
        peakKw = Math.max(pastPeakKw, todaysPeakKw);
        heardMs = nowMs;
        silent = false;
        if (isAbsurd(kw)) {
            absurdMs = nowMs;
            absurdKw = kw;
            return false;
        }
        if (!isSame(kw, stuckKw)) {
            stuckSinceMs = NEVER;
        }
        return true;
    }

    boolean isStuck() {
        return stuckSinceMs != NEVER;
    }

    /** Goes over the finished intervals, oldest first. */
    void review(Collection<Interval> past, double todaysPeakKw) {
        pastPeakKw =
                past.stream().mapToDouble(GenerationDoubts::forecastKw).max().orElse(0);
        peakKw = Math.max(pastPeakKw, todaysPeakKw);
        List<Interval> sound = new ArrayList<>();
        List<Interval> flat = new ArrayList<>();
        for (Interval interval : past) {
            Double kw = interval.generationKw();
            if (kw == null) {
                continue;
            }
            heardMs = Math.max(heardMs, interval.endMs() - 1);
            if (isAbsurd(kw)) {
                continue;
            }
            if (!flat.isEmpty() && !isSame(kw, generationKw(flat.get(0)))) {
                sound.addAll(isStuck(flat) ? List.of() : flat);
                flat.clear();
            }
            flat.add(interval);
        }
        if (isStuck(flat)) {
            stuckSinceMs = flat.get(0).startMs();
            stuckKw = generationKw(flat.get(0));
        } else {
            stuckSinceMs = NEVER;
            sound.addAll(flat);
        }
        believed = sound;
        List<Interval> unheard =
                past.stream().filter(interval -> interval.startMs() > heardMs).toList();
        silent = heardMs != NEVER && (brightMs(unheard) >= BRIGHT_MS || lengthMs(unheard) >= Times.DAY_MS);
    }

    /** Curtailment and shade hold a reading still for hours, but not around the clock, nor high into the dark. */
    private boolean isStuck(List<Interval> flat) {
        if (flat.isEmpty() || brightMs(flat) < BRIGHT_MS) {
            return false;
        }
        Interval last = flat.get(flat.size() - 1);
        boolean shinesInTheDark = generationKw(last) > BRIGHT_SHARE * peakKw
                && flat.stream().anyMatch(interval -> interval.forecastKw() != null && forecastKw(interval) == 0);
        return shinesInTheDark || last.endMs() - flat.get(0).startMs() >= Times.DAY_MS;
    }

    private boolean isAbsurd(double kw) {
        return peakKw > 0 && kw > ABSURD_PEAKS * peakKw;
    }

    /** Means of equal readings differ by their rounding. */
    private boolean isSame(double kw, double otherKw) {
        return Math.max(kw, otherKw) <= NOTHING_SHARE * peakKw || Math.abs(kw - otherKw) <= 1e-9 * kw;
    }

    private long brightMs(List<Interval> intervals) {
        return lengthMs(intervals.stream()
                .filter(interval -> forecastKw(interval) > BRIGHT_SHARE * peakKw)
                .toList());
    }

    private static long lengthMs(List<Interval> intervals) {
        return intervals.stream()
                .mapToLong(interval -> interval.endMs() - interval.startMs())
                .sum();
    }

    private static double forecastKw(Interval interval) {
        return Objects.requireNonNullElse(interval.forecastKw(), 0.0);
    }

    private static double generationKw(Interval measured) {
        return Objects.requireNonNull(measured.generationKw());
    }

    void shift(long jumpMs) {
        heardMs = Times.shifted(heardMs, jumpMs);
        absurdMs = Times.shifted(absurdMs, jumpMs);
    }

    @Nullable
    String warning(long nowMs) {
        if (nowMs >= heardMs + REMOVED_AFTER_DAYS * Times.DAY_MS) {
            return null;
        }
        if (silent) {
            return "No generation has been measured since %s. After %s days the meter is taken to have been removed."
                    .formatted(calendar.clockAndDate(heardMs), REMOVED_AFTER_DAYS);
        }
        if (nowMs < absurdMs + Times.FRESH_MS) {
            return "A generation of %s kW is not believed, since the forecast peaks at %s kW. Check the meter's unit."
                    .formatted(Figures.plain(absurdKw), Figures.plain(peakKw));
        }
        return isStuck()
                ? "Generation has read %s kW since %s. That is not believed, and the plan follows the forecast."
                        .formatted(Figures.plain(stuckKw), calendar.clockAndDate(stuckSinceMs))
                : null;
    }
}
