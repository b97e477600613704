package poolshift.forecast;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.table.Content;
import poolshift.table.DecimalMark;
import poolshift.table.Faults;
import poolshift.table.Heading;
import poolshift.table.Limits;
import poolshift.table.LocatedJson;
import poolshift.table.Row;
import poolshift.table.TimeName;

/**
 * Finds the tables in any JSON, at any depth: a list of records, a list of rows, lists side by side of which one holds
 * times, and an object whose names are times.
 */
final class JsonTables {
    /** The fields by which an object says what it is about. */
    private static final List<String> TITLES = List.of("type", "name", "title", "label");

    private static final int MAX_LISTS = 5000;

    private final Faults faults;
    private final List<Sheet> sheets = new ArrayList<>();

    /** By a field's name, where the document describes its fields apart from their values. */
    private final Map<String, String> units = new HashMap<>();

    /**
     * @param label the names and titles on the way here
     * @param unit what the nearest object around it gives
     */
    private record Place(String label, String unit) {
        Place within(String name) {
            return new Place((label + " " + Faults.printable(name, 60)).strip(), unit);
        }

        Place in(LocatedJson object) {
            String title = TITLES.stream()
                    .map(name -> object.get(name).text())
                    .filter(text -> !text.isEmpty())
                    .findFirst()
                    .orElse("");
            return new Place(within(title).label, unitOf(object).isEmpty() ? unit : unitOf(object));
        }
    }

    private JsonTables(Faults faults) {
        this.faults = faults;
    }

    /** @param root the whole document, which may give the units */
    static List<Sheet> in(LocatedJson part, LocatedJson root, Faults faults) {
        JsonTables tables = new JsonTables(faults);
        tables.gatherUnits("", root);
        tables.search(part, new Place("", unitOf(root)));
        return tables.sheets;
    }

    private static String unitOf(LocatedJson object) {
        return object.get(object.has("unit") ? "unit" : "units").text();
    }

    private void gatherUnits(String name, LocatedJson object) {
        if (!unitOf(object).isEmpty()) {
            units.put(name, unitOf(object));
        }
        object.fields().forEach((field, value) -> {
            if (name.endsWith("units") && !value.text().isEmpty()) {
                units.put(field, value.text());
            }
            gatherUnits(field, value);
        });
    }

    private void search(LocatedJson value, Place around) {
        Place place = around.in(value);
        if (records(value, place)
                || rows(value, List.of(), place)
                || byTime(value, place)
                || sideBySide(value, place)) {
            return;
        }
        List<String> names =
                value.get("columns").items().stream().map(LocatedJson::text).toList();
        value.items().forEach(item -> search(item, place));
        value.fields().forEach((name, field) -> {
            if (!rows(field, names, place.within(name))) {
                search(field, place.within(name));
            }
        });
    }

    /** A record that has a table inside it is only that table's wrapping. */
    private boolean records(LocatedJson list, Place place) {
        Map<String, String> first = flat(list.item(0));
        if (first.entrySet().stream().noneMatch(field -> isTime(field.getKey(), field.getValue()))) {
            return false;
        }
        if (first.containsValue("[...]")) {
            int before = sheets.size();
            list.items().forEach(item -> search(item, place));
            if (sheets.size() > before) {
                return true;
            }
        }
        List<String> names = namesOf(list.items());
        add(place, list.line(), names, list.items().size(), index -> row(list.item(index), List.of(), names));
        return true;
    }

    private boolean rows(LocatedJson list, List<String> names, Place place) {
        Row first = cells(list.item(0));
        if (first.width() < 2 || first.cells().stream().limit(2).noneMatch(JsonTables::isTime)) {
            return false;
        }
        List<String> header = names.size() >= first.width()
                ? names
                : Heading.numbered(first).names().cells();
        add(place, list.line(), header, list.items().size(), index -> cells(list.item(index)));
        return true;
    }

    private boolean byTime(LocatedJson object, Place place) {
        if (object.fields().isEmpty()
                || !object.fields().keySet().stream().limit(3).allMatch(JsonTables::isTime)) {
            return false;
        }
        List<String> times = List.copyOf(object.fields().keySet());
        List<LocatedJson> values = List.copyOf(object.fields().values());
        if (!values.get(0).items().isEmpty()) {
            return false;
        }
        List<String> names = namesOf(values);
        List<String> header = Stream.concat(Stream.of("time"), names.isEmpty() ? Stream.of("value") : names.stream())
                .toList();
        add(
                place,
                object.line(),
                header,
                times.size(),
                index -> names.isEmpty()
                        ? new Row(
                                values.get(index).line(),
                                List.of(times.get(index), values.get(index).cell()))
                        : row(values.get(index), List.of(times.get(index)), names));
        return true;
    }

