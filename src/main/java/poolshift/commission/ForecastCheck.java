package poolshift.commission;

import static poolshift.model.Figures.plain;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import poolshift.feed.Feed;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Pump;

/** Whether a forecast is of use to a fleet today. */
public final class ForecastCheck {
    public static final String SUBJECT = "forecast";

    private static final String RENEW = "Renew it, and check this machine's clock and --zone.";

    /** Weather moves a day's energy by less than this factor; a wrong unit, by more. */
    private static final double IMPLAUSIBLE = 10;

    private ForecastCheck() {}

    /** What is amiss with one source. If there is no other, {@link #of} judges its cover. */
    public static List<Finding> ofSource(
            String name, Feed.Delivery delivery, boolean alone, ZonedDateTime now, Duration slot) {
        Forecast forecast = delivery.reading().forecast();
        List<Finding> findings = new ArrayList<>();
        findings.add(Finding.ok(SUBJECT, name + ": " + String.join(" ", delivery.notes())));
        delivery.warnings()
                .forEach(warning -> findings.add(Finding.warning(SUBJECT, name + ": " + warning + ".", null)));
        forecast.whollyPast(now)
                .ifPresent(warning -> findings.add(Finding.warning(SUBJECT, name + ": " + warning + ".", RENEW)));
        if (!alone) {
            Forecast todays = forecast.within(Horizon.ofDay(now.toLocalDate(), slot, now.getZone()));
            findings.add(
                    todays.isEmpty()
                            ? Finding.fault(SUBJECT, name + " covers nothing of today, so it would add nothing.", RENEW)
                            : Finding.ok(SUBJECT, name + " adds " + plain(todays.energyKwh()) + " kWh today."));
        }
        return findings;
    }

    /** Judges the sum of all sources: its cover, its time of day and, unless {@code fit} takes it as a shape, its scale. */
    public static List<Finding> of(
            Forecast forecast, List<Pump> fleet, LocalDate today, Duration slot, ZoneId zone, boolean fit) {
        Horizon day = Horizon.ofDay(today, slot, zone);
        Forecast todays = forecast.within(day);
        if (todays.isEmpty()) {
            String span = forecast.isEmpty()
                    ? "no time at all"
                    : LocalDate.ofInstant(forecast.start(), zone) + " to "
                            + LocalDate.ofInstant(forecast.end().minusMillis(1), zone);
            return List.of(Finding.fault(
                    SUBJECT,
                    "It covers " + span + " and nothing of today, " + today
                            + ", so the plan would follow a fallback shape.",
                    RENEW));
        }
        List<Finding> findings = new ArrayList<>();
        double coveredHours = todays.coveredMs() / 3.6e6;
        findings.add(Finding.ok(
                SUBJECT,
                "It covers %s h of %s, with %s kWh.".formatted(plain(coveredHours), today, plain(todays.energyKwh()))));
        double neededKwh =
                day.kwh((double) FleetDay.of(fleet, today, slot, zone).leastWattSlots());
        double ratio = todays.energyKwh() / neededKwh;
        if (todays.energyKwh() == 0) {
            findings.add(Finding.warning(
                    SUBJECT,
                    "It is 0 kW all day.",
                    "See with 'poolshift forecast' whether --column is the right one."));
        } else if (!fit && neededKwh > 0 && (ratio > IMPLAUSIBLE || ratio < 1 / IMPLAUSIBLE)) {
            findings.add(Finding.warning(
                    SUBJECT,
                    "It offers %s kWh, and the fleet needs %s kWh, so the pumps cannot follow it."
                            .formatted(plain(todays.energyKwh()), plain(neededKwh)),
                    "Check --unit and --scale, or take it as a shape with --fit."));
        }
        double[] kw = todays.meanKw(day);
        double peakKw = Arrays.stream(kw).max().orElse(0);
        int peakHour = day.localStartOf(Arrays.stream(kw).boxed().toList().indexOf(peakKw))
                .getHour();
        if (peakKw > 2 * Arrays.stream(kw).average().orElse(0) && (peakHour < 6 || peakHour >= 19)) {
            findings.add(Finding.warning(
                    SUBJECT,
                    "It peaks at about %d:00 in %s, which the sun does not.".formatted(peakHour, zone),
                    "Check --zone."));
        }
        return findings;
    }
}
