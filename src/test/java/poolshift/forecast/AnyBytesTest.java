package poolshift.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.FleetDay;
import poolshift.table.Text;
import poolshift.testing.Child;
import poolshift.testing.Reading;

/** Whatever the bytes, a reader gives a result or {@link BadInput}, in bounded memory. */
class AnyBytesTest {
    private static final ZoneId ZONE = ZoneId.of("Europe/Berlin");
    private static final ForecastReader READER = new ForecastReader(Reading.irradiance(ZONE, 1));
    private static final int MESSAGE_BYTES = 4 << 20;
    private static final int ROUNDS = 1000;

    private static final List<String> FORECASTS = List.of(
            "start,kw\n2013-06-21T10:00:00+02:00,1.5\n2013-06-21T11:00:00Z,2\n",
            "date;hour;solar_mw\n27/10/2024;2;1,5\n27/10/2024;2;1.234\n27/10/2024;3;0\n",
            "MTU (CET/CEST),Solar [MWh]\n31.03.2024 01:00 - 31.03.2024 03:00,1\nJun 21 2024 1:00 PM - 21-Jun-24 14:00,2\n",
            "03/12/17\tHourly Breakdown of Renewable Resources (MW)\n\tHour\t\tSOLAR PV\n\t1\t\t5\n\t2\t\t6\n",
            "Roof,12\n\nMonth,Day,Year,Hour,site,pv\n,,,,,[W]\n6,21,2026,10,a,4\n6,21,2026,11,a,8\nTotal,,,,,12\n\nThe end\n",
            "t,fuel,MW\n2026-06-21 10:00-11:00,Wind,1\n2026-06-21 10:00-11:00,Solar,2\n2026-06-21 11:00-12:00,Solar,2\n",
            "{\"unit\":\"W\",\"pv\":[[1782036000,4],[1782039600,8]],\"use\":[[1782036000,1],[1782039600,2]],\"x\":{\"2026062110\":{\"rain\":4}}}",
            "Renewables 11/30/2022,00:00,00:05,00:10\nSolar,1,2,3\nWind,1,2,3\n",
            "INTERVALSTARTTIME_GMT,TRADING_HUB,RENEWABLE_TYPE,MW,period\n2025-02-04T18:00Z,A,Solar,1,60\n2025-02-04T18:00Z,B,Solar,2,PT1H\n",
            "{\"start\":\"2013-06-21T00:00:00-07:00\",\"step_minutes\":60,\"kw\":[0,null,12.5]}",
            "{\"forecasts\":[{\"pv_estimate\":2,\"period_end\":\"2013-06-21T10:30:00Z\",\"period\":\"PT30M\"}]}",
            "{\"result\":{\"watts\":{\"2024-04-26 06:00:00\":0,\"2024-04-26 07:00:00\":4}},\"message\":{\"info\":{\"timezone\":\"UTC\"}}}",
            "{\"utc_offset_seconds\":3600,\"hourly_units\":{\"s\":\"W/m²\"},\"hourly\":{\"time\":[1371808800,1371812400],\"s\":[1,2]}}",
            "<?xml version=\"1.0\"?><D><TimeSeries><curveType>A03</curveType><Period><start>2024-06-21T10:00Z</start><end>2024-06-21T12:00Z</end>"
                    + "<resolution>PT15M</resolution><Point><position>1</position><quantity>1</quantity></Point></Period></TimeSeries></D>");
    private static final String FLEET =
            """
            id,power_kw,hours,max_hours,from,until,min_on_minutes,max_starts,device,address,channel,frost
            a,1.1,7:30,8h,7 AM,20:00,30,4,tasmota,%prefix%/x,2,yes
            b,750 W,1.5,,22:00,24:00,0,0,esphome,n,p,no
            """;
    private static final List<String> PIECES = List.of(
            "",
            "",
            "0",
            "1",
            "9",
            "24",
            "99999999999",
            "e308",
            "-",
            "+",
            ".",
            ",",
            ";",
            ":",
            "/",
            " ",
            "\t",
            "\n",
            "\"",
            "#",
            "{",
            "}",
            "[",
            "]",
            "<",
            ">",
            "&",
            "\\",
            "é",
            "\u0000",
            "İ",
            "٣",
            " - ",
            "null",
            "kWh",
            "<!--",
            "<![CDATA[",
            "<!DOCTYPE",
            "P",
            "Z");

    @Test
    void damagedForecastsAreReadOrRefused() {
        FORECASTS.forEach(sample -> damage(sample, content -> READER.read(content, "f")));
    }

    @Test
    void aDamagedFleetIsRefusedOrCanBePlanned() {
        Duration slot = Duration.ofMinutes(15);
        damage(FLEET, content -> {
            var pumps = FleetFile.read(Text.of(content, "f", 1), slot, warning -> {});
            assertThat(FleetDay.of(pumps, LocalDate.of(2024, 6, 21), slot, ZONE).warnings())
                    .isEmpty();
        });
    }

