package poolshift.feed;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ForecastReading;
import poolshift.model.BadInput;
import poolshift.model.Failure;

/** A forecast at a URL. Each reading is a call, which counts against the provider's quota. */
public final class UrlFeed implements Feed {
    record Fetched(Delivery delivery, Duration retryAfter) {}

    private final String source;
    private final String name;
    private final Caller caller;
    private final Pace pace;

    UrlFeed(String source, String name, Caller caller, Pace pace) {
        this.source = source;
        this.name = name;
        this.caller = caller;
        this.pace = pace;
    }

    @Override
    public String source() {
        return source;
    }

    @Override
    public String name() {
        return name;
    }

    Pace pace() {
        return pace;
    }

    @Override
    public Delivery read(ForecastReader reader) {
        try {
            return fetch(reader).delivery();
        } catch (CallFailed e) {
            throw new Failure(name + " " + e.getMessage() + ".");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("The call to " + name + " was interrupted.");
        }
    }

    Fetched fetch(ForecastReader reader) throws CallFailed, InterruptedException {
        try {
            Pages pages = Pages.fetch(caller, caller.urlOn(LocalDate.now(ZoneOffset.UTC)));
            ForecastReading reading = readWithoutKeys(pages, reader);
            List<String> notes = reading.remarks().stream().map(caller::masked).toList();
            return new Fetched(new Delivery(reading, notes, pages.warnings()), pages.retryAfter());
        } catch (RuntimeException e) {
            // Its message may hold the URL.
            throw CallFailed.counted("could not be read (" + e.getClass().getSimpleName() + ")");
        }
    }

    private ForecastReading readWithoutKeys(Pages pages, ForecastReader reader) throws CallFailed {
        try {
            // One at a time, which bounds the memory that reading takes.
            synchronized (UrlFeed.class) {
                return reader.read(pages.body(), name);
            }
        } catch (BadInput e) {
            List<String> causes = Stream.concat(
                            Stream.of(caller.masked(e.faults().get(0))), pages.warnings().stream())
                    .toList();
            throw new CallFailed("sent no usable forecast: " + String.join("; ", causes), true, pages.retryAfter());
        }
    }
}
