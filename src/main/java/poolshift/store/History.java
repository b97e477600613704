package poolshift.store;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.DayResult;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Interval;
import poolshift.control.api.SavedState;
import poolshift.model.Failure;

/**
 * What has reached the disk. Any thread may read it, and none holds up the writer. Each method throws {@link Failure}
 * if the database cannot be read.
 */
public final class History {
    private interface Query<T> {
        T ask(Connection connection) throws SQLException;
    }

    private final Database database;
    private final Runnable onDamage;
    private final Supplier<Map<Long, EventRecord>> unwrittenEvents;

    History(Database database, Runnable onDamage, Supplier<Map<Long, EventRecord>> unwrittenEvents) {
        this.unwrittenEvents = unwrittenEvents;
        this.database = database;
        this.onDamage = onDamage;
    }

    /** One for each day that some pump has ended, oldest first. */
    public List<DayTotals> totals() {
        return read(
                List.of(), connection -> Sql.list(connection, "SELECT * FROM fleet_day ORDER BY day", History::sums));
    }

    /** Those that start at or after one instant and before the other, oldest first. */
    public List<Interval> intervals(Instant from, Instant until) {
        return read(
                List.of(),
                connection -> Sql.list(
                        connection,
                        "SELECT * FROM interval WHERE start_ms >= ? AND start_ms < ? ORDER BY start_ms",
                        History::interval,
                        from.toEpochMilli(),
                        until.toEpochMilli()));
    }

    /** In order of pump id. */
    public Page<DayResult> results(LocalDate date, int offset, int limit) {
        return page("pump_day WHERE day = ?", "pump_id", History::result, offset, limit, date.toString());
    }

    /** Newest first. */
    public Page<AuditEntry> audit(int offset, int limit) {
        return page("audit", "id DESC", History::entry, offset, limit);
    }

    /**
     * Newest first. Those that come from the disk lack their slots.
     *
     * @param live the controller's own, which take the place of the stored ones with their numbers
     * @param state null for any
     */
    public Page<EventRecord> events(List<EventRecord> live, EventRecord.@Nullable State state, int offset, int limit) {
        NavigableMap<Long, EventRecord> fresh = fresh(live);
        long most = (long) offset + limit;
        Page<EventRecord> stored =
                read(new Page<>(0, List.of()), connection -> storedEvents(connection, fresh, state, most));
        List<EventRecord> wanted = fresh.values().stream()
                .filter(event -> state == null || event.state() == state)
                .toList();
        return new Page<>(
                stored.total() + wanted.size(),
                Stream.concat(wanted.stream(), stored.items().stream())
                        .sorted(Comparator.comparingLong(EventRecord::number).reversed())
                        .skip(offset)
                        .limit(limit)
                        .toList());
    }

    /** The newest with this id, among the live ones and the stored. */
    public Optional<EventRecord> event(List<EventRecord> live, String id) {
        Stream<EventRecord> fresh =
                fresh(live).values().stream().filter(each -> each.event().id().equals(id));
        List<EventRecord> stored = read(
                List.of(),
                connection -> hasEvents(connection)
                        ? Sql.list(
                                connection,
                                "SELECT * FROM event WHERE id = ? ORDER BY number DESC LIMIT 1",
                                EventTable::event,
                                id)
                        : List.of());
        return Stream.concat(fresh, stored.stream())
                .reduce((one, other) -> other.number() > one.number() ? other : one);
    }

    /** With those that wait for the disk, or an event that has just been cancelled could show as it was before. */
    private NavigableMap<Long, EventRecord> fresh(List<EventRecord> live) {
        NavigableMap<Long, EventRecord> fresh = new TreeMap<>();
        unwrittenEvents.get().forEach(fresh::put);
        live.forEach(event -> fresh.put(event.number(), event));
        EventTable.dropReplaced(fresh);
        return fresh;
    }

