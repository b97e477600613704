package poolshift.event;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Unit;

/** Where each field stands under one header. */
final class Columns {
    /** Passing over one of these would make an event last all day, or bind every pump. */
    private static final Map<String, Field> NEAR_MISSES = Map.of(
            "hours", Field.MINUTES,
            "durationh", Field.MINUTES,
            "durationhours", Field.MINUTES,
            "length", Field.MINUTES,
            "feeder", Field.GROUP,
            "area", Field.GROUP,
            "startdate", Field.START,
            "enddate", Field.END,
            "kw", Field.LIMIT_KW,
            "maxkw", Field.LIMIT_KW);

    private final Row header;
    private final Map<Field, Integer> positions = new EnumMap<>(Field.class);
    private final List<String> ignored = new ArrayList<>();

    /** Notes a fault for a header that lacks a required column, doubles one or misspells one. */
    Columns(Row header, Faults faults) {
        this.header = header;
        List<String> unknown = new ArrayList<>();
        for (int position = 0; position < header.width(); position++) {
            String name = header.cell(position);
            Optional<Field> field = Field.named(name);
            if (field.isEmpty()) {
                unknown.add(name);
            } else if (positions.putIfAbsent(field.get(), position) != null) {
                faults.add(header.line(), "the column " + field.get().label() + " is there twice");
            }
        }
        int faultsBefore = faults.count();
        for (String name : unknown) {
            Optional<Field> meant = meant(name);
            if (meant.isPresent()) {
                faults.add(
                        header.line(),
                        "unknown column " + Faults.quote(name) + "; did you mean '"
                                + meant.get().label() + "'?");
            } else if (!name.isEmpty()) {
                ignored.add(name);
            }
        }
        if (faults.count() == faultsBefore && !has(Field.ID)) {
            faults.add(header.line(), "the column id is missing");
        }
        if (faults.count() == faultsBefore && !has(Field.LIMIT_KW) && !has(Field.TARGET_KW)) {
            faults.add(header.line(), "the column limit_kw or target_kw is missing");
        }
    }

    private Optional<Field> meant(String name) {
        // Date and state are seldom there, and are near to such words as rate and stage.
        List<String> absent = Arrays.stream(Field.values())
                .filter(field -> !has(field) && field != Field.DATE && field != Field.STATE)
                .map(Field::label)
                .toList();
        return Optional.ofNullable(NEAR_MISSES.get(Names.key(name)))
                .filter(field -> !has(field) || Names.key(name).endsWith("date"))
                .or(() -> Names.nearest(name, absent).flatMap(Field::named))
                .or(() -> Names.words(name).stream()
                        .limit(1)
                        .flatMap(word -> Field.named(word).stream())
                        .filter(field -> field != Field.ID && absent.contains(field.label()))
                        .findFirst());
    }

    /** Whether a row names at least so many of the fields. */
    static boolean names(Row row, int fields) {
        return row.cells().stream()
                        .limit(Limits.NAMES)
                        .filter(cell -> Field.named(cell).isPresent())
                        .count()
                >= fields;
    }

    private boolean has(Field field) {
        return positions.containsKey(field);
    }

    int position(Field field) {
        return positions.getOrDefault(field, -1);
    }

    /** Of a bare number in a column of power. */
    Unit unit(Field field) {
        String key = Names.key(header.cell(position(field)));
        return key.endsWith("mw") ? Unit.MW : key.endsWith("tw") ? Unit.W : Unit.KW;
    }

    /** The user's own columns, such as a note. */
    List<String> ignored() {
        return ignored;
    }
}
