package poolshift.replay;

import java.time.LocalDate;
import java.time.ZoneId;
import poolshift.model.Forecast;

/** What was forecast the day before, and what was then measured, in one scale. Neither is empty. */
public record Recording(Forecast dayAhead, Forecast actual) {
    /** The first day that the forecast covers from its midnight, or the only one that it touches. */
    public LocalDate firstDay(ZoneId zone) {
        LocalDate whole =
                LocalDate.ofInstant(dayAhead.start().minusMillis(1), zone).plusDays(1);
        return hasWholeDay(zone) ? whole : LocalDate.ofInstant(dayAhead.start(), zone);
    }

    /** The last day that it covers to its end, likewise. */
    public LocalDate lastDay(ZoneId zone) {
        return hasWholeDay(zone)
                ? LocalDate.ofInstant(dayAhead.end(), zone).minusDays(1)
                : LocalDate.ofInstant(dayAhead.end().minusMillis(1), zone);
    }

    private boolean hasWholeDay(ZoneId zone) {
        return LocalDate.ofInstant(dayAhead.start().minusMillis(1), zone)
                .plusDays(1)
                .isBefore(LocalDate.ofInstant(dayAhead.end(), zone));
    }
}
