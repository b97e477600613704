package poolshift.store;

import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Collection;
import java.util.List;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Interval;

/** Puts a backlog on the disk, in one transaction. */
final class Writer {
    private static final String SUM_UP_DAY =
            """
            REPLACE INTO fleet_day
            SELECT day, count(*), sum(complete), total(hours_done), total(hours_due), sum(starts)
            FROM pump_day WHERE day = ?""";

    private final Connection connection;
    private final Retention retention;

    Writer(Connection connection) {
        this.connection = connection;
        this.retention = new Retention(connection);
    }

    void write(Backlog backlog) throws SQLException {
        if (backlog.isEmpty()) {
            return;
        }
        StateTables.write(connection, backlog);
        if (backlog.unwrittenEvents.values().stream().anyMatch(EventRecord::settled)) {
            retention.pruneEvents();
        }
        writeIntervals(backlog.unwrittenIntervals);
        List<String> gonePumps = writeDays(backlog.unwrittenDays);
        writeAudit(backlog.unwrittenAudit);
        connection.commit();
        gonePumps.forEach(backlog.pumps::remove);
    }

    private void writeIntervals(Collection<Interval> intervals) throws SQLException {
        Sql.runForEach(
                connection,
                "REPLACE INTO interval VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                intervals,
                interval -> Sql.row(
                        interval.startMs(),
                        interval.endMs(),
                        interval.targetKw(),
                        interval.plannedKw(),
                        interval.loadKw(),
                        interval.forecastKw(),
                        interval.generationKw(),
                        interval.scale()));
        if (!intervals.isEmpty()) {
            retention.pruneIntervals(
                    intervals.stream().mapToLong(Interval::startMs).max().orElseThrow());
        }
    }

    /** Returns the pumps that have now been gone for long enough to be forgotten. */
    private List<String> writeDays(Collection<DayResult> results) throws SQLException {
        Sql.runForEach(
                connection,
                "REPLACE INTO pump_day VALUES (?, ?, ?, ?, ?, ?)",
                results,
                result -> Sql.row(
                        result.date().toString(),
                        result.pumpId(),
                        result.hoursDone(),
                        result.hoursDue(),
                        result.starts(),
                        result.complete()));
        List<LocalDate> dates =
                results.stream().map(DayResult::date).distinct().sorted().toList();
        Sql.runForEach(connection, SUM_UP_DAY, dates, date -> Sql.row(date.toString()));
        return dates.isEmpty() ? List.of() : retention.pruneDays(dates.get(dates.size() - 1));
    }

    private void writeAudit(Collection<AuditEntry> entries) throws SQLException {
        Sql.runForEach(
                connection,
                "INSERT INTO audit (time_ms, origin, accepted, message) VALUES (?, ?, ?, ?)",
                entries,
                entry -> Sql.row(entry.time().toEpochMilli(), entry.origin(), entry.accepted(), entry.message()));
        for (boolean accepted :
                entries.stream().map(AuditEntry::accepted).distinct().toList()) {
            retention.pruneAudit(accepted);
        }
    }
}
