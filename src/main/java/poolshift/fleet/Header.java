package poolshift.fleet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;

/** Where each column stands in one fleet file. */
final class Header {
    private static final Set<String> WATT_KEYS = Set.of("powerw", "watts", "powerwatts", "ratedpowerw");
    private static final Map<String, Column> BY_KEY = byKey();

    /** Names that are not read, and that nobody would expect to be passed over. */
    private static final Map<String, Column> NEAR_MISSES = Map.of(
            "start", Column.FROM,
            "starttime", Column.FROM,
            "earliest", Column.FROM,
            "end", Column.UNTIL,
            "endtime", Column.UNTIL,
            "stop", Column.UNTIL,
            "till", Column.UNTIL,
            "latest", Column.UNTIL,
            "protocol", Column.DEVICE,
            "topic", Column.ADDRESS);

    private final Map<Column, Integer> positions = new EnumMap<>(Column.class);
    private final List<String> ignored = new ArrayList<>();
    private boolean powerInWatts;

    /** Refuses a header that lacks a required column, doubles one or misspells one. */
    Header(Row row, Faults faults) {

        List<String> unknown = new ArrayList<>();
        for (int position = 0; position < row.width(); position++) {
            String key = Names.key(row.cell(position));
            Column column = BY_KEY.get(key);
            if (column == null) {
                unknown.add(row.cell(position));
            } else if (has(column)) {
                faults.add(row.line(), "the column " + column.label() + " is there twice");
            } else {
                positions.put(column, position);
                powerInWatts |= WATT_KEYS.contains(key);
            }
        }
        List<String> absent = new ArrayList<>(Arrays.stream(Column.values())
                .filter(column -> !has(column))
                .map(Column::label)
                .toList());
        for (String name : unknown) {
            Optional<String> meant = Optional.ofNullable(NEAR_MISSES.get(Names.key(name)))
                    .map(Column::label)
                    .filter(absent::contains)
                    .or(() -> Names.nearest(name, absent));
            if (meant.isPresent()) {
                absent.remove(meant.get());
                faults.add(
                        row.line(), "unknown column " + Faults.quote(name) + "; did you mean '" + meant.get() + "'?");
            } else if (!name.isEmpty()) {
                ignored.add(name);
            }
        }
        for (Column column : Column.values()) {
            if (column.isRequired() && absent.contains(column.label())) {
                faults.add(row.line(), "the column " + column.label() + " is missing");
            }
        }
        faults.throwIfAny();
    }

    private static Map<String, Column> byKey() {
        Map<String, Column> byKey = new HashMap<>();
        for (Column column : Column.values()) {
            byKey.put(Names.key(column.label()), column);
            for (String key : column.otherKeys()) {
                byKey.put(key, column);
            }
        }
        for (String key : WATT_KEYS) {
            byKey.put(key, Column.POWER_KW);
        }
        return byKey;
    }

    /** Whether a row names at least so many of the columns. */
    static boolean names(Row row, int columns) {
        int known = 0;
        for (String cell : row.cells()) {
            known += BY_KEY.containsKey(Names.key(cell)) ? 1 : 0;
        }
        return known >= columns;
    }

    /** Sorting a sheet can move rows above its header, where they would pass for titles. */
    boolean looksLikePump(Row row) {
        return row.cell(position(Column.POWER_KW)).matches("\\d.*")
                && row.cell(position(Column.HOURS)).matches("\\d.*");
    }

    private boolean has(Column column) {
        return position(column) >= 0;
    }

    int position(Column column) {
        return positions.getOrDefault(column, -1);
    }

    boolean powerInWatts() {
        return powerInWatts;
    }

    /** The user's own columns, such as a customer number. */
    List<String> ignored() {
        return ignored;
    }
}
