package poolshift.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real data that may not be redistributed, and so lies beside the checkout. */
public final class Shared {
    private Shared() {}

    /** A file under {@code ../shared}. Skips the test where it is absent. */
    public static Path file(String name) {
        Path path = Path.of("..", "shared", name).toAbsolutePath().normalize();
        assumeTrue(Files.exists(path), "missing data: ../shared/" + name);
        return path;
    }
}
