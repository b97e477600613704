package poolshift.commission;

import static poolshift.model.Figures.plain;

import java.net.URI;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;
import poolshift.feed.ForecastPoller;
import poolshift.forecast.ForecastReader;
import poolshift.model.Failure;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Pump;

/** Whether a forecast is of use to a fleet today. */
public final class ForecastCheck {
    public static final String SUBJECT = "forecast";

    /** Weather moves a day's energy by less than this factor; a wrong unit, by more. */
    private static final double IMPLAUSIBLE = 10;

    private ForecastCheck() {}

    /**
     * Makes one call, which counts against the provider's quota.
     *
     * @throws Failure if no forecast came of it
     */
    public static Forecast fetch(URI url, @Nullable Duration poll, ForecastReader reader) {
        CompletableFuture<Forecast> fetched = new CompletableFuture<>();
        ForecastPoller poller = ForecastPoller.start(
                url,
                poll,
                body -> fetched.complete(
                        reader.read(body, ForecastPoller.describe(url)).forecast()),
                problem -> fetched.completeExceptionally(new Failure(problem.replaceFirst("; trying again.*", "."))));
        try (poller) {
            return fetched.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
    }

    /** Judges its cover, its time of day and, unless {@code fit} takes it as a shape, its scale. */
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
                    "Renew it, and check this machine's clock and --zone."));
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