    private static boolean hasEvents(Connection connection) throws SQLException {
        return Schema.version(connection) >= Schema.FIRST_WITH_EVENTS;
    }

    private static Page<EventRecord> storedEvents(
            Connection connection, NavigableMap<Long, EventRecord> fresh, EventRecord.@Nullable State state, long most)
            throws SQLException {
        if (!hasEvents(connection)) {
            return new Page<>(0, List.of());
        }
        Set<Long> outdated = new HashSet<>(fresh.keySet());
        for (EventRecord newer : fresh.values()) {
            outdated.addAll(Sql.list(
                    connection,
                    "SELECT number FROM event WHERE id = ? AND number < ? AND measured_until_ms = ?",
                    row -> row.getLong(1),
                    newer.event().id(),
                    newer.number(),
                    SavedState.NEVER));
        }
        String rows = " FROM event WHERE state LIKE ? AND number NOT IN (SELECT value FROM json_each(?))";
        Object[] values = {state == null ? "%" : state.label(), outdated.toString()};
        return new Page<>(
                Sql.list(connection, "SELECT count(*)" + rows, row -> row.getInt(1), values)
                        .get(0),
                Sql.list(
                        connection,
                        "SELECT " + EventTable.WITHOUT_SLOTS + rows + " ORDER BY number DESC LIMIT " + most,
                        EventTable::event,
                        values));
    }

    private <T> Page<T> page(
            String rows, String order, Sql.RowReader<T> reader, int offset, int limit, Object... values) {
        String count = "SELECT count(*) FROM " + rows;
        String items =
                "SELECT * FROM " + rows + " ORDER BY " + order + " LIMIT " + Math.max(0, limit) + " OFFSET " + offset;
        return read(
                new Page<>(0, List.of()),
                connection -> new Page<>(
                        Sql.list(connection, count, row -> row.getInt(1), values)
                                .get(0),
                        Sql.list(connection, items, reader, values)));
    }

    private <T> T read(T nothing, Query<T> query) {
        int generation = database.generation();
        if (!database.exists()) {
            return nothing;
        }
        try (Connection connection = generation > 0 ? database.openBesideWriter() : database.openAsItLies()) {
            connection.setAutoCommit(false);
            return Schema.isBlank(connection) ? nothing : query.ask(connection);
        } catch (SQLException | IOException e) {
            // A file that was replaced under this reader only looks damaged.
            if (Database.isDamage(e) && generation > 0 && generation == database.generation()) {
                onDamage.run();
            }
            throw new Failure("The history cannot be read: " + Database.inPlainWords(e) + ".", e);
        }
    }

    static Interval interval(ResultSet row) throws SQLException {
        return new Interval(
                row.getLong("start_ms"),
                row.getLong("end_ms"),
                row.getDouble("target_kw"),
                row.getDouble("planned_kw"),
                row.getDouble("load_kw"),
                Sql.doubleOrNull(row, "forecast_kw"),
                Sql.doubleOrNull(row, "generation_kw"),
                row.getDouble("scale"));
    }

    private static DayTotals sums(ResultSet row) throws SQLException {
        return new DayTotals(
                LocalDate.parse(Sql.text(row, "day")),
                row.getInt("pumps"),
                row.getInt("complete"),
                row.getDouble("hours_done"),
                row.getDouble("hours_due"),
                row.getInt("starts"));
    }

    private static DayResult result(ResultSet row) throws SQLException {
        return new DayResult(
                LocalDate.parse(Sql.text(row, "day")),
                Sql.text(row, "pump_id"),
                row.getDouble("hours_done"),
                row.getDouble("hours_due"),
                row.getInt("starts"),
                row.getBoolean("complete"));
    }

    private static AuditEntry entry(ResultSet row) throws SQLException {
        return new AuditEntry(
                Instant.ofEpochMilli(row.getLong("time_ms")),
                Sql.text(row, "origin"),
                row.getBoolean("accepted"),
                Sql.text(row, "message"));
    }
}
