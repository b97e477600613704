package poolshift.forecast;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.table.Content;
import poolshift.table.Faults;
import poolshift.table.Row;
import poolshift.table.Unit;

/** Picks one of a file's tables. Those with the same columns are first made one, with a column that tells them apart. */
final class Sheets {
    private Sheets() {}

    static Sheet choose(List<Sheet> all, ReadOptions options) {
        Map<List<String>, List<Sheet>> alike = new LinkedHashMap<>();
        all.forEach(sheet -> alike.computeIfAbsent(
                        sheet.header().cells().subList(0, sheet.header().width()), any -> new ArrayList<>())
                .add(sheet));
        List<Sheet> sheets = all.get(0).source().repeatsAtEachStep
                ? all
                : alike.values().stream().map(Sheets::joined).toList();
        if (sheets.size() == 1) {
            return sheets.get(0);
        }
        List<Integer> merits =
                sheets.stream().map(sheet -> merit(Columns.of(sheet), options)).toList();
        int best = Collections.max(merits);
        Sheet sheet = sheets.get(merits.indexOf(best));
        if (Collections.frequency(merits, best) == 1) {
            return sheet;
        }
        String which =
                sheet.label().isEmpty() ? "the one on line " + sheet.header().line() : Faults.quote(sheet.label());
        List<String> notes = new ArrayList<>(sheet.notes());
        notes.add("Of " + Collections.frequency(merits, best) + " tables, " + which
                + " is read; --column picks from any of them.");
        return new Sheet(sheet.source(), sheet.label(), sheet.header(), sheet.units(), sheet.rows(), notes);
    }

    /** Each point outweighs all after it. */
    private static int merit(Columns columns, ReadOptions options) {
        List<String> series = columns.timeless().stream()
                .filter(column -> columns.content(column) != Content.TEXT)
                .map(columns.sheet()::described)
                .toList();
        boolean byClock = !columns.where(column -> columns.content(column) == Content.DATE_AND_CLOCK
                        || columns.content(column) == Content.CLOCK
                        || columns.timeName(column).hourly())
                .isEmpty();
        boolean[] points = {
            options.column() != null && series.stream().anyMatch(name -> SeriesChoice.isNamed(name, options.column())),
            columns.sample().size() > 1,
            series.stream().anyMatch(name -> !Quantity.isForeign(name)),
            byClock,
            series.stream().anyMatch(name -> Unit.inName(name).isPresent() || Quantity.isSolar(name)),
            columns.sample().size() > 3
        };
        int merit = 0;
        for (boolean point : points) {
            merit = 2 * merit + (point ? 1 : 0);
        }
        return merit;
    }

    private static Sheet joined(List<Sheet> parts) {
        Sheet first = parts.get(0);
        if (parts.size() == 1) {
            return first;
        }
        Set<String> shared = new HashSet<>(List.of(first.label().split(" ")));
        parts.forEach(part -> shared.retainAll(List.of(part.label().split(" "))));
        boolean sameUnits = parts.stream().allMatch(part -> part.units().equals(first.units()));
        int width = first.header().width();
        List<String> labels = parts.stream()
                .map(part -> Stream.of(part.label().split(" "))
                                .filter(word -> !shared.contains(word))
                                .collect(Collectors.joining(" "))
                        + (sameUnits || part.units().isEmpty()
                                ? ""
                                : " (" + part.units().get(part.units().size() - 1) + ")"))
                .toList();
        Sheet.Rows rows = test -> IntStream.range(0, parts.size())
                .anyMatch(part -> parts.get(part).rows().any(row -> test.test(labelled(row, width, labels.get(part)))));
        return new Sheet(
                first.source(),
                "",
                labelled(first.header(), width, "table"),
                sameUnits ? first.units() : List.of(),
                rows,
                first.notes());
    }

    private static Row labelled(Row row, int width, String label) {
        List<String> cells = new ArrayList<>(width + 1);
        for (int column = 0; column < width; column++) {
            cells.add(row.cell(column));
        }
        cells.add(label);
        return new Row(row.line(), cells);
    }
}
