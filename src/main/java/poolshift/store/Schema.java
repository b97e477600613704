package poolshift.store;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import poolshift.control.api.SavedState;
import poolshift.model.Failure;

/** The tables, and how an older database gets them. Its version is SQLite's {@code user_version}. */
final class Schema {
    static final int FIRST_WITH_EVENTS = 4;

    /** The one limit that earlier schemas held, as a row of {@code event}. It is part of a migration. */
    static final String OLD_LIMIT_AS_EVENT =
            """
            SELECT 1 AS number, 'limit' AS id, '' AS group_path, alive_ms AS start_ms, limit_until_ms AS end_ms,
                'limit' AS kind, limit_w AS watts, 1 AS emergency, 0 AS return_ms, 'before the upgrade' AS origin,
                1 AS relative, 'active' AS state, 0 AS baseline_kwh, NULL AS history_baseline_kwh, 0 AS load_kwh,
                0 AS peak_kw, 0 AS rebound_kw, 0 AS pumps_short, 0 AS pumps_opted_out, 0 AS pumps_unreached,
                alive_ms AS measured_until_ms, 0 AS settled, alive_ms AS written_ms, '' AS slots
            FROM fleet WHERE limit_until_ms > alive_ms""";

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
            """,
            """
            CREATE TABLE event (
                number INTEGER PRIMARY KEY,
                id TEXT NOT NULL,
                group_path TEXT NOT NULL,
                start_ms INTEGER NOT NULL,
                end_ms INTEGER NOT NULL,
                kind TEXT NOT NULL,
                watts INTEGER NOT NULL,
                emergency INTEGER NOT NULL,
                return_ms INTEGER NOT NULL,
                origin TEXT NOT NULL,
                relative INTEGER NOT NULL,
                state TEXT NOT NULL,
                baseline_kwh REAL,
                history_baseline_kwh REAL,
                load_kwh REAL,
                peak_kw REAL,
                rebound_kw REAL,
                pumps_short INTEGER NOT NULL,
                pumps_opted_out INTEGER NOT NULL,
                pumps_unreached INTEGER NOT NULL,
                measured_until_ms INTEGER NOT NULL,
                settled INTEGER NOT NULL,
                written_ms INTEGER NOT NULL,
                slots TEXT NOT NULL);
            CREATE INDEX event_by_id ON event (id);
            CREATE INDEX event_by_state ON event (settled, state);
            INSERT INTO event %s;
            ALTER TABLE fleet DROP COLUMN limit_w;
            ALTER TABLE fleet DROP COLUMN limit_until_ms;
            CREATE TABLE group_day (
                day TEXT NOT NULL,
                group_path TEXT NOT NULL,
                slot_ms INTEGER NOT NULL,
                had_event INTEGER NOT NULL,
                loads_w TEXT NOT NULL,
                PRIMARY KEY (day, group_path));
            ALTER TABLE pump ADD COLUMN opt_out_until_ms INTEGER NOT NULL DEFAULT %s;
            ALTER TABLE pump ADD COLUMN make_up_ms INTEGER NOT NULL DEFAULT 0;
            ALTER TABLE pump ADD COLUMN high_w REAL NOT NULL DEFAULT 0;
            """
                    .formatted(OLD_LIMIT_AS_EVENT, SavedState.NEVER));

    static final int VERSION = MIGRATIONS.size();

    private Schema() {}

    /** @throws Failure if a newer release wrote the database */
    static int checkedVersion(Connection connection, Path file) throws SQLException {
        int version = version(connection);
        if (version > VERSION) {
            throw new Failure(file + " was written by a newer Poolshift (schema " + version + ", and this one knows "
                    + VERSION + "), so upgrade or choose another data directory.");
        }
        if (version <= 0 && !isBlank(connection)) {
            throw Database.damage("tables without a version", null);
        }
        return Math.max(0, version);
    }

    static int version(Connection connection) throws SQLException {
        return Sql.list(connection, "PRAGMA user_version", row -> row.getInt(1)).get(0);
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
