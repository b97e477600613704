package poolshift.bench;

import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.ToIntFunction;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import poolshift.fleet.ExampleFleet;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.DeviceKind;
import poolshift.model.Horizon;
import poolshift.solar.SolarDay;
import poolshift.testing.Reading;

/** Reads large forecasts and fleets, beside Commons CSV only splitting the same files into cells. */
public final class ReadersBench {
    private static final ZoneId ZONE = ZoneId.of("America/Los_Angeles");
    private static final Duration SLOT = Duration.ofMinutes(15);
    private static final int YEAR = 365 * 96;
    private static final int ROUNDS = 5;

    private interface Writing {
        void write(int rows, Writer out) throws IOException;
    }

    private record Timing(double firstMs, double bestMs, double bestCpuMs) {}

    private ReadersBench() {}

    public static void main(String[] args) throws IOException {
        System.out.println(
                "| Input | Rows | First read, ms | Best of 5, ms | Its thread's CPU, ms | Times Commons CSV's split | Times the row above |");
        System.out.println("|---|--:|--:|--:|--:|--:|--:|");
        ForecastReader reader = new ForecastReader(Reading.in(ZONE));
        measure("15-minute forecast", YEAR, ReadersBench::writeForecast, file -> reader.read(file)
                .forecast()
                .periods()
                .size());
        measure(
                "Fleet of all device kinds",
                100_000,
                (rows, out) -> FleetFile.write(ExampleFleet.of(rows, 1, List.of(DeviceKind.values())), out),
                file -> FleetFile.read(file, SLOT, warning -> {}).size());
    }

    private static void measure(String name, int rows, Writing writing, ToIntFunction<Path> reading)
            throws IOException {
        Path file = Files.createTempFile("poolshift-bench", ".csv");
        try {
            Timing smaller = null;
            for (int size : new int[] {rows, 10 * rows}) {
                try (Writer out = Files.newBufferedWriter(file)) {
                    writing.write(size, out);
                }
                Timing ours = time(file, reading, size);
                Timing peer = time(file, ReadersBench::split, size);
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %,d | %.0f | %.0f | %.0f | %.1f | %s |%n",
                        name,
                        size,
                        ours.firstMs(),
                        ours.bestMs(),
                        ours.bestCpuMs(),
                        ours.bestMs() / peer.bestMs(),
                        smaller == null ? "" : String.format(Locale.ROOT, "%.1f", ours.bestMs() / smaller.bestMs()));
                smaller = ours;
            }
        } finally {
            Files.delete(file);
        }
    }

    private static Timing time(Path file, ToIntFunction<Path> reading, int expectedRows) {
        double firstMs = 0;
        double bestMs = Double.MAX_VALUE;
        double bestCpuMs = Double.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            System.gc();
            long cpuNs = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            long startNs = System.nanoTime();
            int rows = reading.applyAsInt(file);
            double ms = (System.nanoTime() - startNs) / 1e6;
            bestCpuMs =
                    Math.min(bestCpuMs, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - cpuNs) / 1e6);
            if (rows != expectedRows) {
                throw new AssertionError("read " + rows + " of " + expectedRows + " rows");
            }
            firstMs = round == 0 ? ms : firstMs;
            bestMs = Math.min(bestMs, ms);
        }
        return new Timing(firstMs, bestMs, bestCpuMs);
    }

    private static int split(Path file) {
        try (Reader in = Files.newBufferedReader(file);
                CSVParser parser = CSVFormat.RFC4180.parse(in)) {
            return (int) parser.stream().count() - 1;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void writeForecast(int rows, Writer out) throws IOException {
        Horizon horizon = new Horizon(Instant.parse("2013-01-01T08:00:00Z"), SLOT, rows, ZONE);
        double[] kw = SolarDay.cloudy(horizon, 1).meanKw(horizon);
        out.write("start,kw\n");
        for (int slot = 0; slot < rows; slot++) {
            String start = DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(horizon.localStartOf(slot));
            out.write(start + "," + Math.round(kw[slot] * 100_000) / 1000.0 + "\n");
        }
    }
}
