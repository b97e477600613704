package poolshift.feed;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;

/**
 * How often a provider is asked. Retries count against a quota too, so no wait is shorter than {@code least}.
 *
 * @param every the wait after a success
 */
record Pace(Duration every, Duration least) {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(30);
    private static final Duration LONGEST_BACK_OFF = Duration.ofHours(1);
    private static final Duration LONGEST_RETRY_AFTER = Duration.ofDays(1);

    private record Provider(String domain, int usualMinutes, int leastMinutes, String quota) {}

    private static final List<Provider> PROVIDERS = List.of(
            new Provider("solcast.com.au", 180, 150, "Solcast's free plan allows 10 calls a day"),
            new Provider(
                    "forecast.solar", 60, 15, "Forecast.Solar allows 12 calls an hour, and renews every 15 minutes"),
            new Provider("open-meteo.com", 60, 5, "Open-Meteo's free calls are shared by all at one address"),
            new Provider("entsoe.eu", 60, 5, "ENTSO-E bans those who call too often"),
            new Provider("caiso.com", 60, 5, "CAISO turns away those who call too often"),
            new Provider("elia.be", 60, 15, "Elia has a daily quota, and renews every 15 minutes"));
    private static final Provider OTHER = new Provider("", 15, 1, "a forecast does not change that fast");

    /** @param wanted null for the provider's usual interval */
    static Pace of(URI url, @Nullable Duration wanted) {
        String host = url.getHost().toLowerCase(Locale.ROOT);
        Provider provider = PROVIDERS.stream()
                .filter(each -> ("." + host).endsWith("." + each.domain()))
                .findFirst()
                .orElse(OTHER);
        Duration every = wanted != null ? wanted : Duration.ofMinutes(provider.usualMinutes());
        if (every.isNegative() || every.toMillis() == 0) {
            throw new BadInput("--poll must be longer than 0");
        }
        if (host.matches("localhost|127(\\.\\d+){3}|\\[::1]")) {
            return new Pace(every, Duration.ZERO);
        }
        Duration least = Duration.ofMinutes(provider.leastMinutes());
        if (every.compareTo(least) < 0) {
            throw new BadInput("--poll must be at least %dm for %s: %s"
                    .formatted(provider.leastMinutes(), host, provider.quota()));
        }
        return new Pace(every, least);
    }

    /** Doubles with each failure in a row, from 30 s up to an hour or the interval, whichever is longer. */
    Duration after(int failures, Duration retryAfter) {
        Duration backOff = shorter(FIRST_RETRY, every).multipliedBy(1L << Math.min(failures - 1, 20));
        Duration ceiling = Collections.max(List.of(every, LONGEST_BACK_OFF));
        return Collections.max(List.of(least, shorter(backOff, ceiling), shorter(retryAfter, LONGEST_RETRY_AFTER)));
    }

    /** A Retry-After header, in seconds or as a date; zero if it is neither. */
    static Duration retryAfter(String header, Instant now) {
        if (header.matches("\\d{1,18}")) {
            return Duration.ofSeconds(Long.parseLong(header));
        }
        try {
            return Duration.between(now, ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }

    private static Duration shorter(Duration one, Duration other) {
        return one.compareTo(other) < 0 ? one : other;
    }
}
