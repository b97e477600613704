package poolshift.fleet;

import static poolshift.model.Figures.plain;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.table.CsvWriter;
import poolshift.table.Faults;
import poolshift.table.Names;
import poolshift.table.Row;
import poolshift.table.Table;
import poolshift.table.Text;

/** The fleet as CSV. Reading throws only {@code BadInput}, which holds every fault with its line. */
public final class FleetFile {
    private static final Set<String> BROKER_ROLES = Set.of("gateway", "dashboard", "operator", "homeassistant");

    public static final int MAX_PUMPS = 2_000_000;

    private FleetFile() {}

    /**
     * Each pump's hours must fit its window when both are rounded to the slot.
     *
     * @param warnings told of what is allowed but may be a mistake, such as a column that is not read
     */
    public static List<Pump> read(Path file, Duration slot, Consumer<String> warnings) {
        return read(Text.read(file), slot, warnings);
    }

    public static List<Pump> read(Text text, Duration slot, Consumer<String> warnings) {
        Faults faults = new Faults(text.name());
        Table table = Stream.of(3, 2, 1)
                .flatMap(known -> text.sheets().stream()
                        .flatMap(sheet -> Table.find(sheet, row -> Header.names(row, known)).stream()))
                .findFirst()
                .orElseThrow(() -> faults.fatal(1, "there is no header such as id,power_kw,hours,from,until"));
        Header header = new Header(table, faults);
        for (Row row : table.above()) {
            if (!Table.isComment(row) && header.looksLikePump(row)) {
                faults.add(row.line(), "this looks like a pump, but stands above the header");
            }
        }
        Doubts doubts = new Doubts(header);
        SumRows sums = new SumRows(header);
        GroupCells groups = new GroupCells();
        PumpRows rows = new PumpRows(header, slot, faults, doubts, groups);
        table.forEachRow(faults, row -> {
            if (!isComment(row, header) && table.fits(row, faults) && !sums.keeps(row, rows.count())) {
                if (rows.count() == MAX_PUMPS) {
                    throw faults.fatal(row.line(), "there are more pumps than the limit of 2,000,000");
                }
                rows.add(row);
            }
        });
        List<String> remarks = new ArrayList<>();
        sums.settle(rows, remarks::add);
        List<Pump> pumps = rows.finish();
        remarks.addAll(doubts.sentences());
        remarks.addAll(groups.warnings());
        if (text.sheets().size() > 1) {
            remarks.add("of its sheets, only " + Faults.quote(table.text().sheetName()) + " is read");
        }
        warn(text, header, pumps, remarks::add);
        remarks.forEach(remark -> warnings.accept(text.name() + ": " + remark));
        return pumps;
    }

    private static void warn(Text text, Header header, List<Pump> pumps, Consumer<String> warnings) {
        if (pumps.isEmpty()) {
            warnings.accept("the fleet has no pumps");
        }
        if (!header.ignored().isEmpty()) {
            warnings.accept("these columns are not read: " + Names.list(header.ignored()) + header.groupHint());
        }
        if (text.isCodePage()) {
            warnings.accept("read as Windows-1252; if names look wrong, save it as UTF-8");
        }
        pumps.stream()
                .filter(pump -> pump.device().kind() == DeviceKind.MQTT && BROKER_ROLES.contains(pump.id()))
                .forEach(pump -> warnings.accept(
                        "pump %s has the name of a role in the shipped Mosquitto ACL, and would get its rights if it logged in so: rename it"
                                .formatted(pump.id())));
        for (Pump pump : pumps) {
            Device device = pump.device();
            if (device.kind().isNative() && !device.address().equals(pump.id())) {
                warnings.accept("pump %s has an address, but %s pumps go by their id; is its device column right?"
                        .formatted(pump.id(), device.kind().label()));
                return;
            }
        }
    }

    /** Where the first column is free text, {@code #3 Elm Street} begins a pump and not a comment. */
    private static boolean isComment(Row row, Header header) {
        return Table.isComment(row)
                && (header.position(Column.ID) == 0
                        || row.cell(0).startsWith("# ")
                        || row.cell(header.position(Column.ID)).isEmpty());
    }

    /** Writes what reads back as the same pumps, and what a spreadsheet can open safely. */
    public static void write(List<Pump> pumps, Appendable out) {
        boolean grouped = pumps.stream().anyMatch(pump -> !pump.group().isFleet());
        List<Column> columns = Arrays.stream(Column.values())
                .filter(column -> grouped || column != Column.GROUP)
                .toList();
        CsvWriter.writeRow(columns.stream().map(Column::label).toList(), out);
        for (Pump pump : pumps) {
            CsvWriter.writeRow(
                    columns.stream().map(column -> cell(pump, column)).toList(), out);
        }
    }

    private static String cell(Pump pump, Column column) {
        return switch (column) {
            case ID -> pump.id();
            case POWER_KW ->
                plain(pump.powerW() / 1000.0, 3) + (pump.powerW() > Spellings.MAX_BARE_KW * 1000 ? " kW" : "");
            case HOURS -> plain(pump.minRun().toSeconds() / 3600.0, 4);
            case MAX_HOURS -> plain(pump.maxRun().toSeconds() / 3600.0, 4);
            case FROM -> pump.window().fromClock();
            case UNTIL -> pump.window().untilClock();
            case MIN_ON_MINUTES -> plain(pump.limits().minOn().toSeconds() / 60.0);
            case MIN_OFF_MINUTES -> plain(pump.limits().minOff().toSeconds() / 60.0);
            case MAX_STARTS -> Integer.toString(pump.limits().maxStarts());
            case DEVICE -> pump.device().kind().label();
            case ADDRESS ->
                pump.device().address().equals(pump.id())
                                && pump.device().kind().isNative()
                        ? ""
                        : pump.device().address();
            case CHANNEL -> pump.device().channel();
            case FROST -> pump.frost() ? "yes" : "no";
            case DRY_RUN_STOP -> pump.dryRunStop() ? "yes" : "no";
            case NAME -> pump.name().equals(pump.id()) ? "" : pump.name();
            case GROUP -> pump.group().path();
        };
    }
}
