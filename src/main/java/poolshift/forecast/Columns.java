package poolshift.forecast;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import poolshift.table.Content;
import poolshift.table.Limits;
import poolshift.table.Row;
import poolshift.table.TimeName;
import poolshift.table.Unit;

/** A sheet's columns as its first rows show them. */
record Columns(Sheet sheet, List<Row> sample, List<Content> contents, List<TimeName> timeNames) {
    static Columns of(Sheet sheet) {
        List<Row> sample = sheet.sample();
        int width = Math.min(sheet.header().width(), Limits.NAMES);
        return new Columns(
                sheet,
                sample,
                IntStream.range(0, width)
                        .mapToObj(column -> Content.of(sample, column))
                        .toList(),
                IntStream.range(0, width)
                        .mapToObj(column -> TimeName.of(
                                sheet.described(column).endsWith("(UTC)")
                                        ? sheet.described(column)
                                        : sheet.header().cell(column)))
                        .toList());
    }

    List<Integer> where(IntPredicate test) {
        return IntStream.range(0, contents.size()).filter(test).boxed().toList();
    }

    String name(int column) {
        return sheet.header().cell(column);
    }

    List<String> names(List<Integer> columns) {
        return columns.stream().map(this::name).toList();
    }

    /** A count passes for a time only in the first column, or under a time's name. */
    Content content(int column) {
        Content content = contents.get(column);
        if (content != Content.COUNT) {
            return content;
        }
        boolean first = column == 0
                && timeName(column).role() == TimeName.Role.NONE
                && contents.stream().noneMatch(Content::isTime);
        if (!first && timeName(column).role().compareTo(TimeName.Role.DATE) > 0) {
            return Content.NUMBER;
        }
        return sample.stream().anyMatch(row -> row.cell(column).length() == 8) ? Content.DATE : Content.DATE_AND_CLOCK;
    }

    TimeName timeName(int column) {
        return timeNames.get(column);
    }

    /** The first column whose name has this role, or -1. */
    int named(TimeName.Role role) {
        return where(column ->
                        timeName(column).role() == role && timeName(column).isSure())
                .stream()
                .min(Comparator.comparingInt(column -> timeName(column).rank()))
                .orElse(-1);
    }

    boolean varies(int column) {
        return sample.stream()
                .anyMatch(row -> !row.cell(column).equals(sample.get(0).cell(column)));
    }

    /** Those that tell neither a time nor a part of one. */
    List<Integer> timeless() {
        return where(column -> !content(column).isTime() && !timeName(column).isSure() && !numbersHours(column));
    }

    /** Whether it is an hour by its name, and holds nothing else. */
    boolean numbersHours(int column) {
        return timeName(column).hourly()
                && content(column) == Content.NUMBER
                && varies(column)
                && !Quantity.mayBeSupply(name(column))
                && Unit.inName(name(column)).isEmpty()
                && sample.stream().allMatch(row -> row.cell(column).matches("[012]?\\d|"));
    }
}
