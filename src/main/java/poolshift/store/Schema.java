package poolshift.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import poolshift.model.Failure;

/** The tables, and how an older database gets them. Its version is SQLite's {@code user_version}. */
final class Schema {
    /** Each leads from one version to the next. Append to the list, and never edit one that has been released. */
    private static final List<String> MIGRATIONS = List.of(
            """
            CREATE TABLE fleet (
                only_row INTEGER PRIMARY KEY CHECK (only_row = 1),
                alive_ms INTEGER NOT NULL,
                planned_until_ms INTEGER NOT NULL,
                limit_w INTEGER NOT NULL,
                limit_until_ms INTEGER NOT NULL,
                frost INTEGER NOT NULL,
                temperature_c REAL,
                temperature_ms INTEGER NOT NULL,
                forecast_ms INTEGER NOT NULL);
            CREATE TABLE pump (
                id TEXT PRIMARY KEY,
                seq_ceiling INTEGER NOT NULL,
                day TEXT NOT NULL,
                running INTEGER NOT NULL,
                changed_ms INTEGER NOT NULL,
                lease_end_ms INTEGER NOT NULL,
                run_edges_ms TEXT NOT NULL,
                starts_ms TEXT NOT NULL,
                plan_edges_ms TEXT NOT NULL,
                mode TEXT NOT NULL,
                mode_until_ms INTEGER NOT NULL,
                local_until_ms INTEGER NOT NULL,
                dry_run_ms INTEGER NOT NULL,
                dry_run_w REAL,
                normal_w REAL) WITHOUT ROWID;
            CREATE TABLE forecast (
                start_ms INTEGER PRIMARY KEY,
                end_ms INTEGER NOT NULL,
                kw REAL NOT NULL);
            CREATE TABLE interval (
                start_ms INTEGER PRIMARY KEY,
                end_ms INTEGER NOT NULL,
                target_kw REAL,
                planned_kw REAL,
                load_kw REAL,
                forecast_kw REAL,
                generation_kw REAL,
                scale REAL);
            CREATE TABLE pump_day (
                day TEXT NOT NULL,
                pump_id TEXT NOT NULL,
                hours_done REAL,
                hours_due REAL,
                starts INTEGER NOT NULL,
                complete INTEGER NOT NULL,
                PRIMARY KEY (day, pump_id)) WITHOUT ROWID;
            CREATE TABLE fleet_day (
                day TEXT PRIMARY KEY,
                pumps INTEGER NOT NULL,
                complete INTEGER NOT NULL,
                hours_done REAL,
                hours_due REAL,
                starts INTEGER NOT NULL) WITHOUT ROWID;
            CREATE TABLE audit (
                id INTEGER PRIMARY KEY,
                time_ms INTEGER NOT NULL,
                origin TEXT NOT NULL,
                accepted INTEGER NOT NULL,
                message TEXT NOT NULL);
            CREATE INDEX audit_by_outcome ON audit (accepted, id);
            """,
            """
            ALTER TABLE pump ADD COLUMN relay TEXT NOT NULL DEFAULT '';
            ALTER TABLE pump ADD COLUMN failed_starts INTEGER NOT NULL DEFAULT 0;
            """,
            // Nothing tells whether the old forecast came from a file. It is taken to, so that it never counts twice.
            """
            ALTER TABLE forecast RENAME TO old_forecast;
            CREATE TABLE forecast (
                source TEXT NOT NULL,
                start_ms INTEGER NOT NULL,
                end_ms INTEGER NOT NULL,
                kw REAL NOT NULL,
                PRIMARY KEY (source, start_ms)) WITHOUT ROWID;
            CREATE TABLE forecast_source (
                source TEXT PRIMARY KEY,
                fed INTEGER NOT NULL) WITHOUT ROWID;
            INSERT INTO forecast SELECT '', start_ms, end_ms, kw FROM old_forecast;
            INSERT INTO forecast_source SELECT DISTINCT source, 1 FROM forecast;
            DROP TABLE old_forecast;
            ALTER TABLE pump ADD COLUMN normal_rpm INTEGER NOT NULL DEFAULT 0;
            """);

    static final int VERSION = MIGRATIONS.size();

    private Schema() {}

    /** @throws Failure if a newer release wrote the database */
    static int checkedVersion(Connection connection, Path file) throws SQLException {
        int version = Sql.list(connection, "PRAGMA user_version", row -> row.getInt(1))
                .get(0);
        if (version > VERSION) {
            throw new Failure(file + " was written by a newer Poolshift (schema " + version + ", and this one knows "
                    + VERSION + "), so upgrade or choose another data directory.");
        }
        if (version <= 0 && !isBlank(connection)) {
            throw Database.damage("tables without a version", null);
        }
        return Math.max(0, version);
    }

    static boolean isBlank(Connection connection) throws SQLException {
        return Sql.list(connection, "SELECT 1 FROM sqlite_schema", row -> true).isEmpty();
    }

    /** All steps are one transaction, so a crash leaves the old version whole. */
    static void migrate(Connection connection, Path file) throws SQLException {
        int version = checkedVersion(connection, file);
        if (version < VERSION) {
            try (Statement statement = connection.createStatement()) {
                for (String migration : MIGRATIONS.subList(version, VERSION)) {
                    statement.executeUpdate(migration);
                }
                statement.executeUpdate("PRAGMA user_version = " + VERSION);
            }
        }
        connection.commit();
    }
}
