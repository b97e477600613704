package poolshift.feed;

import java.util.List;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ForecastReading;
import poolshift.model.BadInput;
import poolshift.model.Failure;

/** One {@code --forecast}. */
public sealed interface Feed permits FileFeed, UrlFeed {
    /**
     * What a feed gave.
     *
     * @param notes what the reader took and then its notes, without any key that the provider may have repeated
     * @param warnings what is amiss, though it can be used
     */
    record Delivery(ForecastReading reading, List<String> notes, List<String> warnings) {}

    /** What its forecasts are kept under. */
    String source();

    /** What messages call it. It holds no key. */
    String name();

    /**
     * Reads it once.
     *
     * @throws BadInput for a file that is refused
     * @throws Failure for a call that gave no forecast
     */
    Delivery read(ForecastReader reader);
}
