package poolshift.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.store.Store;

/** What a data directory holds to start on, when the fleet file or the forecast's file is refused. */
public final class LastGoodInputs {
    private static final Logger LOG = Logger.getLogger(LastGoodInputs.class);

    private final Path data;
    private final Path copy;
    private @Nullable List<Pump> fleet;
    private boolean written;
    private boolean warned;

    public LastGoodInputs(Path data) {
        this.data = data;
        copy = data.resolve("last-good-fleet.csv");
    }

    /** Whether a gateway has run here, and so can do without a forecast's file as it would have while running. */
    public boolean exist() {
        return Store.existsIn(data);
    }

    /** Null if there is none, or none that suits this length of interval. */
    public @Nullable List<Pump> fleet(Duration slot) {
        try {
            return FleetFile.read(copy, slot, warning -> {});
        } catch (BadInput e) {
            return null;
        }
    }

    /** Those of the last run's fleet. A large fleet takes a while to read, so its header is looked at first. */
    Set<Group> groups(Duration slot) {
        try (BufferedReader lines = Files.newBufferedReader(copy)) {
            List<Pump> last = String.valueOf(lines.readLine()).contains("group") ? fleet(slot) : null;
            return last == null ? Set.of() : Group.allOf(last);
        } catch (IOException e) {
            return Set.of();
        }
    }

    synchronized void remember(List<Pump> accepted) {
        fleet = accepted;
        written = false;
    }

    /** Writes the fleet, unless the disk has it. To be called again and again, since a write may fail. */
    synchronized void write() {
        if (fleet == null || (written && Files.exists(copy))) {
            return;
        }
        StringBuilder text = new StringBuilder();
        FleetFile.write(fleet, text);
        byte[] bytes = text.toString().getBytes(UTF_8);
        Path draft = data.resolve("last-good-fleet.new");
        try {
            if (!Files.isReadable(copy) || !Arrays.equals(Files.readAllBytes(copy), bytes)) {
                Files.write(draft, bytes, CREATE, WRITE, TRUNCATE_EXISTING, SYNC);
                Files.move(draft, copy, ATOMIC_MOVE);
            }
            written = true;
            warned = false;
        } catch (IOException e) {
            // An older fleet could start a pump that has since been closed or taken out.
            copy.toFile().delete();
            draft.toFile().delete();
            if (!warned) {
                LOG.warnf("No copy of the fleet can be kept for now: %s", e);
            }
            warned = true;
        }
    }
}
