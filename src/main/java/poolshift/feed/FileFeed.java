package poolshift.feed;

import java.nio.file.Path;
import java.util.List;
import poolshift.forecast.ForecastReader;
import poolshift.forecast.ForecastReading;

/**
 * A forecast in a file.
 *
 * @param roomBytes the heap that reading it may take; {@link #ANY_ROOM} to leave its size to the reader
 */
public record FileFeed(String source, Path file, long roomBytes) implements Feed {
    public static final long ANY_ROOM = Long.MAX_VALUE;

    @Override
    public String name() {
        return file.toString();
    }

    @Override
    public Delivery read(ForecastReader reader) {
        if (roomBytes != ANY_ROOM) {
            ReadingCost.check(file, roomBytes);
        }
        ForecastReading reading = reader.read(file);
        return new Delivery(reading, reading.remarks(), List.of());
    }
}
