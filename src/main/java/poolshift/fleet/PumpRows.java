package poolshift.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.table.BadValue;
import poolshift.table.CsvWriter;
import poolshift.table.Faults;
import poolshift.table.Row;

/** Turns the rows of one fleet file into pumps, and notes every fault on the way. */
final class PumpRows {
    private static final int MAX_REMEMBERED = 10_000;

    private final Header header;
    private final Duration slot;
    private final Faults faults;
    private final Doubts doubts;
    private final GroupCells groups;
    private final List<Pump> pumps = new ArrayList<>();
    private final LongStream.Builder lines = LongStream.builder();
    private final Map<Window, Window> windows = new HashMap<>();
    private final Map<MotorLimits, MotorLimits> limits = new HashMap<>();

    private final Cells<Integer> power;
    private final Cells<Duration> hours = new Cells<>(Column.HOURS, Spellings::hours);
    private final Cells<Duration> maxHours = new Cells<>(Column.MAX_HOURS, Spellings::hours);
    private final Cells<Integer> from = new Cells<>(Column.FROM, Spellings::opening);
    private final Cells<Integer> until = new Cells<>(Column.UNTIL, Spellings::closing);
    private final Cells<Duration> minOn = new Cells<>(Column.MIN_ON_MINUTES, Spellings::minutes);
    private final Cells<Duration> minOff = new Cells<>(Column.MIN_OFF_MINUTES, Spellings::minutes);
    private final Cells<Integer> maxStarts = new Cells<>(Column.MAX_STARTS, Spellings::count);
    private final Cells<DeviceKind> kinds = new Cells<>(Column.DEVICE, Spellings::kind);
    private final Map<DeviceKind, Cells<String>> channels = new EnumMap<>(DeviceKind.class);
    private final Cells<Boolean> frost = new Cells<>(Column.FROST, Spellings::yesOrNo);
    private final Cells<Boolean> dryRunStop = new Cells<>(Column.DRY_RUN_STOP, Spellings::yesOrNo);

    PumpRows(Header header, Duration slot, Faults faults, Doubts doubts, GroupCells groups) {
        this.groups = groups;
        this.doubts = doubts;
        this.header = header;
        this.slot = slot;
        this.faults = faults;
        this.power = new Cells<>(Column.POWER_KW, text -> Spellings.watts(text, header.powerInWatts()));
    }

    Pump pump(int index) {
        return pumps.get(index);
    }

    int count() {
        return pumps.size();
    }

    /** Makes the checks that take all rows, and gives the pumps if nothing at all was wrong. */
    List<Pump> finish() {
        long[] line = lines.build().toArray();
        Repeats.find(
                pumps.size(),
                this::idAt,
                (first, repeat) -> faults.add(
                        line[repeat],
                        "pump " + pumps.get(repeat).id() + ": this id is already used on line " + line[first]));
        Repeats.find(pumps.size(), this::relayAt, (first, repeat) -> {
            Pump pump = pumps.get(repeat);
            if (!pump.id().equals(pumps.get(first).id())) {
                faults.add(
                        line[repeat],
                        "pump %s: its relay, %s, already switches pump %s on line %d"
                                .formatted(
                                        pump.id(),
                                        Addresses.describe(pump.device()),
                                        pumps.get(first).id(),
                                        line[first]));
            }
        });
        faults.throwIfAny();
        return Collections.unmodifiableList(pumps);
    }

    private @Nullable String idAt(int index) {
        String id = pumps.get(index).id();
        return id.isEmpty() ? null : id;
    }

    private @Nullable String relayAt(int index) {
        Device device = pumps.get(index).device();
        return device.kind().isNative() || idAt(index) == null ? null : device.relayKey();
    }

