package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import poolshift.table.Faults;

/** An answer other than 200: the provider's reason, whether the call counted, and when to come back. */
final class Refusal {
    private static final int READ_BYTES = 16 * 1024;
    private static final int SHOWN_CHARS = 200;

    /** JSON fields and XML elements that hold a reason, the most telling first. */
    private static final List<String> REASONS =
            List.of("reason", "text", "message", "detail", "errordescription", "error", "title");

    private static final Pattern XML_LEAF = Pattern.compile("<(?:\\w++:)?+(\\w++)[^<>]*+>([^<]++)</");

    private final int status;
    private final HttpHeaders headers;
    private final String body;

    /** The first text under each name, at any depth. */
    private final Map<String, String> fields = new HashMap<>();

    Refusal(int status, HttpHeaders headers, byte[] content) {
        this.status = status;
        this.headers = headers;
        this.body = new String(content, 0, Math.min(content.length, READ_BYTES), UTF_8)
                .replace("\uFEFF", "")
                .strip();
        if (isJson()) {
            readJson();
        } else {
            for (Matcher leaf = XML_LEAF.matcher(body); leaf.find(); ) {
                keep(leaf.group(1), unescaped(leaf.group(2)));
            }
        }
    }

    private boolean isJson() {
        return body.startsWith("{") || body.startsWith("[");
    }

    private void readJson() {
        try (JsonParser parser = new JsonFactory().createParser(body)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.VALUE_STRING && parser.currentName() != null) {
                    keep(parser.currentName(), parser.getText());
                }
            }
        } catch (IOException cutOff) {
            // What came before the fault is still of use.
        }
    }

    private void keep(String name, String text) {
        if (!text.isBlank()) {
            fields.putIfAbsent(name.toLowerCase(Locale.ROOT).replace("_", "").replace("-", ""), text);
        }
    }

    private static String unescaped(String xml) {
        return xml.replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&quot;", "\"")
                .replaceAll("&apos;|&#39;", "'")
                .replace("&amp;", "&");
    }

    /** @param busyAnswers429 whether this provider answers 429 with no reason when it is merely busy */
    CallFailed failure(Keys keys, boolean busyAnswers429, Instant now) {
        // It is masked before it is cut, or half of a key could stay.
        String reason =
                Faults.printable(keys.masked(reason()).replaceAll("\\s+", " ").strip(), SHOWN_CHARS);
        Duration retryAfter = retryAfter(now);
        boolean spent = isOverSolcastsQuota() || reason.matches("(?i).*(limit|quota|exceed).*");
        String advice =
                switch (status) {
                    case 401, 403 -> ", so check the API key";
                    case 400, 404, 422 -> ", so check the URL";
                    case 402 -> ", so its quota is used up";
                    case 429 -> spent ? ", so its quota is used up" : ", so it is busy or its quota is used up";
                    default -> "";
                };
        boolean busy = status >= 500 || (status == 429 && busyAnswers429 && !spent);
        return new CallFailed(
                "answered HTTP " + status + (reason.isEmpty() ? "" : " ('" + reason + "')") + advice,
                !busy,
                retryAfter);
    }

    private String reason() {
        return REASONS.stream()
                .map(fields::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseGet(() -> isJson() || body.contains("\0") || body.contains("\uFFFD")
                        ? ""
                        : unescaped(body.replaceAll("(?is)<(style|script).*?(</\\1>|$)|<[^<>]*+>", " ")));
    }

    private boolean isOverSolcastsQuota() {
        return status == 429 && "TooManyRequests".equals(fields.get("errorcode")) && reason().contains("daily");
    }

    /** The latest time that it names. Solcast names none, and renews its quota at midnight UTC. */
    private Duration retryAfter(Instant now) {
        Stream<String> named = Stream.concat(
                Stream.of("Retry-After", "X-Ratelimit-Retry-At").flatMap(name -> headers.firstValue(name).stream()),
                Stream.of(fields.get("retryat"), fields.get("resettime")).filter(Objects::nonNull));
        Duration least = isOverSolcastsQuota()
                ? Duration.between(now, now.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(1)))
                : Duration.ZERO;
        return Stream.concat(Stream.of(least), named.map(time -> until(time.strip(), now)))
                .max(Comparator.naturalOrder())
                .orElse(least);
    }

    /** Seconds, or a time as HTTP or ISO 8601 writes it; zero if it is none of these. */
    private static Duration until(String time, Instant now) {
        if (time.matches("\\d{1,18}")) {
            return Duration.ofSeconds(Long.parseLong(time));
        }
        try {
            return Duration.between(
                    now,
                    time.matches("\\d{4}-.*")
                            ? OffsetDateTime.parse(time.replace(' ', 'T'))
                            : OffsetDateTime.parse(time, DateTimeFormatter.RFC_1123_DATE_TIME));
        } catch (DateTimeParseException e) {
            return Duration.ZERO;
        }
    }
}
