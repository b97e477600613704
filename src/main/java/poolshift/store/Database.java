package poolshift.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;

/** The ways to connect to the database file, and what SQLite's errors mean. */
final class Database {
    /** Someone's open transaction in the sqlite3 shell must not hold up a step for long. */
    private static final int BUSY_TIMEOUT_MS = 200;

    /** A transaction logs each page that it touches whole. A database that exists keeps the size that it has. */
    static final int PAGE_BYTES = 1024;

    /** Each checkpoint writes most of the pumps a second time. */
    private static final int CHECKPOINT_BYTES = 8 << 20;

    private static final int LOG_LIMIT_BYTES = 2 * CHECKPOINT_BYTES;

    private final DataDirectory directory;
    private final boolean synced;
    private @Nullable Connection writing;
    private List<String> openedFiles = List.of();
    private int connections;
    private volatile int generation;

    Database(DataDirectory directory, boolean synced) {
        this.directory = directory;
        this.synced = synced;
    }

    /** Brings the schema up to date. After a failure too, the connection stays open until it is closed here. */
    Connection openForWriting() throws SQLException, IOException {
        closeForWriting();
        SQLiteConfig config = new SQLiteConfig();
        config.setBusyTimeout(BUSY_TIMEOUT_MS);
        config.setGetGeneratedKeys(false);
        Connection connection = connect(config, "");
        writing = connection;
        Sql.run(connection, "PRAGMA synchronous = " + (synced ? "FULL" : "OFF"));
        Sql.run(connection, "PRAGMA page_size = " + PAGE_BYTES);
        Sql.run(connection, "PRAGMA journal_mode = WAL");
        int pageBytes =
                Sql.list(connection, "PRAGMA page_size", row -> row.getInt(1)).get(0);
        Sql.run(connection, "PRAGMA wal_autocheckpoint = " + CHECKPOINT_BYTES / pageBytes);
        Sql.run(connection, "PRAGMA journal_size_limit = " + LOG_LIMIT_BYTES);
        Sql.run(connection, "PRAGMA temp_store = MEMORY");
        connection.setAutoCommit(false);
        Schema.migrate(connection, directory.database());
        openedFiles = directory.identities();
        generation = ++connections;
        return connection;
    }

    /** Also rolls back what was not committed. */
    void closeForWriting() {
        Connection connection = writing;
        writing = null;
        generation = 0;
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            // All that was committed is in the log, which the next connection reads.
        }
    }

    /** Whether the database or its log was deleted or replaced. SQLite would write on, where no restart looks. */
    boolean writesToLostFiles() {
        return generation > 0 && !openedFiles.equals(directory.identities());
    }

    /** Tells one connection of the writer from the next; 0 while there is none. */
    int generation() {
        return generation;
    }

    boolean exists() {
        return directory.hasDatabase();
    }

    /** A reader beside the writer. Neither waits for the other. */
    Connection openBesideWriter() throws SQLException, IOException {
        return connect(readOnly(), "");
    }

    /** A reader that creates and changes no file, and so works on a full or read-only disk. */
    Connection openAsItLies() throws SQLException, IOException {
        if (!directory.hasReadableLog()) {
            return connect(readOnly(), "?immutable=1");
        }
        // Only in exclusive mode does SQLite keep the log's index in memory instead of in a file.
        SQLiteConfig config = readOnly();
        config.setLockingMode(SQLiteConfig.LockingMode.EXCLUSIVE);
        return connect(config, "?vfs=unix-none");
    }

    private static SQLiteConfig readOnly() {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        return config;
    }

    private Connection connect(SQLiteConfig config, String query) throws SQLException, IOException {
        if (directory.hasLogWithoutDatabase()) {
            throw damage("a log without its database", null);
        }
        NativeLibrary.load(directory.path());
        return config.createConnection("jdbc:sqlite:" + directory.database().toUri() + query);
    }

    static SQLException damage(String what, @Nullable Throwable cause) {
        return new SQLException(what, null, SQLiteErrorCode.SQLITE_CORRUPT.code, cause);
    }

    static boolean isDamage(Exception e) {
        return switch (codeOf(e)) {
            case SQLITE_CORRUPT, SQLITE_NOTADB -> true;
            case SQLITE_ERROR ->
                String.valueOf(e.getMessage()).matches("(?s).*(no such (table|column)|unsupported file format).*");
            default -> false;
        };
    }

    static String whyUnreadable(Exception e) {
        return switch (codeOf(e)) {
            case SQLITE_CANTOPEN, SQLITE_PERM ->
                "it is no file, or the user " + System.getProperty("user.name") + " may not open it";
            case SQLITE_IOERR -> "the disk reports an error";
            default -> inPlainWords(e);
        };
    }

    static String inPlainWords(Exception e) {
        if (e instanceof AccessDeniedException) {
            return "permission is denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "it is not a directory";
        }
        if (e instanceof FileSystemException refusal && refusal.getReason() != null) {
            return refusal.getReason().toLowerCase(Locale.ROOT);
        }
        return switch (codeOf(e)) {
            case SQLITE_FULL -> "the disk is full";
            case SQLITE_IOERR -> "the disk is full or failing";
            case SQLITE_READONLY, SQLITE_CANTOPEN, SQLITE_PERM -> "the disk or the database is read-only";
            case SQLITE_BUSY, SQLITE_LOCKED -> "another program has locked the database";
            case SQLITE_CORRUPT, SQLITE_NOTADB -> "the database is damaged";
            default -> String.valueOf(e.getMessage()).replaceFirst("\\.$", "");
        };
    }

    private static SQLiteErrorCode codeOf(Exception e) {
        return e instanceof SQLException sql
                ? SQLiteErrorCode.getErrorCode(sql.getErrorCode() & 0xff)
                : SQLiteErrorCode.UNKNOWN_ERROR;
    }
}