    void add(Row row) {
        String id = read(row, Column.ID, Spellings::id, "");

        int powerW = power.read(row, 1);
        // A default that stands in for an unreadable value must not cause a second fault.
        int faultsBeforeTimes = faults.count();
        Duration minRun = hours.read(row, Duration.ZERO);
        Duration maxRun = maxHours.read(row, minRun);
        Window window = Window.ofClock(from.read(row, 0), until.read(row, Window.DAY_MINUTES));
        MotorLimits motor = new MotorLimits(
                minOn.read(row, MotorLimits.DEFAULT.minOn()),
                minOff.read(row, MotorLimits.DEFAULT.minOff()),
                maxStarts.read(row, MotorLimits.DEFAULT.maxStarts()));
        boolean timesRead = faults.count() == faultsBeforeTimes;
        Pump pump = new Pump(
                id,
                read(row, Column.NAME, Spellings::name, id),
                powerW,
                minRun,
                maxRun,
                windows.computeIfAbsent(window, Function.identity()),
                limits.computeIfAbsent(motor, Function.identity()),
                device(row, id),
                frost.read(row, true),
                dryRunStop.read(row, true),
                groups.read(row.line(), cell(row, Column.GROUP)));
        if (timesRead) {
            Feasibility.obstacle(pump, slot).ifPresent(cause -> fault(row, cause));
        }
        doubts.check(row, pump);
        pumps.add(pump);
        lines.add(row.line());
    }

    /** Where it is at fault, a native device stands in, which shares its relay with no other. */
    private Device device(Row row, String id) {
        int faultsBefore = faults.count();
        DeviceKind kind = kinds.read(row, DeviceKind.MQTT);
        if (faults.count() > faultsBefore) {
            return new Device(DeviceKind.MQTT, id, "");
        }
        if (kind.isNative() && id.equals(Pump.FORECASTER_ID)) {
            fault(row, "this id is reserved: a pump logs in under its id, and would get the rights of the user " + id);
        }
        String address = cell(row, Column.ADDRESS);
        address = parse(
                row,
                Column.ADDRESS,
                address.isEmpty() && !kind.isNative() ? id : address,
                text -> Addresses.address(kind, text),
                id);
        String channel = channels.computeIfAbsent(kind, this::channelCells).read(row, kind.defaultChannel());
        if (kind == DeviceKind.ESPHOME && cell(row, Column.CHANNEL).isEmpty()) {
            fault(row, "an esphome device needs a channel: the object id of its switch, such as pool_pump");
        }
        return new Device(faults.count() > faultsBefore ? DeviceKind.MQTT : kind, address, channel);
    }

    private Cells<String> channelCells(DeviceKind kind) {
        return new Cells<>(Column.CHANNEL, text -> Addresses.channel(kind, text));
    }

    private String cell(Row row, Column column) {
        return CsvWriter.unguarded(row.cell(header.position(column)));
    }

    private <T> T read(Row row, Column column, Function<String, T> spelling, T otherwise) {
        return parse(row, column, cell(row, column), spelling, otherwise);
    }

    private <T> T parse(Row row, Column column, String text, Function<String, T> spelling, T otherwise) {
        if (text.isEmpty()) {
            if (column.isRequired()) {
                fault(row, column.label() + " is missing");
            }
            return otherwise;
        }
        try {
            return spelling.apply(text);
        } catch (BadValue e) {
            fault(row, e.about(column.label(), text));
            return otherwise;
        }
    }

    private void fault(Row row, String cause) {
        String id = cell(row, Column.ID);
        boolean named = !id.isEmpty() && !cause.startsWith("id ");
        faults.add(row.line(), named ? "pump " + Faults.printable(id, 64) + ": " + cause : cause);
    }

    /** A column that repeats a few values, each of which is parsed once and then shared. */
    private final class Cells<T> {
        private final Column column;
        private final Function<String, T> remembering;

        Cells(Column column, Function<String, T> spelling) {
            Map<String, T> known = new HashMap<>();
            this.column = column;
            this.remembering = text -> {
                if (known.size() > MAX_REMEMBERED) {
                    known.clear();
                }
                return known.computeIfAbsent(text, spelling);
            };
        }

        T read(Row row, T otherwise) {
            return PumpRows.this.read(row, column, remembering, otherwise);
        }
    }
}
