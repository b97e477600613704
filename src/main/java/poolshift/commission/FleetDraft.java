package poolshift.commission;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.table.CsvWriter;
import poolshift.table.Text;
import poolshift.wire.Json;

/** A fleet file for discovered relays. Each is a closed pool until someone edits it, since it may be no pump at all. */
public final class FleetDraft {
    public static final List<String> COLUMNS = List.of(
            "id",
            "power_kw",
            "hours",
            "from",
            "until",
            "device",
            "address",
            "channel",
            "name",
            "frost",
            "dry_run_stop");

    private static final String ADVICE =
            """
            # EDIT before use: power_kw and hours and from and until are placeholders. With hours 0 a relay is held off.
            # Delete each row that is not a pool pump.
            """;
    private static final int MAX_ID_CHARS = 56;
    private static final int MAX_NAME_CHARS = 200;

    private final List<List<String>> rows = new ArrayList<>();

    /** @param warnings told of each relay that a fleet file cannot name */
    public FleetDraft(Map<Device, Discovered> found, Consumer<String> warnings) {
        Set<String> ids = new HashSet<>();
        Set<Device> taken = new HashSet<>();
        found.forEach((device, said) -> {
            // A pool's controller has its own freeze protection, and changes its pump's speed.
            String guarded = device.kind() == DeviceKind.NJSPC ? "no" : "yes";
            String id = idOf(device);
            for (int number = 2; ids.contains(id.toLowerCase(Locale.ROOT)); number++) {
                id = idOf(device) + "-" + number;
            }
            List<String> row = List.of(
                    id,
                    "1",
                    "0",
                    "07:00",
                    "20:00",
                    device.kind().label(),
                    device.address(),
                    device.channel(),
                    oneLine(said.name()),
                    guarded,
                    guarded);
            try {
                if (said.noPump() != null) {
                    throw new BadInput("its channel " + device.channel() + " is " + said.noPump());
                }
                if (!readBack(row).equals(device)) {
                    throw new BadInput("a fleet file would read its address differently");
                }
                if (taken.add(device)) {
                    ids.add(id.toLowerCase(Locale.ROOT));
                    rows.add(row);
                }
            } catch (BadInput e) {
                warnings.accept("left out the %s device %s: %s"
                        .formatted(
                                device.kind().label(),
                                Json.quoted(device.address()),
                                oneLine(e.faults().get(0).replaceFirst("^row:\\d+: ", ""))));
            }
        });
    }

    /** The cells of each row, as {@link #COLUMNS} names them. */
    public List<List<String>> rows() {
        return rows;
    }

    public String csv() {
        StringBuilder csv = new StringBuilder();
        CsvWriter.writeRow(COLUMNS, csv);
        csv.append(ADVICE);
        rows.forEach(row -> CsvWriter.writeRow(row, csv));
        return csv.toString();
    }

    /** The fleet file's own reader is the judge of what it can hold. */
    private static Device readBack(List<String> row) {
        StringBuilder csv = new StringBuilder();
        CsvWriter.writeRow(COLUMNS, csv);
        CsvWriter.writeRow(row, csv);
        return FleetFile.read(Text.of(csv.toString().getBytes(UTF_8), "row", 1), Duration.ofMinutes(15), warning -> {})
                .get(0)
                .device();
    }

    private static String idOf(Device device) {
        boolean usualChannel = device.channel().equals(device.kind().defaultChannel());
        String words = device.address().replace("%prefix%", "") + (usualChannel ? "" : "-" + device.channel());
        String id = words.replaceAll("[^A-Za-z0-9_]+", "-").replaceAll("^-|-$", "");
        return id.isEmpty() ? "pump" : id.substring(0, Math.min(id.length(), MAX_ID_CHARS));
    }

    /** Without anything that could steer a terminal. */
    private static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\uFFFD]+", " ")
                .codePoints()
                .limit(MAX_NAME_CHARS)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString()
                .strip();
    }
}