    private boolean sideBySide(LocatedJson object, Place place) {
        Optional<LocatedJson> times = object.fields().entrySet().stream()
                .filter(field -> isTime(field.getKey(), field.getValue().item(0).text()))
                .map(Map.Entry::getValue)
                .findFirst();
        if (times.isEmpty()) {
            return false;
        }
        Map<String, LocatedJson> lists = new LinkedHashMap<>();
        gatherLists("", object, lists);
        if (lists.size() < 2) {
            return false;
        }
        List<LocatedJson> columns = List.copyOf(lists.values());
        add(
                place,
                times.get().line(),
                List.copyOf(lists.keySet()),
                times.get().items().size(),
                index -> new Row(
                        times.get().item(index).line(),
                        columns.stream().map(list -> list.item(index).cell()).toList()));
        return true;
    }

    private void gatherLists(String name, LocatedJson value, Map<String, LocatedJson> lists) {
        LocatedJson first = value.item(0);
        if (!value.items().isEmpty()
                && first.items().isEmpty()
                && first.fields().isEmpty()) {
            lists.putIfAbsent(name, value);
            requireFew(lists.size(), value.line());
            return;
        }
        String title = new Place("", "").in(value).label();
        value.items().forEach(item -> gatherLists(name, item, lists));
        value.fields()
                .forEach(
                        (field, inner) -> gatherLists(name.isEmpty() || title.isEmpty() ? field : title, inner, lists));
    }

    private static boolean isTime(String text) {
        Content content = Content.of(text);
        return content.isTime() || content == Content.COUNT;
    }

    /** Under a name that is surely a time's, a bad one is a fault of its row. */
    private static boolean isTime(String name, String text) {
        Content content = Content.of(text);
        if (content == Content.COUNT) {
            return TimeName.of(name).role() != TimeName.Role.NONE;
        }
        return content.isTime()
                || (content != Content.EMPTY
                        && !text.endsWith("...]")
                        && TimeName.of(name).placesRows());
    }

    private List<String> namesOf(List<LocatedJson> records) {
        Set<String> names = new LinkedHashSet<>();
        for (LocatedJson record : records) {
            names.addAll(flat(record).keySet());
            requireFew(names.size(), record.line());
        }
        return List.copyOf(names);
    }

    private void requireFew(int columns, int line) {
        if (columns > Limits.NAMES) {
            throw faults.fatal(line, Limits.exceeded("columns", Limits.NAMES));
        }
    }

    private static Row row(LocatedJson record, List<String> before, List<String> names) {
        Map<String, String> fields = flat(record);
        List<String> cells = new ArrayList<>(before);
        names.forEach(name -> cells.add(fields.getOrDefault(name, "")));
        return new Row(record.line(), cells);
    }

    private static Row cells(LocatedJson list) {
        return new Row(list.line(), list.items().stream().map(LocatedJson::cell).toList());
    }

    /** The fields of objects within a record go by names such as {@code power.value}. */
    private static Map<String, String> flat(LocatedJson record) {
        Map<String, String> cells = new LinkedHashMap<>();
        record.fields().forEach((name, value) -> {
            if (value.fields().isEmpty() || value.fields().size() > Limits.NAMES) {
                cells.put(name, value.cell());
            } else {
                flat(value).forEach((inner, cell) -> cells.put(Faults.printable(name, 60) + "." + inner, cell));
            }
        });
        return cells;
    }

    private void add(Place place, int line, List<String> names, int count, IntFunction<Row> row) {
        if (sheets.size() == MAX_LISTS) {
            throw faults.fatal(line, Limits.exceeded("lists of values", MAX_LISTS));
        }
        Row header = new Row(line, names);
        sheets.add(new Sheet(
                Source.recognise(Sheet.keys(header), "json").with(DecimalMark.POINT),
                place.label(),
                header,
                names.stream()
                        .map(name -> units.getOrDefault(name, place.unit()))
                        .toList(),
                test -> IntStream.range(0, count).mapToObj(row).anyMatch(test),
                List.of()));
    }
}
