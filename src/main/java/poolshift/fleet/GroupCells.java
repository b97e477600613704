package poolshift.fleet;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import poolshift.model.BadInput;
import poolshift.model.Group;
import poolshift.table.BadValue;

/**
 * The group column of one fleet file. A file may use that name for notes of its own, so no value refuses it: a pump
 * whose value cannot be a group is in the nearest one above.
 */
final class GroupCells {
    private static final int MAX_REMEMBERED = 10_000;

    /** @param fault why the text is not that group; empty if it is */
    private record Reading(Group group, String fault) {}

    private final Map<String, Reading> readings = new HashMap<>();
    private final Map<Group, Group> groups = new HashMap<>(Map.of(Group.FLEET, Group.FLEET));
    private final Map<String, Group> byLowerCase = new HashMap<>();
    private final List<String> twins = new ArrayList<>();
    private String firstFault = "";
    private int faultyRows;

    /** Equal groups are one object. */
    Group read(long line, String text) {
        if (text.isEmpty() || text.equalsIgnoreCase("n/a")) {
            return Group.FLEET;
        }
        if (readings.size() > MAX_REMEMBERED) {
            readings.clear();
        }
        Reading reading = readings.computeIfAbsent(text, this::parse);
        if (!reading.fault().isEmpty() && faultyRows++ == 0) {
            firstFault = "on line %d, %s, so the pump is %s"
                    .formatted(
                            line,
                            new BadValue(reading.fault()).about(Column.GROUP.label(), text),
                            reading.group().isFleet()
                                    ? "in no group"
                                    : "only in " + reading.group().path());
        }
        return reading.group();
    }

    private Reading parse(String text) {
        try {
            Group named = Group.parse(text);
            Group kept = admit(named);
            return new Reading(kept, kept.equals(named) ? "" : "is past the limit of " + Group.MAX_GROUPS + " groups");
        } catch (BadInput e) {
            return new Reading(admit(soundBeginning(text)), e.faults().get(0));
        }
    }

    private static Group soundBeginning(String text) {
        Group group = Group.FLEET;
        try {
            for (int slash = text.indexOf('/'); slash >= 0; slash = text.indexOf('/', slash + 1)) {
                group = Group.parse(text.substring(0, slash));
            }
            return group;
        } catch (BadInput e) {
            return group;
        }
    }

    /** The group, or the nearest above it for which there is room. */
    private Group admit(Group group) {
        Group known = groups.get(group);
        if (known != null) {
            return known;
        }
        Group above = admit(group.parent());
        if (groups.size() > Group.MAX_GROUPS) {
            return above;
        }
        groups.put(group, group);
        Group twin = byLowerCase.putIfAbsent(group.path().toLowerCase(Locale.ROOT), group);
        if (twin != null && twin.parent().equals(above)) {
            twins.add(twin.path() + " and " + group.path());
        }
        return group;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (faultyRows > 0) {
            warnings.add(firstFault + (faultyRows > 1 ? " (" + faultyRows + " such rows)" : ""));
        }
        if (!twins.isEmpty()) {
            warnings.add("the groups " + twins.get(0) + " differ only in case, and an event for one misses the other"
                    + (twins.size() > 1 ? " (" + twins.size() + " such pairs)" : ""));
        }
        return warnings;
    }
}
