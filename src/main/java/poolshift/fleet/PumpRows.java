package poolshift.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
    private static final int MOST_REMEMBERED = 10_000;

    private final Header header;
    private final Duration slot;
    private final Faults faults;
    private final List<Pump> pumps = new ArrayList<>();
    private final Map<String, Long> lineOfId = new HashMap<>();
    private final Map<Device, String> pumpOnRelay = new HashMap<>();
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
    private final Cells<Boolean> frost = new Cells<>(Column.FROST, Spellings::yesOrNo);
    private final Cells<Boolean> dryRunStop = new Cells<>(Column.DRY_RUN_STOP, Spellings::yesOrNo);

    PumpRows(Header header, Duration slot, Faults faults) {
        this.header = header;
        this.slot = slot;
        this.faults = faults;
        this.power = new Cells<>(Column.POWER_KW, text -> Spellings.watts(text, header.powerInWatts()));
    }

    List<Pump> pumps() {
        return pumps;
    }

    void add(Row row) {
        String id = read(row, Column.ID, Spellings::id, "");
        Long earlier = id.isEmpty() ? null : lineOfId.putIfAbsent(id, row.line());
        if (earlier != null) {
            fault(row, "this id is already used on line " + earlier);
        }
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
                device(row, earlier == null ? id : ""),
                frost.read(row, true),
                dryRunStop.read(row, true));
        if (timesRead) {
            Feasibility.obstacle(pump, slot).ifPresent(cause -> fault(row, cause));
        }
        pumps.add(pump);
    }

    /** @param id empty if it is at fault */
    private Device device(Row row, String id) {
        int faultsBefore = faults.count();
        DeviceKind kind = kinds.read(row, DeviceKind.MQTT);
        if (faults.count() > faultsBefore) {
            return new Device(kind, id, "");
        }
        String address = read(row, Column.ADDRESS, text -> Addresses.address(kind, text), id);
        String channel = read(row, Column.CHANNEL, text -> Addresses.channel(kind, text), kind.defaultChannel());
        if (!kind.isNative() && !id.isEmpty() && cell(row, Column.ADDRESS).isEmpty()) {
            parse(row, Column.ADDRESS, id, text -> Addresses.address(kind, text), id);
        }
        if (kind == DeviceKind.ESPHOME && cell(row, Column.CHANNEL).isEmpty()) {
            fault(row, "an esphome device needs a channel: the object id of its switch, such as pool_pump");
        }
        Device device = new Device(kind, address, channel);
        if (faults.count() == faultsBefore && !id.isEmpty() && !kind.isNative()) {
            String other = pumpOnRelay.putIfAbsent(Addresses.relayOf(device), id);
            if (other != null) {
                fault(
                        row,
                        "its relay, " + Faults.quote(address) + (channel.isEmpty() ? "" : " channel " + channel)
                                + ", already switches pump " + other + " on line " + lineOfId.get(other));
            }
        }
        return device;
    }

    private String cell(Row row, Column column) {
        return CsvWriter.unguarded(row.cell(header.position(column)));
    }

    private <T> T read(Row row, Column column, Function<String, T> spelling, T otherwise) {
        return parse(row, column, cell(row, column), spelling, otherwise);
    }

    private <T> T parse(Row row, Column column, String text, Function<String, T> spelling, T otherwise) {
        if (text.isEmpty()) {
            if (Column.REQUIRED.contains(column)) {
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
                if (known.size() > MOST_REMEMBERED) {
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
