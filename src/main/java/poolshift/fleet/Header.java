package poolshift.fleet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Table;

/** Where each column stands in one fleet file. */
final class Header {
    private static final Set<String> WATT_KEYS = Set.of("powerw", "watts", "powerwatts", "ratedpowerw");
    private static final Pattern HORSEPOWER = Pattern.compile("(?i)horsepower|(?<!\\p{L})hp(?!\\p{L})");
    private static final Pattern HINT = Pattern.compile(
            "(?i)[\\[(](h?h:mm(:ss)?|24 ?h|(local )?time|local|y(es)?/no?|optional|required|(h|hours)?(/| ?per )day)[\\])]");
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
    Header(Table table, Faults faults) {
        Row row = table.header();
        List<Integer> unknown = new ArrayList<>();
        for (int position = 0; position < row.width(); position++) {
            String key = key(row.cell(position));
            Column column = BY_KEY.get(key);
            if (column == null || (column == Column.GROUP && has(column))) {
                unknown.add(position);
            } else if (has(column)) {
                faults.add(row.line(), "the column " + column.label() + " is there twice");
            } else {
                positions.put(column, position);
                powerInWatts |= WATT_KEYS.contains(key);
            }
        }
        // Users' own columns are often called something like group, so that is never taken for a slip.
        List<String> absent = new ArrayList<>(Arrays.stream(Column.values())
                .filter(column -> !has(column) && column != Column.GROUP)
                .map(Column::label)
                .toList());
        List<Row> sample = new ArrayList<>();
        table.anyRow(faults, each -> unknown.isEmpty() || (sample.add(each) && sample.size() == 50));
        for (int position : unknown) {
            String name = row.cell(position);
            List<String> values = sample.stream()
                    .map(each -> each.cell(position))
                    .filter(value -> !value.isEmpty())
                    .toList();
            Optional<String> meant = meant(name, values, absent);
            if (HORSEPOWER.matcher(name).find() && absent.remove(Column.POWER_KW.label())) {
                faults.add(
                        row.line(),
                        "the column " + Faults.quote(name) + " " + Spellings.NOT_THE_DRAW + ", in a column power_kw");
            } else if (meant.isPresent()) {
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

    /** A word such as Service is near to device by chance, and its values show that. */
    private static Optional<String> meant(String name, List<String> values, List<String> absent) {
        Predicate<String> fits =
                label -> values.stream().anyMatch(BY_KEY.getOrDefault(Names.key(label), Column.NAME)::reads);
        return Optional.ofNullable(NEAR_MISSES.get(key(name)))
                .map(Column::label)
                .filter(absent::contains)
                .filter(label -> values.isEmpty() || fits.test(label))
                .or(() -> Names.nearest(name, absent)
                        .filter(label -> label.charAt(0) == Names.key(name).charAt(0) || fits.test(label)));
    }

    /** Without a hint on how to fill the column in. */
    private static String key(String name) {
        return Names.key(HINT.matcher(name).replaceFirst(""));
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

    /** Whether a row names at least so many of the columns. A title may well say "Group", so that does not count. */
    static boolean names(Row row, int columns) {
        int known = 0;
        for (String cell : row.cells()) {
            known += BY_KEY.getOrDefault(key(cell), Column.GROUP) != Column.GROUP ? 1 : 0;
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

    /** The end of a sentence about the ignored columns, if one of them may have been meant for the groups. */
    String groupHint() {
        String group = Column.GROUP.label();
        return ignored.stream()
                .filter(name -> !has(Column.GROUP))
                .filter(name -> Names.key(name).contains(group)
                        || Names.nearest(name, List.of(group)).isPresent())
                .findFirst()
                .map(name -> "; if " + Faults.quote(name) + " holds the groups for grid events, call it " + group)
                .orElse("");
    }
}
