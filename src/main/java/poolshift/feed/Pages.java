package poolshift.feed;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.model.Forecast;

/** Joins the pages of one answer before it is read, since the rows of one time may lie on two of them. */
final class Pages {
    static final int MAX_PAGES = 100;

    private static final Duration MAX_TIME = Duration.ofMinutes(2);

    /** Opendatasoft gives no more at a time, and none beyond this offset. */
    private static final int RECORDS_A_PAGE = 100;

    private static final int MAX_OFFSET = 10_000;
    private static final Pattern OFFSET = Pattern.compile("(?:^|&)offset=(\\d{1,9})(?:&|$)");

    private final Caller caller;
    private final Page first;
    private final long firstOffset;
    private final ByteArrayOutputStream later = new ByteArrayOutputStream();
    private final Set<ByteBuffer> seen = new HashSet<>();
    private int records;
    private @Nullable CallFailed shortfall;

    private Pages(Caller caller, Page first) {
        this.caller = caller;
        this.first = first;
        Matcher offset = OFFSET.matcher(Objects.toString(first.url().getRawQuery(), ""));
        firstOffset = offset.find() ? Long.parseLong(offset.group(1)) : 0;
        records = first.records();
    }

    /** Only the first page has to come. */
    static Pages fetch(Caller caller, URI url) throws CallFailed, InterruptedException {
        Pages pages = new Pages(caller, new Page(caller.get(url)));
        try {
            pages.fetchTheRest();
        } catch (CallFailed e) {
            pages.shortfall = e;
        }
        return pages;
    }

    byte[] body() {
        return first.with(later.toByteArray());
    }

    List<String> warnings() {
        if (shortfall == null) {
            return List.of();
        }
        String part = first.total() > records && records > 0
                ? records + " of " + first.total() + " records were"
                : "a part of the answer was";
        return List.of("only " + part + " taken, since the provider " + shortfall.getMessage());
    }

    /** The wait that the provider asked for when it refused a later page, or zero. */
    Duration retryAfter() {
        return shortfall == null ? Duration.ZERO : shortfall.retryAfter;
    }

    private void fetchTheRest() throws CallFailed, InterruptedException {
        long deadlineNs = System.nanoTime() + MAX_TIME.toNanos();
        Page page = first;
        for (int pages = 1; page.next() != null || isShort(); pages++) {
            if (first.records() == 0) {
                throw CallFailed.counted("has more pages, and only lists of records in JSON can be joined");
            }
            if (pages == MAX_PAGES || System.nanoTime() - deadlineNs > 0 || first.total() > MAX_OFFSET) {
                throw tooMany();
            }
            seen.add(ByteBuffer.wrap(page.recordBytes()));
            page = new Page(caller.get(after(page)));
            if (page.records() == 0 && page.isJson() && !isShort()) {
                return;
            }
            add(page);
        }
    }

    private boolean isShort() {
        return firstOffset + records < first.total();
    }

    private static CallFailed tooMany() {
        return CallFailed.counted("has more pages than one poll takes; ask for fewer days or regions");
    }

    private void add(Page page) throws CallFailed {
        byte[] more = page.recordBytes();
        if (page.records() == 0 || seen.contains(ByteBuffer.wrap(more))) {
            throw CallFailed.counted("sent a page with no new records");
        }
        if (first.sizeBytes() + later.size() + more.length >= Forecast.MAX_MESSAGE_BYTES) {
            throw tooMany();
        }
        later.write(',');
        later.writeBytes(more);
        records += page.records();
    }

    private URI after(Page page) throws CallFailed {
        String link = page.next() != null ? page.next() : "?" + queryOfNextOffset();
        return Caller.resolved(page.next() != null ? page.url() : first.url(), link)
                .filter(caller::isOwn)
                .orElseThrow(() -> CallFailed.counted("has its next page on another host"));
    }

    private String queryOfNextOffset() {
        long offset = firstOffset + records;
        Stream<String> kept = Arrays.stream(
                        Objects.toString(first.url().getRawQuery(), "").split("&", -1))
                .filter(parameter -> !parameter.matches("|(limit|offset)=.*"));
        return Stream.concat(
                        kept, Stream.of("limit=" + Math.min(RECORDS_A_PAGE, MAX_OFFSET - offset), "offset=" + offset))
                .collect(Collectors.joining("&"));
    }
}
