package poolshift.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Changes;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.model.Failure;
import poolshift.model.Pump;

/**
 * One gateway's data directory. No fault of the disk stops its caller: what cannot be written waits in memory, and
 * {@link #trouble()} says so.
 */
public final class Store implements AutoCloseable {
    static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    private final DataDirectory directory;
    private final Database database;
    private final History history;
    private final Duration retryPause;

    private volatile Backlog backlog = new Backlog();
    private @Nullable Writer writer;
    private volatile @Nullable String readTrouble;
    private String unreadStamp = "";
    private volatile @Nullable String writeTrouble;
    private volatile boolean damaged;
    private long triedNanos;
    private boolean closed;

    private Store(Path path, boolean synced, Duration retryPause) {
        this.retryPause = retryPause;
        directory = new DataDirectory(path);
        database = new Database(directory, synced);
        history = new History(database, () -> damaged = true, () -> backlog.unwrittenEvents);
    }

    /**
     * Opens a directory, which is created if need be.
     *
     * @param fleet the pumps to put in service, should damage leave their holds in doubt
     * @throws Failure if another gateway is using it, or a newer release has written it
     */
    public static Store open(Path directory, List<Pump> fleet) {
        return open(directory, fleet, true, RETRY_PAUSE);
    }

    public static Store open(Path directory) {
        return open(directory, List.of());
    }

    /** Unless {@code synced} it does not wait for the disk, and so survives a crash but not a power cut. */
    static Store open(Path directory, List<Pump> fleet, boolean synced, Duration retryPause) {
        Store store = new Store(directory, synced, retryPause);
        try {
            store.start(fleet);
            return store;
        } catch (RuntimeException e) {
            store.release();
            throw e;
        }
    }

    /** Whether a gateway may have run on this directory before. It creates nothing. */
    public static boolean existsIn(Path directory) {
        return new DataDirectory(directory).hasDatabase();
    }

    private void start(List<Pump> fleet) {
        triedNanos = System.nanoTime();
        writeTrouble = null;
        try {
            directory.lock();
        } catch (IOException e) {
            failed(e);
        }
        Backlog found = new Backlog();
        try {
            read(found);
        } catch (SQLException | IOException e) {
            if (!Database.isDamage(e)) {
                unreadStamp = directory.stamp();
                readTrouble = directory.database() + " cannot be read: " + Database.whyUnreadable(e)
                        + ". No pump is commanded and no order is taken until it can be, since a pump may be held."
                        + " To go on without its holds, move the poolshift.db files away and restart the gateway.";
                return;
            }
            damaged = true;
            failed(e);
        }
        if ((damaged && !found.hasEveryPump) || (directory.isBeingReplaced() && found.pumps.isEmpty())) {
            LostHolds.presume(found, fleet, directory.hasGarbledLog());
        }
        backlog = found;
        readTrouble = null;
        if (damaged || writeTrouble == null) {
            write();
        }
    }

    private void read(Backlog into) throws SQLException, IOException {
        if (!directory.hasDatabase()) {
            return;
        }
        try (Connection untouched = database.openAsItLies()) {
            int version = Schema.checkedVersion(untouched, directory.database());
            if (version > 0) {
                StateTables.read(untouched, version, into);
            }
        } finally {
            into.hasEveryPump &= !directory.hasGarbledLog();
        }
        if (directory.hasGarbledLog()) {
            throw Database.damage("the log is garbled", null);
        }
    }

    /** Whether there is a database that could not be read. Until it is, nothing is loaded and nothing saved. */
    public boolean isUnread() {
        return readTrouble != null;
    }

    /**
     * Tries an unread database again, if it is time to.
     *
     * @throws Failure as {@link #open} does
     */
    public synchronized void tryToRead(List<Pump> fleet) {
        if (closed || !isUnread() || !hasPaused()) {
            return;
        }
        triedNanos = System.nanoTime();
        String before = unreadStamp;
        unreadStamp = directory.stamp();
        // One that is gone, empty or growing is probably being restored, and must not pass for blank or damaged.
        if (directory.database().toFile().length() > 0 && unreadStamp.equals(before)) {
            start(fleet);
        }
    }

    /** The memory as it was last saved, or as much of it as could be read. */
    public synchronized SavedState load() {
        return backlog.saved();
    }

    /**
     * Writes urgent changes in one transaction with all that waited, and never throws. To be called at every step:
     * empty changes write nothing, and give a retry its turn.
     *
     * @return false if something that should be on the disk by now is not
     */
    public synchronized boolean save(Changes changes) {
        if (closed || isUnread()) {
            return false;
        }
        backlog.add(changes);
        boolean due;
        if (writeTrouble != null) {
            due = hasPaused() || changes.audit().stream().anyMatch(Reply::accepted);
        } else {
            due = damaged || changes.urgent() || hasLostItsFiles();
        }
        if (due) {
            write();
        }
        return writeTrouble == null;
    }

    private boolean hasPaused() {
        return System.nanoTime() - triedNanos >= retryPause.toNanos();
    }

    private boolean hasLostItsFiles() {
        if (!hasPaused()) {
            return false;
        }
        triedNanos = System.nanoTime();
        return database.writesToLostFiles();
    }

    /** A sentence or two for an alert, or null when all is well. Any thread may ask. */
    public @Nullable String trouble() {
        String unread = readTrouble;
        if (unread != null) {
            return unread;
        }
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
            if (!directory.hasDatabase() || database.writesToLostFiles()) {
                disconnect();
                backlog.markAllUnwritten();
            }
            writer().write(backlog);
            backlog.markWritten();
            directory.endReplacing();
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
        triedNanos = System.nanoTime();
        writeTrouble = "Nothing can be saved in " + directory.path() + ": " + Database.inPlainWords(cause)
                + ". Control goes on, but a restart would forget what has happened since.";
    }

    private void disconnect() {
        database.closeForWriting();
        writer = null;
    }

    /** Frees the directory without a last write, as a kill does. */
    synchronized void release() {
        closed = true;
        disconnect();
        directory.unlock();
    }

    /** Tries once more to write what is waiting, and frees the directory. */
    @Override
    public synchronized void close() {
        if (!closed && !isUnread() && (!backlog.isEmpty() || database.writesToLostFiles())) {
            write();
        }
        release();
    }
}