    private static void damage(String sample, Consumer<byte[]> reading) {
        reading.accept(sample.getBytes(UTF_8));
        Random random = new Random(sample.hashCode());
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            StringBuilder text = new StringBuilder(sample);
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at,
                        at + random.nextInt(random.nextInt(8) == 0 ? 12 : 3),
                        PIECES.get(random.nextInt(PIECES.size())));
            }
            try {
                reading.accept(text.toString().getBytes(UTF_8));
            } catch (BadInput e) {
                refused++;
            } catch (RuntimeException e) {
                throw new AssertionError("on this input:\n" + text, e);
            }
        }
        assertThat(refused).isBetween(1, ROUNDS - 1);
    }

    /** The gateway has 128 MB, and needs some of it for itself. */
    @Test
    void theLargestMessagesAreReadOrRefusedOnASmallHeap() {
        Path java = Path.of(System.getProperty("java.home"), "bin", "java");
        String classes = System.getProperty("java.class.path");
        String out = Child.run(
                java,
                "-Xmx72m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classes,
                Largest.class.getName());
        assertThat(out)
                .contains(
                        "own JSON: 200000 periods",
                        "rows: 200000 periods",
                        "JSON numbers: f:1: has more JSON tokens",
                        "JSON depth: f:1: has more levels of nesting",
                        "XML depth: f:1: has more levels of nesting",
                        "XML names: f:1: has more kinds of element",
                        "one row: f:2: this row is longer",
                        "gzip: f: is larger than the limit of 4 MB");
    }

    static final class Largest {
        private Largest() {}

        public static void main(String[] args) throws IOException {
            String own = "{\"start\":\"2013-06-21T00:00Z\",\"step_minutes\":1,\"kw\":[";
            String period =
                    "<a><Period><start>2000-01-01T00:00Z</start><end>2100-01-01T00:00Z</end><resolution>PT15M</resolution>";
            read("own JSON", (own + "1.5,".repeat(199_999) + "1]}").getBytes(UTF_8));
            read("rows", filled("start,kw\n", i -> i < 200_000 ? (1371808800 + 60L * i) + ",1.5\n" : "\n", ""));
            read("more rows", filled("start,kw\n", i -> (1371808800 + 60L * i) + ",1\n", ""));
            read("one row", filled("start,kw\n", i -> ",", ""));
            read("one header", filled("start", i -> ",a", ""));
            read("wide titles", filled("", i -> i % 400 == 0 ? "\n" : "a,", ""));
            read("JSON numbers", filled(own, i -> "0,", "0]}"));
            read("JSON objects", filled("[", i -> "{\"a\":{\"b\":1}},", "1]"));
            read("JSON names", filled("[", i -> i < 99_000 ? "{\"start\":1,\"k" + i + "\":1}," : " ", "{}]"));
            read("JSON series", filled(own + "1]", i -> i < 99_000 ? ",\"k" + i + "\":[1]" : " ", "}"));
            read(
                    "JSON instants",
                    filled(
                            "{\"result\":{\"watts\":{",
                            i -> i < 199_000 ? "\"" + (1000000000 + 5000L * i) + "\":1," : " ",
                            "}}}"));
            read("tables", filled("", i -> "time,k" + i + "\n2013-06-21T10:00Z,1\n", ""));
            read("labels", filled("t,a,kw\n", i -> "2013-06-21T10:00Z,x" + i + ",1\n", ""));
            read("JSON tables", filled("[", i -> i < 40_000 ? "{\"v\":[[1782036000,4]]}," : " ", "1]"));
            read("JSON depth", filled("", i -> "[", ""));
            read("JSON text", filled("{\"start\":\"", i -> "€", "\",\"step_minutes\":1,\"kw\":[1]}"));
            read("XML bad DTD", filled("<!--", i -> " ", "--><!DOCTYPE a [\1]><a/>"));
            read("XML depth", filled("", i -> "<a>", ""));
            read("XML names", filled("<a>", i -> "<n" + i + "/>", "</a>"));
            read("XML attributes", filled("<a", i -> " n" + i + "=''", "/>"));
            read("XML entities", filled("<a>", i -> "&n" + i + ";", "</a>"));
            read(
                    "XML late DTD",
                    filled("<!--" + " ".repeat(70_000) + "--><!DOCTYPE a [", i -> "<!ENTITY n" + i + " ''>", "]><a/>"));
            read(
                    "XML points",
                    filled(
                            period,
                            i -> "<Point><position>" + (i + 1) + "</position><quantity>1</quantity></Point>",
                            "</Period></a>"));
            ByteArrayOutputStream packed = new ByteArrayOutputStream();
            try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
                for (int i = 0; i < 100; i++) {
                    gzip.write(new byte[1 << 20]);
                }
            }
            read("gzip", packed.toByteArray());
        }

        private static byte[] filled(String head, IntFunction<String> piece, String tail) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream(MESSAGE_BYTES);
            bytes.writeBytes(head.getBytes(UTF_8));
            for (int i = 0; bytes.size() < MESSAGE_BYTES - 200; i++) {
                bytes.writeBytes(piece.apply(i).getBytes(UTF_8));
            }
            bytes.writeBytes(tail.getBytes(UTF_8));
            return bytes.toByteArray();
        }

        private static void read(String name, byte[] content) {
            String result;
            try {
                result = READER.read(content, "f").forecast().periods().size() + " periods";
            } catch (BadInput e) {
                result = e.faults().get(0);
            }
            System.out.println(name + ": " + result);
        }
    }
}
