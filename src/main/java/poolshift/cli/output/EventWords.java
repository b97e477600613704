package poolshift.cli.output;

import java.time.Instant;
import java.time.LocalTime;
import poolshift.model.Figures;
import poolshift.model.GridEvent;
import poolshift.model.Horizon;

/** How the reports on one day name an event. */
public final class EventWords {
    private EventWords() {}

    /** Such as {@code peak (north at most 40 kW, 16:00 to 19:00)}. Times outside the horizon are cut to it. */
    public static String of(GridEvent event, Horizon horizon) {
        long fromMs = Math.max(event.startMs(), horizon.startMsOf(0));
        long untilMs = Math.min(event.endMs(), horizon.end().toEpochMilli());
        boolean allDay =
                fromMs == horizon.startMsOf(0) && untilMs == horizon.end().toEpochMilli();
        return "%s (%s %s %s kW, %s)"
                .formatted(
                        event.id(),
                        event.group().label(),
                        event.isLimit() ? "at most" : "follows",
                        Figures.plain(event.watts() / 1000.0, 3),
                        allDay ? "all day" : clock(fromMs, horizon) + " to " + clock(untilMs, horizon));
    }

    private static LocalTime clock(long timeMs, Horizon horizon) {
        return LocalTime.ofInstant(Instant.ofEpochMilli(timeMs), horizon.zone());
    }
}
