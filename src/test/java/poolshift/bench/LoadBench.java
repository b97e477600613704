package poolshift.bench;

import static poolshift.bench.Processes.idleUntil;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import poolshift.gateway.Scratch;
import poolshift.model.DeviceKind;
import poolshift.model.Horizon;
import poolshift.solar.SolarDay;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/** The gateway under load, with Mosquitto and the simulator as processes. Arguments choose among its five parts. */
public final class LoadBench {
    private static final String ROOMY = "max_queued_messages 100000\nmax_inflight_messages 1000";
    private static final List<DeviceKind> NATIVE = List.of(DeviceKind.MQTT);
    private static final List<DeviceKind> RELAYS =
            Stream.of(DeviceKind.values()).filter(kind -> !kind.isNative()).toList();
    private static final int SOAK_DAYS = 30;
    private static final int SOAK_DAY_S = 10;
    private static final int SOAK_WARM_DAYS = 10;

    private LoadBench() {}

    public static void main(String[] args) throws Exception {
        List<String> parts = args.length == 0 ? List.of("mqtt", "relays", "defaults", "coap", "soak") : List.of(args);
        System.out.println("| Work | Measured | Target |\n|---|---|---|");
        if (parts.contains("mqtt")) {
            Switchover large = Switchover.measure(10_000, NATIVE, true, ROOMY);
            row(
                    "10,000 MQTT pumps all switch",
                    "at most 1.5 times",
                    "%.2f s, %.2f times a bare Paho client's %.2f s"
                            .formatted(large.seconds(), large.seconds() / large.peerSeconds(), large.peerSeconds()));
            row("The gateway's peak resident memory then", "256 MB", "%.0f MB".formatted(large.residentMb()));
            Switchover small = Switchover.measure(1000, NATIVE, false, ROOMY);
            row(
                    "From 1,000 to 10,000 pumps",
                    "at most 12 times",
                    "%.1f times the %.2f s".formatted(large.seconds() / small.seconds(), small.seconds()));
        }
        if (parts.contains("relays")) {
            Switchover mixed = Switchover.measure(10_000, RELAYS, true, ROOMY);
            row(
                    "10,000 relays of six dialects all switch",
                    "every one, in at most 2 times",
                    "%d confirmed in %.2f s, %.2f times a bare Paho client's %.2f s"
                            .formatted(
                                    mixed.fewestSwitched(),
                                    mixed.seconds(),
                                    mixed.seconds() / mixed.peerSeconds(),
                                    mixed.peerSeconds()));
            row("The gateway's peak resident memory with them", "256 MB", "%.0f MB".formatted(mixed.residentMb()));
        }
        if (parts.contains("defaults")) {
            Switchover tight = Switchover.measure(10_000, NATIVE, false);
            row(
                    "10,000 on Mosquitto's default queue limits",
                    "every pump",
                    "%d confirmed in %.2f s, with %d retries"
                            .formatted(tight.fewestSwitched(), tight.seconds(), tight.retries()));
        }
        if (parts.contains("coap")) {
            Switchover coap = Switchover.measure(2000, List.of(DeviceKind.COAP), false);
            row(
                    "2,000 CoAP pumps over DTLS",
                    "all within 5 s",
                    "%d confirmed in %.2f s".formatted(coap.fewestSwitched(), coap.seconds()));
        }
        if (parts.contains("soak")) {
            soak();
        }
        System.exit(0);
    }

    private static void row(String work, String target, String measured) {
        System.out.println("| " + work + " | " + measured + " | " + target + " |");
    }

    private static void soak() throws IOException {
        try (Scratch scratch = Scratch.create();
                Mosquitto broker = new Mosquitto(ROOMY).start()) {
            Path fleet = Files.writeString(
                    scratch.path().resolve("fleet.csv"),
                    Cli.run("fleet", "--pumps", 1000).out());
            List<Object> shared = List.of(
                    "--fleet",
                    fleet,
                    "--broker",
                    broker.url(),
                    "--zone",
                    "UTC",
                    "--slot",
                    "60m",
                    "--speed",
                    86_400 / SOAK_DAY_S,
                    "--sim-clock",
                    "2024-05-31T00:00:00Z");
            try (RunningGateway gateway = new RunningGateway(scratch.path(), shared, "--fit");
                    Child sim = Child.poolshift("sim", shared, "--coap", gateway.coapUrl())) {
                sim.awaitText("Simulating");
                Child process = gateway.start().awaitReady().process();
                long zeroNs = System.nanoTime();
                double warmHeapMb = 0;
                long warmThreads = 0;
                for (int day = 0; day < SOAK_DAYS; day++) {
                    broker.publish(
                            "poolshift/forecast",
                            forecastOf(LocalDate.parse("2024-06-01").plusDays(day)));
                    idleUntil(zeroNs + TimeUnit.SECONDS.toNanos((day + 1L) * SOAK_DAY_S));
                    if (day + 1 == SOAK_WARM_DAYS) {
                        warmHeapMb = liveHeapMb(process);
                        warmThreads = Processes.threads(process);
                    }
                }
                row(
                        "30 days of 1,000 pumps, hourly, from day 10 to day 30",
                        "no growth",
                        "live heap %.1f to %.1f MB, threads %d to %d"
                                .formatted(warmHeapMb, liveHeapMb(process), warmThreads, Processes.threads(process)));
            }
        }
    }

    private static String forecastOf(LocalDate day) {
        Horizon hours = Horizon.ofDay(day, Duration.ofHours(1), ZoneOffset.UTC);
        double[] kw = SolarDay.cloudy(hours, day.toEpochDay()).meanKw(hours);
        return "{\"start\":\"%s\",\"step_minutes\":60,\"kw\":%s}".formatted(hours.start(), Arrays.toString(kw));
    }

    private static double liveHeapMb(Child gateway) {
        String histogram =
                Child.run(Path.of(System.getProperty("java.home"), "bin", "jcmd"), gateway.pid(), "GC.class_histogram");
        return Pattern.compile("Total +\\d+ +(\\d+)")
                        .matcher(histogram)
                        .results()
                        .mapToLong(total -> Long.parseLong(total.group(1)))
                        .sum()
                / 1e6;
    }
}
