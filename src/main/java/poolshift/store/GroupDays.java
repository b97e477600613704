package poolshift.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.SavedState;
import poolshift.control.api.SavedState.OfGroupDay;
import poolshift.model.Group;
import poolshift.model.Profile;

/** What each group drew on the last days: in memory, and to rows and back. */
final class GroupDays {
    private final NavigableMap<LocalDate, Map<Group, OfGroupDay>> days = new TreeMap<>();
    private final NavigableMap<LocalDate, Map<Group, OfGroupDay>> unwritten = new TreeMap<>();

    /** The days before this one have been dropped here, and not yet on the disk. */
    private @Nullable LocalDate unprunedBefore;

    List<OfGroupDay> all() {
        return listed(days);
    }

    private static List<OfGroupDay> listed(Map<LocalDate, Map<Group, OfGroupDay>> some) {
        return some.values().stream()
                .flatMap(groups -> groups.values().stream())
                .toList();
    }

    /** Age is the count of later days on record, as in {@link Retention}. */
    void add(OfGroupDay day) {
        put(day, days);
        put(day, unwritten);
        NavigableMap<LocalDate, Map<Group, OfGroupDay>> past = days.headMap(day.date(), true);
        while (past.size() > SavedState.GROUP_DAYS) {
            unwritten.remove(past.pollFirstEntry().getKey());
            unprunedBefore = past.firstKey();
        }
    }

    private static void put(OfGroupDay day, Map<LocalDate, Map<Group, OfGroupDay>> into) {
        into.computeIfAbsent(day.date(), first -> new TreeMap<>()).put(day.group(), day);
    }

    void read(Connection connection, int version) throws SQLException {
        if (version >= Schema.FIRST_WITH_EVENTS) {
            Sql.each(connection, "SELECT * FROM group_day", GroupDays::day, day -> put(day, days));
        }
    }

    private static OfGroupDay day(ResultSet row) throws SQLException {
        if (row.getLong("slot_ms") <= 0) {
            throw new IllegalArgumentException("intervals of no length");
        }
        return new OfGroupDay(
                Group.parse(Sql.text(row, "group_path")),
                LocalDate.parse(Sql.text(row, "day")),
                row.getLong("slot_ms"),
                Profile.ofWatts(Sql.numbers(row, "loads_w").toArray()),
                row.getBoolean("had_event"));
    }

    void write(Connection connection) throws SQLException {
        if (unprunedBefore != null) {
            Sql.run(connection, "DELETE FROM group_day WHERE day < ?", unprunedBefore.toString());
        }
        Sql.runForEach(
                connection,
                "REPLACE INTO group_day VALUES (?, ?, ?, ?, ?)",
                listed(unwritten),
                day -> Sql.row(
                        day.date().toString(),
                        day.group().path(),
                        day.slotMs(),
                        day.hadEvent(),
                        Sql.joined(Arrays.stream(day.loads().toWatts()).boxed().toList())));
    }

    void markWritten() {
        unwritten.clear();
        unprunedBefore = null;
    }

    void markAllUnwritten() {
        all().forEach(day -> put(day, unwritten));
    }
}
