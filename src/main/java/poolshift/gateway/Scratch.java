package poolshift.gateway;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import poolshift.model.Failure;

/** A temporary folder that is removed with all that it holds. */
public record Scratch(Path path) implements AutoCloseable {

    public static Scratch create() {
        try {
            return new Scratch(Files.createTempDirectory("poolshift"));
        } catch (IOException e) {
            throw new Failure("No folder can be made in " + System.getProperty("java.io.tmpdir") + ".", e);
        }
    }

    @Override
    public void close() {
        try (Stream<Path> all = Files.walk(path)) {
            all.sorted(Comparator.reverseOrder()).forEach(each -> each.toFile().delete());
        } catch (IOException e) {
            // The system clears its temporary folder in time.
        }
    }
}
