package poolshift.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;

/** Deletes what is old. Age is the count of later days on record, so a jump of the clock costs one day and no more. */
final class Retention {
    static final int HISTORY_DAYS = 400;
    static final int ABSENT_PUMP_DAYS = 90;
    static final int EVENTS = 20_000;
    static final int ACCEPTED_ORDERS = 10_000;
    static final int REFUSED_ORDERS = 1_000;

    private static final long DAY_MS = Duration.ofDays(1).toMillis();
    private static final String OLDEST_KEPT_DAY =
            "(SELECT day FROM fleet_day WHERE day <= ? ORDER BY day DESC LIMIT 1 OFFSET ? - 1)";

    private final Connection connection;
    private long intervalsPrunedOnDay = Long.MIN_VALUE;
    private LocalDate daysPrunedOn = LocalDate.MIN;

    Retention(Connection connection) {
        this.connection = connection;
    }

    /** These days are UTC's, so two more are kept: today, and the one in which the oldest local day begins. */
    void pruneIntervals(long newestMs) throws SQLException {
        if (intervalsPrunedOnDay == newestMs / DAY_MS) {
            return;
        }
        intervalsPrunedOnDay = newestMs / DAY_MS;
        String sql =
                """
                DELETE FROM interval WHERE start_ms < ?1 * (
                    SELECT DISTINCT start_ms / ?1 FROM interval WHERE start_ms <= ?2
                    ORDER BY start_ms DESC LIMIT 1 OFFSET ?3 - 1)""";
        Sql.run(connection, sql, DAY_MS, newestMs, HISTORY_DAYS + 2);
    }

    /** Returns the pumps that it has forgotten. */
    List<String> pruneDays(LocalDate newest) throws SQLException {
        if (daysPrunedOn.equals(newest)) {
            return List.of();
        }
        daysPrunedOn = newest;
        for (String table : List.of("pump_day", "fleet_day")) {
            Sql.run(
                    connection,
                    "DELETE FROM " + table + " WHERE day < " + OLDEST_KEPT_DAY,
                    newest.toString(),
                    HISTORY_DAYS);
        }
        // A settled event was last written just after its end. A day is added, since a local day may begin before
        // UTC's.
        Sql.run(
                connection,
                "DELETE FROM event WHERE settled = 1 AND written_ms < 1000 * unixepoch(" + OLDEST_KEPT_DAY
                        + ", '-1 day')",
                newest.toString(),
                HISTORY_DAYS);
        // Someone may be counting on a service hold or a dry-run stop, however long the pump stays out of the file.
        return Sql.list(
                connection,
                "DELETE FROM pump WHERE mode != 'service' AND dry_run_ms < 0 AND day < " + OLDEST_KEPT_DAY
                        + " RETURNING id",
                row -> Sql.text(row, "id"),
                newest.toString(),
                ABSENT_PUMP_DAYS);
    }

    void pruneEvents() throws SQLException {
        String sql =
                """
                DELETE FROM event WHERE number IN (
                    SELECT number FROM event WHERE settled = 1 ORDER BY number DESC LIMIT -1 OFFSET ?)""";
        Sql.run(connection, sql, EVENTS);
    }

    /** Each outcome has its own allowance, so refused orders never push out accepted ones. */
    void pruneAudit(boolean accepted) throws SQLException {
        String sql =
                """
                DELETE FROM audit WHERE accepted = ?1 AND id <= (
                    SELECT id FROM audit WHERE accepted = ?1 ORDER BY id DESC LIMIT 1 OFFSET ?2)""";
        Sql.run(connection, sql, accepted, accepted ? ACCEPTED_ORDERS : REFUSED_ORDERS);
    }
}
