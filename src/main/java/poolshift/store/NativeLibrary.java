package poolshift.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Loads SQLite itself. The driver would unpack a megabyte at each start and delete it only on a clean exit; this copy
 * is deleted as soon as it is loaded.
 */
final class NativeLibrary {
    private static final String PREFIX = "poolshift-sqlite-";
    private static final String PATH_PROPERTY = "org.sqlite.lib.path";
    private static final String NAME_PROPERTY = "org.sqlite.lib.name";

    private static boolean loaded;

    private NativeLibrary() {}

    /** The temporary directory may be as full or as read-only as the data directory, so memory is tried next. */
    static synchronized void load(Path lastResort) throws IOException {
        if (loaded || System.getProperty(PATH_PROPERTY) != null) {
            return;
        }
        Path temporary = Path.of(System.getProperty("org.sqlite.tmpdir", System.getProperty("java.io.tmpdir")));
        IOException failure = new IOException("SQLite's library cannot be unpacked and run in " + temporary);
        for (Path directory : List.of(temporary, Path.of("/dev/shm"), lastResort)) {
            try {
                loadThrough(directory.toAbsolutePath());
                loaded = true;
                return;
            } catch (Exception | UnsatisfiedLinkError e) {
                failure.addSuppressed(e);
            }
        }
        throw failure;
    }

    private static void loadThrough(Path directory) throws Exception {
        sweep(directory);
        String resource = LibraryLoaderUtil.getNativeLibResourcePath() + "/" + LibraryLoaderUtil.getNativeLibName();
        Path copy =
                Files.createTempFile(directory, PREFIX + ProcessHandle.current().pid() + "-", ".lib");
        try {
            try (InputStream packed = SQLiteJDBCLoader.class.getResourceAsStream(resource);
                    OutputStream unpacked = Files.newOutputStream(copy)) {
                if (packed == null) {
                    throw new IOException("no " + resource);
                }
                packed.transferTo(unpacked);
            }
            System.setProperty(PATH_PROPERTY, directory.toString());
            System.setProperty(NAME_PROPERTY, copy.getFileName().toString());
            SQLiteJDBCLoader.initialize();
        } finally {
            System.clearProperty(PATH_PROPERTY);
            System.clearProperty(NAME_PROPERTY);
            copy.toFile().delete();
        }
    }

    /** Removes the copies of processes that were killed between unpacking and loading. */
    private static void sweep(Path directory) throws IOException {
        try (DirectoryStream<Path> copies = Files.newDirectoryStream(directory, PREFIX + "*.lib")) {
            for (Path copy : copies) {
                String pid = copy.getFileName().toString().replaceFirst(PREFIX + "(\\d{1,18})-.*", "$1");
                if (pid.matches("\\d+")
                        && ProcessHandle.of(Long.parseLong(pid))
                                .filter(owner -> !owner.equals(ProcessHandle.current()))
                                .isEmpty()) {
                    copy.toFile().delete();
                }
            }
        }
    }
}
