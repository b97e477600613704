package poolshift.event;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.model.EventTerms;
import poolshift.model.FleetDay;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Spelling;
import poolshift.table.DateOrder;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Text;

/** Grid events as a table. Reading throws only {@code BadInput}, which holds every fault with its line. */
public final class EventsFile {
    private static final int MAX_NAMED = 5;
    private static final int MAX_WARNINGS = 10;

    /** What the user has said of dates and numbers that can be read in two ways. */
    public record Hints(@Nullable DateOrder dateOrder, @Nullable DecimalMark decimal) {
        public static final Hints NONE = new Hints(null, null);
    }

    private record Found(long line, GridEvent event) {}

    private EventsFile() {}

    /** The events that bear on a day, in the order of the file. */
    public static List<GridEvent> read(
            Text text, FleetDay day, Collection<Group> groups, Hints hints, Consumer<String> warnings) {
        Faults faults = new Faults(text.name());
        List<String> remarks = new ArrayList<>();
        List<String> ofRows = new ArrayList<>();
        Entries entries = Entries.in(text, faults, remarks::add);
        TermsReader reader = new TermsReader(entries, day, hints, ofRows::add);
        Map<String, Found> byId = new LinkedHashMap<>();
        List<String> cancelled = new ArrayList<>();
        for (Entry entry : entries.all()) {
            String id = entry.cell(Field.ID);
            if (entry.cell(Field.STATE).matches("(?i)cancell?ed")) {
                cancelled.add(Faults.printable(id, 64));
                continue;
            }
            try {
                GridEvent event = resolve(reader.read(entry, groups), day);
                Found earlier = byId.remove(id);
                byId.put(id, new Found(entry.line(), event));
                if (Names.isSummary(id) && event.isOpenEnded() && event.group().isFleet()) {
                    ofRows.add(
                            "on line %d, %s is an event for the whole fleet with no end; delete the row if it only sums up the others"
                                    .formatted(entry.line(), id));
                }
                if (earlier != null) {
                    ofRows.add("on line %d, event %s replaces the one on line %d"
                            .formatted(entry.line(), id, earlier.line()));
                }
            } catch (BadInput e) {
                String subject = Spelling.idFault(id) == null ? "event " + id + ": " : "";
                e.faults().forEach(cause -> faults.add(entry.line(), subject + cause));
            }
        }
        faults.throwIfAny();

        List<GridEvent> events = new ArrayList<>();
        List<String> outside = new ArrayList<>();
        for (Found found : byId.values()) {
            if (found.event()
                            .overlapMs(
                                    day.horizon().startMsOf(0),
                                    day.horizon().end().toEpochMilli())
                    > 0) {
                events.add(found.event());
            } else {
                outside.add(found.event().id() + " on line " + found.line());
            }
        }
        remarks.addAll(ofRows.subList(0, Math.min(ofRows.size(), MAX_WARNINGS)));
        if (ofRows.size() > MAX_WARNINGS) {
            remarks.add("there are " + (ofRows.size() - MAX_WARNINGS) + " more such warnings");
        }
        if (!cancelled.isEmpty()) {
            remarks.add("passed over as cancelled: " + Names.joined(cancelled, MAX_NAMED));
        }
        if (!outside.isEmpty()) {
            remarks.add("passed over as wholly outside " + day.date() + ": " + Names.joined(outside, MAX_NAMED));
        }
        remarks.forEach(remark -> warnings.accept(text.name() + ": " + remark));
        return events;
    }

    /** A file has no "now", so each event is taken as given at its own start, or else at the day's. */
    private static GridEvent resolve(EventTerms terms, FleetDay day) {
        Instant start = terms.start();
        return terms.resolve((start == null ? day.horizon().start() : start).toEpochMilli());
    }
}
