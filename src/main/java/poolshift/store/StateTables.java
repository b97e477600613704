package poolshift.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;

/** The controller's memory, to rows and back. */
final class StateTables {
    static final long RECENT_MS = Duration.ofDays(SavedState.INTERVAL_DAYS).toMillis();

    private interface Part {
        void read(Connection connection, Backlog into) throws SQLException;
    }

    private StateTables() {}

    /** Reads every part that it can before it throws: a damaged forecast must not cost a pump its hold. */
    static void read(Connection connection, int version, Backlog into) throws SQLException {
        SQLException failure = null;
        for (Part part : List.<Part>of(
                StateTables::readFleet,
                (from, to) -> readPumps(from, version, to),
                (from, to) -> EventTable.read(from, version, to),
                (from, to) -> ForecastTables.read(from, version, to),
                (from, to) -> to.groupDays.read(from, version),
                StateTables::readIntervals)) {
            try {
                part.read(connection, into);
            } catch (SQLException e) {
                // What may be readable later must not be given up as damage.
                failure = failure == null || Database.isDamage(failure) ? e : failure;
            }
        }
        if (failure != null) {
            throw failure;
        }
    }

    private static void readFleet(Connection connection, Backlog into) throws SQLException {
        Sql.each(connection, "SELECT * FROM fleet", StateTables::fleet, fleet -> into.fleet = fleet);
    }

    /** An older schema is read as it is, since the disk may not allow its migration. */
    private static void readPumps(Connection connection, int version, Backlog into) throws SQLException {
        String columns = "*" + (version < 2 ? ", '' AS relay, 0 AS failed_starts" : "")
                + (version < 3 ? ", 0 AS normal_rpm" : "")
                + (version < Schema.FIRST_WITH_EVENTS
                        ? ", " + SavedState.NEVER + " AS opt_out_until_ms, 0 AS make_up_ms, 0 AS high_w"
                        : "");
        Sql.each(
                connection,
                "SELECT " + columns + " FROM pump",
                StateTables::pump,
                pump -> into.pumps.put(pump.id(), pump));
        into.hasEveryPump = true;
    }

    /** Counts back from the last save, since a wrong clock may have left intervals in the far future. */
    private static void readIntervals(Connection connection, Backlog into) throws SQLException {
        Sql.each(
                connection,
                """
                SELECT * FROM interval WHERE start_ms >= coalesce(
                    (SELECT max(start_ms) FROM interval WHERE start_ms <= ?),
                    (SELECT max(start_ms) FROM interval)) - ?""",
                History::interval,
                interval -> into.recentIntervals.put(interval.startMs(), interval),
                into.fleet == null ? Long.MAX_VALUE : into.fleet.aliveMs(),
                RECENT_MS);
    }

    static void write(Connection connection, Backlog backlog) throws SQLException {
        Sql.runForEach(
                connection,
                "REPLACE INTO fleet VALUES (1, ?, ?, ?, ?, ?, ?)",
                backlog.fleet == null ? List.<SavedState.OfFleet>of() : List.of(backlog.fleet),
                StateTables::row);
        Sql.runForEach(connection, "DELETE FROM pump WHERE id = ?", backlog.undeletedPumps, id -> Sql.row(id));
        Sql.runForEach(
                connection,
                "REPLACE INTO pump VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                backlog.unwrittenPumps.values(),
                StateTables::row);
        ForecastTables.write(connection, backlog.writtenForecasts, backlog.forecasts);
        EventTable.write(
                connection, backlog.unwrittenEvents.values(), backlog.fleet == null ? 0 : backlog.fleet.aliveMs());
        backlog.groupDays.write(connection);
    }

    private static @Nullable Object[] row(SavedState.OfFleet fleet) {
        return Sql.row(
                fleet.aliveMs(),
                fleet.plannedUntilMs(),
                fleet.frost(),
                fleet.temperatureC(),
                fleet.temperatureMs(),
                fleet.forecastMs());
    }

    private static @Nullable Object[] row(SavedState.OfPump pump) {
        return Sql.row(
                pump.id(),
                pump.seqCeiling(),
                pump.day().toString(),
                pump.running(),
                pump.changedMs(),
                pump.leaseEndMs(),
                Sql.joined(pump.runEdges()),
                Sql.joined(pump.starts()),
                Sql.joined(pump.planEdges()),
                pump.mode().label(),
                pump.modeUntilMs(),
                pump.localUntilMs(),
                pump.dryRunMs(),
                pump.dryRunW(),
                pump.normalW(),
                pump.relayKey(),
                pump.failedStarts(),
                pump.normalRpm(),
                pump.optOutUntilMs(),
                pump.makeUpMs(),
                pump.highW());
    }

    private static SavedState.OfFleet fleet(ResultSet row) throws SQLException {
        return new SavedState.OfFleet(
                row.getLong("alive_ms"),
                row.getLong("planned_until_ms"),
                row.getBoolean("frost"),
                row.getDouble("temperature_c"),
                row.getLong("temperature_ms"),
                row.getLong("forecast_ms"));
    }

    private static SavedState.OfPump pump(ResultSet row) throws SQLException {
        return new SavedState.OfPump(
                Sql.text(row, "id"),
                Sql.text(row, "relay"),
                row.getLong("seq_ceiling"),
                LocalDate.parse(Sql.text(row, "day")),
                row.getBoolean("running"),
                row.getLong("changed_ms"),
                row.getLong("lease_end_ms"),
                Sql.numbers(row, "run_edges_ms").boxed().toList(),
                Sql.numbers(row, "starts_ms").boxed().toList(),
                Sql.numbers(row, "plan_edges_ms").boxed().toList(),
                Mode.valueOf(Sql.text(row, "mode").toUpperCase(Locale.ROOT)),
                row.getLong("mode_until_ms"),
                row.getLong("local_until_ms"),
                row.getLong("dry_run_ms"),
                row.getDouble("dry_run_w"),
                row.getDouble("normal_w"),
                row.getInt("normal_rpm"),
                row.getInt("failed_starts"),
                row.getLong("opt_out_until_ms"),
                row.getLong("make_up_ms"),
                row.getDouble("high_w"));
    }
}
