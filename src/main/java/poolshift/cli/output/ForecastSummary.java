package poolshift.cli.output;

import static poolshift.model.Figures.plain;

import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import poolshift.forecast.ForecastReading;
import poolshift.model.Forecast;
import poolshift.model.Forecast.Period;
import poolshift.model.Horizon;

/** How a forecast was understood, for people. */
public final class ForecastSummary {
    private static final int MAX_GAPS = 5;
    private static final int MAX_DAYS = 10;

    public record Gap(Instant from, Instant until) {}

    public record Day(LocalDate date, double kwh, double peakKw, double hoursCovered) {}

    private ForecastSummary() {}

    public static List<Gap> gaps(Forecast forecast) {
        List<Gap> gaps = new ArrayList<>();
        List<Period> periods = forecast.periods();
        for (int i = 1; i < periods.size(); i++) {
            if (periods.get(i - 1).endMs() < periods.get(i).startMs()) {
                gaps.add(new Gap(
                        Instant.ofEpochMilli(periods.get(i - 1).endMs()),
                        Instant.ofEpochMilli(periods.get(i).startMs())));
            }
        }
        return gaps;
    }

    public static Day day(Forecast forecast, LocalDate date, ZoneId zone) {
        Forecast part = forecast.within(Horizon.ofDay(date, Duration.ofMinutes(1), zone));
        double peakKw = part.periods().stream().mapToDouble(Period::kw).max().orElse(0);
        return new Day(date, part.energyKwh(), peakKw, part.coveredMs() / 3_600_000.0);
    }

    /** Every local day from the forecast's first to its last. */
    public static List<Day> days(Forecast forecast, ZoneId zone) {
        LocalDate last = LocalDate.ofInstant(forecast.end().minusMillis(1), zone);
        return LocalDate.ofInstant(forecast.start(), zone)
                .datesUntil(last.plusDays(1))
                .map(date -> day(forecast, date, zone))
                .toList();
    }

    public static void print(ForecastReading reading, List<Day> days, ZoneId zone, PrintWriter out) {
        Forecast forecast = reading.forecast();
        out.println("Format  " + reading.format());
        out.println("Column  " + reading.column());
        out.println("Time    " + reading.timeColumn());
        out.println("Unit    " + reading.unit().symbol()
                + switch (reading.stamp()) {
                    case START -> ", for the period that begins at each time";
                    case END -> ", for the period that ends at each time";
                    case INSTANT -> ", at each instant";
                });
        out.println(
                "Zone    " + reading.zone() + (reading.zone().equals(zone.getId()) ? "" : "; shown here in " + zone));
        out.println("Span    " + local(forecast.start(), zone) + " to " + local(forecast.end(), zone));
        List<Gap> gaps = gaps(forecast);
        String label = "Gaps    ";
        for (Gap gap : gaps.subList(0, Math.min(gaps.size(), MAX_GAPS))) {
            out.println(label + local(gap.from(), zone) + " to " + local(gap.until(), zone));
            label = " ".repeat(label.length());
        }
        if (gaps.isEmpty() || gaps.size() > MAX_GAPS) {
            out.println(label + (gaps.isEmpty() ? "none" : "and " + (gaps.size() - MAX_GAPS) + " more"));
        }
        reading.notes().forEach(note -> out.println("Note    " + note));
        printDays(days, out);
    }

    private static void printDays(List<Day> days, PrintWriter out) {
        String columns = "%-10s %15s %13s %14s%n";
        out.println();
        out.printf(Locale.ROOT, columns, "Day", "Energy, kWh", "Peak, kW", "Hours covered");
        for (Day day : days.subList(0, Math.min(days.size(), MAX_DAYS))) {
            out.printf(
                    Locale.ROOT,
                    columns,
                    day.date(),
                    figure(day.kwh()),
                    figure(day.peakKw()),
                    plain(day.hoursCovered()));
        }
        if (days.size() > MAX_DAYS) {
            double meanKwh = days.stream().mapToDouble(Day::kwh).average().orElse(0);
            out.println("... " + days.size() + " days in all, with " + figure(meanKwh)
                    + " kWh a day; --date shows any one.");
        }
    }

    private static String figure(double value) {
        return String.format(Locale.ROOT, value < 10_000 ? "%.2f" : "%.0f", value);
    }

    public static String local(Instant time, ZoneId zone) {
        return time.atZone(zone)
                .toLocalDateTime()
                .truncatedTo(ChronoUnit.MINUTES)
                .toString()
                .replace('T', ' ');
    }
}
