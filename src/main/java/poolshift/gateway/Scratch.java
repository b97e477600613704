package poolshift.gateway;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import poolshift.model.Failure;

/** A temporary folder that is removed with all that it holds. */
public record Scratch(Path path) implements AutoCloseable {

    /** More than the embedded broker's settings take. */
    private static final int LEAST_ROOM_BYTES = 16 << 10;

    /** The temporary directory may be full or read-only, so memory is tried next, and then any last resorts. */
    public static Scratch create(Path... lastResorts) {
        List<Path> places =
                new ArrayList<>(List.of(Path.of(System.getProperty("java.io.tmpdir")), Path.of("/dev/shm")));
        places.addAll(List.of(lastResorts));
        Failure failure = new Failure("No temporary folder can be written in any of " + places + ".");
        for (Path place : places) {
            try {
                return createIn(place);
            } catch (IOException e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    private static Scratch createIn(Path place) throws IOException {
        Scratch scratch = new Scratch(Files.createTempDirectory(place, "poolshift"));
        try {
            // A full disk may still take a folder.
            Files.delete(Files.write(scratch.path().resolve("room"), new byte[LEAST_ROOM_BYTES]));
            return scratch;
        } catch (IOException e) {
            scratch.close();
            throw e;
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
