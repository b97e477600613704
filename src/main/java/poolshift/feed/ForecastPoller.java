package poolshift.feed;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.function.Consumer;
import poolshift.forecast.ForecastReader;

/** Fetches a URL at once, and then again and again, at its provider's pace. */
public final class ForecastPoller implements AutoCloseable {
    private final UrlFeed feed;
    private final ForecastReader reader;
    private final Consumer<Feed.Delivery> onForecast;
    private final Consumer<String> onProblem;
    private final Loop loop = new Loop("forecast-poller");
    private int failures;

    ForecastPoller(
            UrlFeed feed, ForecastReader reader, Consumer<Feed.Delivery> onForecast, Consumer<String> onProblem) {
        this.feed = feed;
        this.reader = reader;
        this.onForecast = onForecast;
        this.onProblem = onProblem;
    }

    /**
     * Calls back on a thread of its own.
     *
     * @param onProblem gets one sentence for each failed call
     */
    public static ForecastPoller start(
            UrlFeed feed, ForecastReader reader, Consumer<Feed.Delivery> onForecast, Consumer<String> onProblem) {
        ForecastPoller poller = new ForecastPoller(feed, reader, onForecast, onProblem);
        poller.loop.start(poller::poll);
        return poller;
    }

    /** Makes one poll, and returns how long to wait before the next. */
    Duration poll() throws InterruptedException {
        try {
            UrlFeed.Fetched fetched = feed.fetch(reader);
            failures = 0;
            tell(onForecast, fetched.delivery());
            return feed.pace().afterSuccess(fetched.retryAfter());
        } catch (CallFailed e) {
            Duration wait = feed.pace().after(++failures, e);
            tell(onProblem, feed.name() + " " + e.getMessage() + "; trying again in " + Pace.spoken(wait));
            return wait;
        }
    }

    private static <T> void tell(Consumer<T> listener, T news) {
        try {
            listener.accept(news);
        } catch (RuntimeException e) {
            System.getLogger(ForecastPoller.class.getName()).log(Level.WARNING, "Could not report a poll", e);
        }
    }

    @Override
    public void close() {
        loop.close();
    }
}
