package poolshift.store;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.model.Failure;

/** The files under {@code --data}: the lock, the database with its log, and any that were set aside. */
final class DataDirectory {
    private static final Duration NOTICE_LASTS = Duration.ofDays(7);
    private static final int LOG_HEADER_BYTES = 32;
    private static final byte[] LOG_MAGIC = {0x37, 0x7f, 0x06};

    /** Closing any channel on a file drops all of a process's locks on it, so no second one may be opened. */
    private static final Set<Path> LOCKED_HERE = ConcurrentHashMap.newKeySet();

    private record Lock(Path file, FileChannel channel) {}

    private final Path path;
    private @Nullable Lock lock;
    private boolean replacing;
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

    /** Also where it cannot be told, as in a directory that this user may not enter. */
    boolean hasDatabase() {
        boolean absent = Files.notExists(database(), NOFOLLOW_LINKS) || isBlockedByAFile();
        return !absent || hasLog();
    }

    private boolean isBlockedByAFile() {
        return Stream.iterate(path, Objects::nonNull, Path::getParent).anyMatch(Files::isRegularFile);
    }

    /** Tells the database and its log from any others that later have their names. */
    List<String> identities() {
        return describe(attributes -> String.valueOf(attributes.fileKey()));
    }

    /** Changes whenever the database or its log is written. */
    String stamp() {
        return describe(attributes -> attributes.size() + " " + attributes.lastModifiedTime())
                .toString();
    }

    private List<String> describe(Function<BasicFileAttributes, String> words) {
        List<String> described = new ArrayList<>();
        for (Path file : List.of(database(), log())) {
            try {
                described.add(words.apply(Files.readAttributes(file, BasicFileAttributes.class)));
            } catch (IOException e) {
                described.add("");
            }
        }
        return described;
    }

    private Path log() {
        return beside(database(), "-wal");
    }

    private boolean hasLog() {
        return log().toFile().length() > 0;
    }

    /** Whether the log begins as one should. SQLite ignores any other, and deletes it even when only reading. */
    boolean hasReadableLog() throws IOException {
        if (!hasLog()) {
            return false;
        }
        try (InputStream log = Files.newInputStream(log())) {
            return Arrays.equals(log.readNBytes(LOG_MAGIC.length), LOG_MAGIC);
        }
    }

    /** Whether the log may hold steps that SQLite will not find. */
    boolean hasGarbledLog() {
        try {
            return log().toFile().length() > LOG_HEADER_BYTES && !hasReadableLog();
        } catch (IOException e) {
            return false;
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
        Files.write(replacingMark(), new byte[0]);
        replacing = true;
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

    /** Whether a database was set aside and its successor has yet to be filled, which a kill must not hide. */
    boolean isBeingReplaced() {
        replacing = Files.exists(replacingMark());
        return replacing;
    }

    void endReplacing() throws IOException {
        if (replacing) {
            Files.deleteIfExists(replacingMark());
            replacing = false;
        }
    }

    private Path replacingMark() {
        return path.resolve("poolshift.replacing");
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
                + ". A new one goes on from what could be read, without the older history."
                + " Any pump whose holds were lost is in service: check it, and set it to auto."
                + " Past events are lost, and so is any other that could not be read: send again those that are missing.";
    }
}
