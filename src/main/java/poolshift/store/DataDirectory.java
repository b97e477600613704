package poolshift.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import poolshift.model.Failure;

/** The files under {@code --data}: the lock, the database with its log, and any that were set aside. */
final class DataDirectory {
    private static final Duration NOTICE_LASTS = Duration.ofDays(7);
    private static final byte[] LOG_MAGIC = {0x37, 0x7f, 0x06};

    /** Closing any channel on a file drops all of a process's locks on it, so no second one may be opened. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private record Lock(Path file, FileChannel channel) {}

    private final Path path;
    private @Nullable Lock lock;
    private volatile @Nullable File lastSetAside;

    DataDirectory(Path path) {
        this.path = path.toAbsolutePath().normalize();
        int count = countSetAside();
        lastSetAside = count == 0 ? null : damaged(count).toFile();
    }

    Path path() {
        return path;
    }

    Path database() {
        return path.resolve("poolshift.db");
    }

    private static Path beside(Path database, String suffix) {
        return database.resolveSibling(database.getFileName() + suffix);
    }

    boolean hasDatabase() {
        return Files.exists(database()) || hasLog();
    }

    private boolean hasLog() {
        return beside(database(), "-wal").toFile().length() > 0;
    }

    /** Whether the log begins as one should. SQLite ignores any other, and deletes it even when only reading. */
    boolean hasReadableLog() throws IOException {
        if (!hasLog()) {
            return false;
        }
        try (InputStream log = Files.newInputStream(beside(database(), "-wal"))) {
            return Arrays.equals(log.readNBytes(LOG_MAGIC.length), LOG_MAGIC);
        }
    }

    /** SQLite would delete such a log. */
    boolean hasLogWithoutDatabase() {
        return database().toFile().length() == 0 && hasLog();
    }

    /** @throws Failure if another gateway holds the lock */
    void lock() throws IOException {
        if (lock != null && Files.exists(lock.file())) {
            return;
        }
        unlock();
        Files.createDirectories(path);
        Path file = path.toRealPath().resolve("poolshift.lock");
        if (!LOCKED_HERE.add(file)) {
            throw inUse();
        }
        try {
            lock = new Lock(file, lockedChannel(file));
        } finally {
            if (lock == null) {
                LOCKED_HERE.remove(file);
            }
        }
    }

    private FileChannel lockedChannel(Path file) throws IOException {
        if (Files.exists(file) && !Files.isWritable(file)) {
            // Even a gateway that can only read must not run beside another.
            try (FileChannel reading = FileChannel.open(file, READ)) {
                if (reading.tryLock(0, Long.MAX_VALUE, true) == null) {
                    throw inUse();
                }
            }
        }
        FileChannel channel = FileChannel.open(file, CREATE, WRITE);
        try {
            if (channel.tryLock() == null) {
                throw inUse();
            }
            return channel;
        } catch (IOException | Failure e) {
            channel.close();
            throw e;
        }
    }

    private Failure inUse() {
        return new Failure("Another gateway is using the data directory " + path + ".");
    }

    void unlock() {
        Lock held = lock;
        lock = null;
        if (held != null) {
            try {
                held.channel().close();
            } catch (IOException e) {
                // The lock ends with the process at the latest.
            }
            LOCKED_HERE.remove(held.file());
        }
    }

    /** Gives the database and its log the next free name, under which SQLite still finds them together. */
    void setAside() throws IOException {
        Path target = damaged(countSetAside() + 1);
        if (Files.exists(database())) {
            Files.move(database(), target);
        } else {
            Files.createFile(target);
        }
        for (String suffix : new String[] {"-wal", "-shm"}) {
            if (Files.exists(beside(database(), suffix))) {
                Files.move(beside(database(), suffix), beside(target, suffix));
            }
        }
        lastSetAside = target.toFile();
        Files.setLastModifiedTime(target, FileTime.from(Instant.now()));
    }

    private Path damaged(int number) {
        return path.resolve("damaged-" + number + ".db");
    }

    private int countSetAside() {
        String[] names = path.toFile().list();
        int highest = 0;
        for (String name : names == null ? new String[0] : names) {
            if (name.matches("damaged-\\d{1,9}\\.db(-wal|-shm)?")) {
                highest = Math.max(highest, Integer.parseInt(name.replaceAll("\\D", "")));
            }
        }
        return highest;
    }

    /** Lasts a week, across restarts, or until someone takes the file away. */
    @Nullable
    String damageNotice() {
        File file = lastSetAside;
        if (file == null || System.currentTimeMillis() - file.lastModified() > NOTICE_LASTS.toMillis()) {
            return null;
        }
        return "The database was damaged and has been set aside as " + file
                + ". A new one goes on from what could be read, without the older history.";
    }
}
