package poolshift.event;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import poolshift.model.GridEvent;
import poolshift.table.Faults;
import poolshift.table.Limits;
import poolshift.table.LocatedJson;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Table;
import poolshift.table.Text;

/**
 * The events of a file before their values are read.
 *
 * @param typed whether the format has numbers of its own, which always come with a decimal point
 * @param commaSeparated whether a lone point is a decimal mark, unless something says otherwise
 */
record Entries(List<Entry> all, boolean typed, boolean commaSeparated) {

    private static final Pattern JSON_START = Pattern.compile("(?:\\s*+//.*+)*+\\s*+(\\{|\\[\\s*[{\\]/])");

    /** Throws if a header is at fault, since every row would then be. */
    static Entries in(Text text, Faults faults, Consumer<String> warnings) {
        return JSON_START.matcher(text.head()).lookingAt()
                ? ofJson(text, faults, warnings)
                : ofTable(text, faults, warnings);
    }

    private static Entries ofTable(Text text, Faults faults, Consumer<String> warnings) {
        Table table = Stream.of(3, 2, 1)
                .flatMap(known -> text.sheets().stream()
                        .flatMap(sheet -> Table.find(sheet, row -> Columns.names(row, known)).stream()))
                .findFirst()
                .orElseThrow(() -> faults.fatal(1, "there is no header such as id,start,end,group,limit_kw"));
        Columns columns = new Columns(table.header(), faults);
        faults.throwIfAny();
        for (Row row : table.above()) {
            Entry above = new Entry(columns, row);
            if (!Table.isComment(row) && (above.cell(Field.LIMIT_KW) + above.cell(Field.TARGET_KW)).matches("\\d.*")) {
                faults.add(row.line(), "this looks like an event, but stands above the header");
            }
        }
        List<Entry> entries = new ArrayList<>();
        table.forEachRow(faults, row -> {
            if (!Table.isComment(row) && table.fits(row, faults)) {
                requireRoom(entries.size() + 1, row.line(), faults);
                entries.add(new Entry(columns, row));
            }
        });
        if (text.sheets().size() > 1) {
            warnings.accept("of its sheets, only " + Faults.quote(table.text().sheetName()) + " is read");
        }
        warnOfIgnored(columns.ignored(), warnings);
        return new Entries(entries, !text.sheetName().isEmpty(), table.delimiter() == ',');
    }

    /** One event, a list of them, or the list as {@code events}. */
    private static Entries ofJson(Text text, Faults faults, Consumer<String> warnings) {
        LocatedJson root = LocatedJson.parse(text, Limits.MESSAGE, faults);
        LocatedJson list = root.has("events") ? root.get("events") : root;
        List<Entry> entries = new ArrayList<>();
        Set<String> ignored = new LinkedHashSet<>();
        for (LocatedJson event : list.fields().isEmpty() && list.text().isEmpty() ? list.items() : List.of(list)) {
            requireRoom(entries.size() + 1, event.line(), faults);
            Columns columns =
                    new Columns(new Row(event.line(), List.copyOf(event.fields().keySet())), faults);
            ignored.addAll(columns.ignored());
            entries.add(new Entry(
                    columns,
                    new Row(
                            event.line(),
                            event.fields().values().stream()
                                    .map(LocatedJson::cell)
                                    .toList())));
        }
        faults.throwIfAny();
        warnOfIgnored(ignored, warnings);
        return new Entries(entries, true, false);
    }

    private static void requireRoom(int events, long line, Faults faults) {
        if (events > GridEvent.MAX_EVENTS) {
            throw faults.fatal(line, "the file " + Limits.exceeded("events", GridEvent.MAX_EVENTS));
        }
    }

    private static void warnOfIgnored(Collection<String> names, Consumer<String> warnings) {
        if (!names.isEmpty()) {
            warnings.accept("these columns are not read: " + Names.list(names));
        }
    }

    /** What the file says under these fields, which may prove how it writes dates or numbers. */
    Stream<String> cells(Field... fields) {
        return all.stream().flatMap(entry -> Stream.of(fields).map(entry::cell)).filter(cell -> !cell.isEmpty());
    }
}
