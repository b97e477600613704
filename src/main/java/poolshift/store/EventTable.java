package poolshift.store;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.EventRecord;
import poolshift.control.api.SavedState;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Spelling;

/** Events, to rows and back. */
final class EventTable {
    /** All but the slots, which a list has no use for. */
    static final String WITHOUT_SLOTS =
            """
            number, id, group_path, start_ms, end_ms, kind, watts, emergency, return_ms, origin, relative, state,
            baseline_kwh, history_baseline_kwh, load_kwh, peak_kw, rebound_kw, pumps_short, pumps_opted_out,
            pumps_unreached, measured_until_ms, settled, '' AS slots""";

    private static final String DELETE_REPLACED =
            """
            DELETE FROM event WHERE id = ?1 AND measured_until_ms = ?2
                AND number < (SELECT max(number) FROM event WHERE id = ?1)""";

    private EventTable() {}

    /** An older schema is read as its migration would leave it. */
    static void read(Connection connection, int version, Backlog into) throws SQLException {
        Sql.each(
                connection,
                version < Schema.FIRST_WITH_EVENTS
                        ? Schema.OLD_LIMIT_AS_EVENT
                        : "SELECT * FROM event WHERE settled = 0",
                EventTable::event,
                event -> {
                    into.events.put(event.number(), event);
                    into.lastEventNumber = Math.max(into.lastEventNumber, event.number());
                });
        if (version >= Schema.FIRST_WITH_EVENTS) {
            into.lastEventNumber = Sql.list(connection, "SELECT max(number) FROM event", row -> row.getLong(1))
                    .get(0);
        }
    }

    static void write(Connection connection, Collection<EventRecord> events, long nowMs) throws SQLException {
        Sql.runForEach(
                connection,
                "REPLACE INTO event VALUES (?" + ", ?".repeat(23) + ")",
                events,
                event -> row(event, nowMs));
        Sql.runForEach(
                connection,
                DELETE_REPLACED,
                events,
                each -> Sql.row(each.event().id(), SavedState.NEVER));
    }

    /** Drops each that never began and has given its id to a newer one, as writing them would. */
    static void dropReplaced(NavigableMap<Long, EventRecord> events) {
        Set<String> newerIds = new HashSet<>();
        for (EventRecord each : List.copyOf(events.descendingMap().values())) {
            if (!newerIds.add(each.event().id()) && !each.hasBegun()) {
                events.remove(each.number());
            }
        }
    }

    private static @Nullable Object[] row(EventRecord record, long nowMs) {
        GridEvent event = record.event();
        EventRecord.Report report = record.report();
        return Sql.row(
                record.number(),
                event.id(),
                event.group().path(),
                event.startMs(),
                event.endMs(),
                event.kind().name().toLowerCase(Locale.ROOT),
                event.watts(),
                event.emergency(),
                event.returnMs(),
                record.origin(),
                record.relative(),
                record.state().label(),
                report.baselineKwh(),
                report.historyBaselineKwh(),
                report.loadKwh(),
                report.peakKw(),
                report.reboundKw(),
                report.pumpsShort(),
                report.pumpsOptedOut(),
                report.pumpsUnreached(),
                record.measuredUntilMs(),
                record.settled(),
                nowMs,
                joined(record.slots()));
    }

    static EventRecord event(ResultSet row) throws SQLException {
        GridEvent event = new GridEvent(
                Sql.text(row, "id"),
                Group.parse(Sql.text(row, "group_path")),
                row.getLong("start_ms"),
                row.getLong("end_ms"),
                GridEvent.Kind.valueOf(Sql.text(row, "kind").toUpperCase(Locale.ROOT)),
                row.getLong("watts"),
                row.getBoolean("emergency"),
                row.getLong("return_ms"));
        if (Spelling.idFault(event.id()) != null || event.watts() < 0 || event.returnMs() < 0) {
            throw new IllegalArgumentException("an event that cannot be");
        }
        return new EventRecord(
                row.getLong("number"),
                event,
                Sql.text(row, "origin"),
                row.getBoolean("relative"),
                EventRecord.State.valueOf(Sql.text(row, "state").toUpperCase(Locale.ROOT)),
                new EventRecord.Report(
                        row.getDouble("baseline_kwh"),
                        Sql.doubleOrNull(row, "history_baseline_kwh"),
                        row.getDouble("load_kwh"),
                        row.getDouble("peak_kw"),
                        row.getDouble("rebound_kw"),
                        row.getInt("pumps_short"),
                        row.getInt("pumps_opted_out"),
                        row.getInt("pumps_unreached")),
                slots(Sql.text(row, "slots")),
                row.getLong("measured_until_ms"),
                row.getBoolean("settled"));
    }

    /** As {@code @start +length baseline:load baseline}. A start or a length is given only where it does not follow. */
    private static String joined(List<EventRecord.Slot> slots) {
        StringJoiner words = new StringJoiner(" ");
        long nextMs = 0;
        long lengthMs = 0;
        for (EventRecord.Slot slot : slots) {
            if (slot.startMs() != nextMs) {
                words.add("@" + slot.startMs());
            }
            if (slot.endMs() - slot.startMs() != lengthMs) {
                lengthMs = slot.endMs() - slot.startMs();
                words.add("+" + lengthMs);
            }
            words.add(slot.baselineW() + (slot.loadW() == null ? "" : ":" + slot.loadW()));
            nextMs = slot.endMs();
        }
        return words.toString();
    }

    private static List<EventRecord.Slot> slots(String joined) {
        List<EventRecord.Slot> slots = new ArrayList<>();
        long nextMs = 0;
        long lengthMs = 0;
        for (String word : joined.isEmpty() ? new String[0] : joined.split(" ", -1)) {
            if (word.startsWith("@")) {
                nextMs = Long.parseLong(word.substring(1));
            } else if (word.startsWith("+")) {
                lengthMs = Long.parseLong(word.substring(1));
            } else {
                String[] watts = word.split(":", 2);
                slots.add(new EventRecord.Slot(
                        nextMs,
                        nextMs + lengthMs,
                        Long.parseLong(watts[0]),
                        watts.length == 1 ? null : Long.valueOf(watts[1])));
                nextMs += lengthMs;
            }
        }
        return List.copyOf(slots);
    }
}
