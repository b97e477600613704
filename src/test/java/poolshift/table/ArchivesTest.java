package poolshift.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.testing.Child;
import poolshift.testing.Reading;

/** The workbooks were written by openpyxl: a cover, a hidden sheet, and a table with typed dates and times. */
class ArchivesTest {
    private static final Path FORECAST = Path.of("src/test/resources/fuzz/forecast/seed-workbook.xlsx");
    private static final String CSV = "start,kw\n2026-06-21T10:00Z,4\n2026-06-21T11:00Z,8\n";

    private final ForecastReader reader = new ForecastReader(Reading.in(ZoneOffset.UTC));

    private static byte[] zip(Map<String, String> files) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Map.Entry<String, String> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue().getBytes(UTF_8));
            }
        }
        return bytes.toByteArray();
    }

    private static Map<String, String> unzip(Path file) throws IOException {
        Map<String, String> files = new TreeMap<>();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                files.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
            }
        }
        return files;
    }

    @Test
    void aWorkbookReadsLikeItsCsv() {
        assertThat(reader.read(FORECAST).forecast())
                .isEqualTo(reader.read(CSV.getBytes(UTF_8), "f").forecast());
        assertThat(FleetFile.read(
                        Path.of("src/test/resources/fuzz/fleet/seed-workbook.xlsx"),
                        Duration.ofMinutes(30),
                        warning -> {}))
                .containsExactly(Pump.of("7", 1100, Duration.ofMinutes(450), Window.ofHours(7, 24)));
    }

    @Test
    void aFaultNamesTheSheetsOwnRow() throws IOException {
        Map<String, String> parts = unzip(FORECAST);
        parts.replaceAll((name, xml) -> xml.replace("<v>8</v>", "<v>1e99</v>"));
        assertThatThrownBy(() -> reader.read(zip(parts), "f")).hasMessageStartingWith("f:6: Power (kW)");
    }

    @Test
    void whatAMacAddsIsPassedOver() throws IOException {
        byte[] archive = zip(Map.of("sun/", "", "sun/f.csv", CSV, "sun/.DS_Store", "x", "__MACOSX/sun/._f.csv", "x"));
        assertThat(reader.read(archive, "f").forecast().energyKwh()).isEqualTo(12);
    }

    @Test
    void otherWorkbooksAreToBeSavedAgain() throws IOException {
        for (byte[] workbook : List.of(
                zip(Map.of("mimetype", "x", "content.xml", "x")), HexFormat.of().parseHex("d0cf11e0a1b11ae1"))) {
            assertThatThrownBy(() -> reader.read(workbook, "f")).hasMessageEndingWith("save it as .xlsx or CSV");
        }
    }

    @Test
    void aDamagedWorkbookIsReadOrRefused() throws IOException {
        Random random = new Random(1);
        Map<String, String> parts = unzip(FORECAST);
        List<String> names = parts.keySet().stream()
                .filter(name -> !name.matches("docProps.*|.*theme.*"))
                .toList();
        int refused = 0;
        for (int round = 0; round < 300; round++) {
            Map<String, String> damaged = new TreeMap<>(parts);
            damaged.compute(names.get(random.nextInt(names.size())), (name, xml) -> {
                int at = random.nextInt(xml.length());
                return xml.substring(0, at)
                        + List.of("", "9", "99999999999", "-", "<", "Z").get(random.nextInt(6))
                        + xml.substring(at + 1);
            });
            try {
                assertThat(reader.read(zip(damaged), "f").forecast().periods()).isNotEmpty();
            } catch (BadInput e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 299);
    }

    @Test
    void whatUnpacksPastTheLimitIsRefusedOnASmallHeap(@TempDir Path folder) throws IOException {
        Map<String, String> longTexts = unzip(FORECAST);
        longTexts.put("xl/sharedStrings.xml", "<sst>" + "<si><t>a</t></si>".repeat(4_000_000) + "</sst>");
        Map<String, String> farCells = unzip(FORECAST);
        farCells.replaceAll((name, xml) ->
                xml.replace("</sheetData>", "<row r='9'><c r='XFD9'/></row>".repeat(20_000) + "</sheetData>"));
        List<Object> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "-Xmx128m",
                "-cp",
                System.getProperty("java.class.path"),
                Large.class.getName()));
        for (Map<String, String> files : List.of(longTexts, farCells, Map.of("f.csv", "0".repeat(130 << 20)))) {
            command.add(Files.write(folder.resolve("f" + command.size()), zip(files)));
        }
        assertThat(Child.run(command.toArray()).lines())
                .hasSize(3)
                .allMatch(line -> line.matches(".*larger than the limit of \\d+ MB when unpacked"));
    }

    static final class Large {
        private Large() {}

        public static void main(String[] files) {
            for (String file : files) {
                try {
                    System.out.println(Text.read(Path.of(file)).name());
                } catch (BadInput e) {
                    System.out.println(e.getMessage());
                }
            }
        }
    }
}
