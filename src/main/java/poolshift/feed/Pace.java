package poolshift.feed;

import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;

/**
 * How often a provider is asked. After a call that may have counted against its quota, no wait is shorter than
 * {@code least}.
 *
 * @param every the wait after a success
 */
record Pace(Duration every, Duration least) {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(30);
    private static final Duration LONGEST_BACK_OFF = Duration.ofHours(1);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);

    /** @param minutesACall what each call takes of a quota that all of its URLs share; 0 if that is ample */
    private record Provider(String domain, int usualMinutes, int leastMinutes, int minutesACall, String quota) {}

    private static final Provider SOLCAST =
            new Provider("solcast.com.au", 180, 150, 150, "Solcast's free plan allows 10 calls a day");

    private static final List<Provider> PROVIDERS = List.of(
            SOLCAST,
            new Provider(
                    "forecast.solar", 60, 15, 5, "Forecast.Solar allows 12 calls an hour, and renews every 15 minutes"),
            new Provider("open-meteo.com", 60, 5, 0, "Open-Meteo's free calls are shared by all at one address"),
            new Provider("entsoe.eu", 60, 5, 0, "ENTSO-E bans those who call too often"),
            new Provider("caiso.com", 60, 5, 0, "CAISO turns away those who call too often"),
            new Provider("elia.be", 60, 15, 0, "Elia has a daily quota, and renews every 15 minutes"));
    private static final Provider OTHER = new Provider("", 15, 1, 0, "a forecast does not change that fast");

    /**
     * @param wanted null for the provider's usual interval
     * @param all every URL that is polled, this one too
     */
    static Pace of(URI url, @Nullable Duration wanted, List<URI> all) {
        Provider provider = providerOf(url);
        long sharers =
                all.stream().map(Pace::providerOf).filter(provider::equals).count();
        long leastMinutes = Math.max(provider.leastMinutes(), sharers * provider.minutesACall());
        // A fifth more leaves some calls for restarts.
        Duration every =
                wanted != null ? wanted : Duration.ofMinutes(Math.max(provider.usualMinutes(), leastMinutes * 6 / 5));
        if (every.isNegative() || every.toMillis() == 0) {
            throw new BadInput("--poll must be longer than 0");
        }
        if (Location.isLoopback(url)) {
            return new Pace(every, Duration.ZERO);
        }
        if (every.toMinutes() < leastMinutes) {
            throw new BadInput("--poll must be at least %dm for %s: %s%s"
                    .formatted(
                            leastMinutes,
                            url.getHost(),
                            provider.quota(),
                            leastMinutes > provider.leastMinutes() ? ", and " + sharers + " URLs share them" : ""));
        }
        return new Pace(every, Duration.ofMinutes(leastMinutes));
    }

    private static Provider providerOf(URI url) {
        String host = "." + url.getHost().toLowerCase(Locale.ROOT);
        return PROVIDERS.stream()
                .filter(each -> host.endsWith("." + each.domain()))
                .findFirst()
                .orElse(OTHER);
    }

    static boolean isKnown(URI url) {
        return !providerOf(url).equals(OTHER);
    }

    static boolean answers429WhenBusy(URI url) {
        return providerOf(url).equals(SOLCAST);
    }

    Duration afterSuccess(Duration retryAfter) {
        return Collections.max(List.of(every, shorter(retryAfter, LONGEST_RETRY_AFTER)));
    }

    /** Doubles with each failure in a row, from 30 s up to an hour or the interval, whichever is longer. */
    Duration after(int failures, CallFailed last) {
        Duration backOff = shorter(FIRST_RETRY, every).multipliedBy(1L << Math.min(failures - 1, 20));
        Duration ceiling = Collections.max(List.of(every, LONGEST_BACK_OFF));
        return Collections.max(List.of(
                last.counted ? least : Duration.ZERO,
                shorter(backOff, ceiling),
                shorter(last.retryAfter, LONGEST_RETRY_AFTER)));
    }

    static String spoken(Duration wait) {
        return wait.toSeconds() < 120 ? Math.max(1, wait.toSeconds()) + " s" : wait.toMinutes() + " minutes";
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
