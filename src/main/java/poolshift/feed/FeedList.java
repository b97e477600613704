package poolshift.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.SourceName;

/** Makes feeds of the values of {@code --forecast}. It reads the header file, but no forecast. */
public final class FeedList {
    private static final int FINGERPRINT_CHARS = 8;

    private FeedList() {}

    /** For a command that reads each once, and then ends. */
    public static List<Feed> once(List<String> locations, @Nullable Path headerFile, Consumer<String> warnings) {
        return of(locations, headerFile, null, FileFeed.ANY_ROOM, warnings);
    }

    /**
     * For the gateway, which must outlive whatever a file grows to. Its files share half of the heap.
     *
     * @param poll null for each provider's usual interval
     */
    public static List<Feed> watched(
            List<String> locations, @Nullable Path headerFile, @Nullable Duration poll, Consumer<String> warnings) {
        long files = locations.stream().filter(each -> !Location.isUrl(each)).count();
        return of(locations, headerFile, poll, Runtime.getRuntime().maxMemory() / 2 / Math.max(1, files), warnings);
    }

    private static List<Feed> of(
            List<String> locations,
            @Nullable Path headerFile,
            @Nullable Duration poll,
            long roomBytes,
            Consumer<String> warnings) {
        if (locations.size() > SourceName.MAX_SOURCES) {
            throw new BadInput("--forecast may be given at most " + SourceName.MAX_SOURCES + " times.");
        }
        List<URI> urls =
                locations.stream().filter(Location::isUrl).map(Location::parse).toList();
        HeaderFile headers = headerFile == null ? HeaderFile.NONE : HeaderFile.read(headerFile);
        headers.checkAgainst(urls, warnings);
        List<Feed> feeds = new ArrayList<>();
        List<String> places = new ArrayList<>();
        for (String location : locations) {
            boolean isUrl = Location.isUrl(location);
            String place = isUrl
                    ? location
                    : Path.of(location).toAbsolutePath().normalize().toString();
            int repeats = Collections.frequency(places, place);
            places.add(place);
            String source = locations.size() == 1 ? SourceName.PLAIN : sourceOf(repeats + place);
            Feed feed;
            if (isUrl) {
                URI url = Location.parse(location);
                String name = Location.hostAndPort(url) + (urls.size() > 1 ? " (forecast " + places.size() + ")" : "");
                feed = new UrlFeed(
                        source,
                        name,
                        new Caller(url, headers.headersFor(url), Caller.TIME_OUT),
                        Pace.of(url, poll, urls));
            } else {
                feed = new FileFeed(source, Path.of(location), roomBytes);
            }
            if (repeats > 0) {
                warnings.accept(feed.name() + " is given more than once, and counts each time");
            }
            feeds.add(feed);
        }
        return List.copyOf(feeds);
    }

    /** By what it is and not by its turn, so that reordering mixes up nothing. It is stored, so it is only a hash. */
    private static String sourceOf(String place) {
        return SourceName.ofFeed(
                UUID.nameUUIDFromBytes(place.getBytes(UTF_8)).toString().substring(0, FINGERPRINT_CHARS));
    }
}
