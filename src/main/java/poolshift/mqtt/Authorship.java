package poolshift.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * Tells the holds that this gateway published, which its store knows better, from another's. In doubt a hold is
 * another's, and so is kept.
 */
public final class Authorship {
    private static final Logger LOG = Logger.getLogger(Authorship.class);
    private static final int REMEMBERED_RUNS = 20;

    /** New at each start, so that two boxes cloned from one image neither share a client id nor pass for each other. */
    private final String runId = "poolshift-" + UUID.randomUUID().toString().substring(0, 13);

    private final Path file;
    private final long storedMs;
    private final List<String> formerRunIds;
    private boolean recorded;

    /** @param storedMs when the store was last written: one from a backup knows nothing of what came later */
    public Authorship(Path dataDirectory, long storedMs) {
        this.file = dataDirectory.resolve("runs-in-charge");
        this.storedMs = storedMs;
        formerRunIds = read(file);
    }

    private static List<String> read(Path file) {
        try {
            return Files.readAllLines(file);
        } catch (IOException e) {
            return List.of();
        }
    }

    String runId() {
        return runId;
    }

    /** To be called before this run publishes any state. */
    void record() {
        if (recorded) {
            return;
        }
        try {
            Files.write(
                    file,
                    Stream.concat(Stream.of(runId), formerRunIds.stream())
                            .limit(REMEMBERED_RUNS)
                            .toList());
            recorded = true;
        } catch (IOException e) {
            LOG.debug("After a restart, this run's holds will pass for another gateway's", e);
        }
    }

    /** Adds the field {@code held} to a state, and returns that field. */
    ObjectNode sign(ObjectNode state, OffsetDateTime time) {
        return state.putObject("held")
                .put("by", runId)
                .put("at_ms", time.toInstant().toEpochMilli());
    }

    boolean isOwn(JsonNode state) {
        String author = state.path("held").path("by").asText();
        return author.equals(runId)
                || (formerRunIds.contains(author)
                        && state.path("held").path("at_ms").asLong() <= storedMs);
    }
}
