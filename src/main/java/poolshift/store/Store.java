package poolshift.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Changes;
import poolshift.control.api.SavedState;
import poolshift.model.Failure;

/**
 * One gateway's data directory. No fault of the disk stops its caller: what cannot be written waits in memory, and
 * {@link #trouble()} says so.
 */
public final class Store implements AutoCloseable {
    static final Duration RETRY_PAUSE = Duration.ofSeconds(10);

    private final DataDirectory directory;
    private final Database database;
    private final History history;
    private final Backlog backlog = new Backlog();
    private final Duration retryPause;

    private @Nullable Writer writer;
    private volatile @Nullable String writeTrouble;
    private volatile boolean damaged;
    private long failedNanos;
    private boolean closed;

    private Store(Path path, boolean synced, Duration retryPause) {
        this.retryPause = retryPause;
        directory = new DataDirectory(path);
        database = new Database(directory, synced);
        history = new History(database, () -> damaged = true);
    }

    /**
     * Opens a directory, which is created if need be.
     *
     * @throws Failure if another gateway is using it, or a newer release has written it
     */
    public static Store open(Path directory) {
        return open(directory, true, RETRY_PAUSE);
    }

    /** Unless {@code synced} it does not wait for the disk, and so survives a crash but not a power cut. */
    static Store open(Path directory, boolean synced, Duration retryPause) {
        Store store = new Store(directory, synced, retryPause);
        try {
            store.start();
            return store;
        } catch (RuntimeException e) {
            store.release();
            throw e;
        }
    }

    private void start() {
        try {
            directory.lock();
        } catch (IOException e) {
            failed(e);
        }
        try {
            read();
        } catch (SQLException | IOException e) {
            damaged = Database.isDamage(e);
            failed(e);
        }
        if (damaged || writeTrouble == null) {
            write();
        }
    }

    private void read() throws SQLException, IOException {
        if (!directory.hasDatabase()) {
            return;
        }
        try (Connection untouched = database.openAsItLies()) {
            int version = Schema.checkedVersion(untouched, directory.database());
            if (version == Schema.VERSION) {
                StateTables.read(untouched, backlog);
                return;
            }
        }
        directory.lock();
        StateTables.read(writer().connection(), backlog);
    }

    /** The memory as it was last saved, or as much of it as could be read. */
    public synchronized SavedState load() {
        return backlog.saved();
    }

    /** Writes one step in one transaction, and never throws. Empty changes cost nothing, and give a retry its turn. */
    public synchronized void save(Changes changes) {
        if (closed) {
            return;
        }
        backlog.add(changes);
        boolean due = writeTrouble == null
                ? damaged || !backlog.isEmpty()
                : System.nanoTime() - failedNanos >= retryPause.toNanos();
        if (due) {
            write();
        }
    }

    /** A sentence or two for an alert, or null when all is well. Any thread may ask. */
    public @Nullable String trouble() {
        String unwritten = writeTrouble;
        String setAside = directory.damageNotice();
        if (unwritten == null || setAside == null) {
            return unwritten == null ? setAside : unwritten;
        }
        return unwritten + " " + setAside;
    }

    public History history() {
        return history;
    }

    private void write() {
        boolean startsAfresh = damaged;
        try {
            directory.lock();
            if (damaged) {
                // Moved while still open, since closing would fold the log into the damaged file.
                directory.setAside();
                damaged = false;
            }
            if (!directory.hasDatabase()) {
                disconnect();
                backlog.markAllUnwritten();
            }
            writer().write(backlog);
            backlog.markWritten();
            writeTrouble = null;
        } catch (SQLException | IOException | RuntimeException e) {
            failed(e);
            damaged |= Database.isDamage(e);
            if (damaged && !startsAfresh) {
                write();
            } else {
                disconnect();
            }
        }
    }

    private Writer writer() throws SQLException, IOException {
        if (writer == null) {
            writer = new Writer(database.openForWriting());
        }
        return writer;
    }

    private void failed(Exception cause) {
        failedNanos = System.nanoTime();
        writeTrouble = "Nothing can be saved in " + directory.path() + ": " + Database.inPlainWords(cause)
                + ". Control goes on, but a restart would forget what has happened since.";
    }

    private void disconnect() {
        database.closeForWriting();
        writer = null;
    }

    private void release() {
        closed = true;
        disconnect();
        directory.unlock();
    }

    /** Tries once more to write what is waiting, and frees the directory. */
    @Override
    public synchronized void close() {
        if (!closed && !backlog.isEmpty()) {
            write();
        }
        release();
    }
}
