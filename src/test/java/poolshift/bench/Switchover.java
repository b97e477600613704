package poolshift.bench;

import static poolshift.bench.Processes.idleUntil;
import static poolshift.bench.Processes.median;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import poolshift.gateway.Scratch;
import poolshift.model.DeviceKind;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/**
 * A whole fleet switching at once, interval after interval, under a forecast that alternates between all and nothing.
 *
 * @param seconds the median time from an interval's start until the gateway has counted the last confirmation
 * @param peerSeconds the same for a bare Paho client on the same pumps; NaN if not asked for
 * @param fewestSwitched the fewest pumps that the gateway showed in their new state after any interval's start
 */
record Switchover(double seconds, double peerSeconds, int fewestSwitched, long retries, double residentMb) {
    private static final int ROUNDS = 6;

    /** Two intervals pass before the first round, for connecting and greeting. */
    private static final String START = "2024-06-21T09:50:00Z";

    private static final String CONFIRMATIONS = "poolshift_confirmation_delay_seconds_count";

    static Switchover measure(int pumps, List<DeviceKind> kinds, boolean withPeer, String... brokerSettings)
            throws Exception {
        // Relays take several messages each, and so longer intervals.
        int speed = kinds.get(0).isNative() ? 30 : 10;
        long intervalNs = TimeUnit.MINUTES.toNanos(5) / speed;
        boolean coap = kinds.contains(DeviceKind.COAP);
        try (Scratch scratch = Scratch.create();
                Mosquitto broker = new Mosquitto(brokerSettings).start()) {
            Path home = scratch.path();
            Path fleet = write(
                    home,
                    "fleet.csv",
                    "id,power_kw,hours,max_hours,from,until,min_on_minutes,min_off_minutes,max_starts,device,address,channel",
                    pumps,
                    pump -> row("p" + pump, kinds.get(pump % kinds.size())));
            Path forecast = write(home, "sun.csv", "start,kw", 12, slot -> "2024-06-21T10:%02d:00Z,%d"
                    .formatted(5 * slot, slot % 2 == 0 ? pumps : 0));
            List<Object> shared = new ArrayList<>(List.of(
                    "--fleet",
                    fleet,
                    "--broker",
                    broker.url(),
                    "--zone",
                    "UTC",
                    "--slot",
                    "5m",
                    "--speed",
                    speed,
                    "--sim-clock",
                    START));
            if (coap) {
                shared.addAll(List.of(
                        "--coap-keys",
                        write(home, "keys", "# Keys", pumps, pump -> "p" + pump + " the-key-of-pump-" + pump)));
            }
            try (RunningGateway gateway = new RunningGateway(home, shared, "--forecast", forecast, "--stagger", 0);
                    Child sim = Child.poolshift(
                            "sim", shared, "--coap", (coap ? "coaps" : "coap") + "://127.0.0.1:" + gateway.coapPort());
                    Child online = broker.watch("poolshift/state/online")) {
                sim.awaitText("Simulating");
                Thread starter = new Thread(gateway::start);
                starter.start();
                online.awaitText("online online");
                long zeroNs = System.nanoTime();
                starter.join();
                Switchover measured = rounds(gateway, pumps, zeroNs, intervalNs);
                return withPeer ? measured.beside(peer(broker.url(), pumps, kinds, intervalNs)) : measured;
            }
        }
    }

    private static String row(String id, DeviceKind kind) {
        return "%s,1,0.25,1,10:00,11:00,0,0,0,%s,%s,%s"
                .formatted(id, kind.label(), kind.isNative() ? "" : id, kind == DeviceKind.ESPHOME ? "pump" : "");
    }

    private Switchover beside(double peer) {
        return new Switchover(seconds, peer, fewestSwitched, retries, residentMb);
    }

    private static Switchover rounds(RunningGateway gateway, int pumps, long zeroNs, long intervalNs) {
        List<Double> seconds = new ArrayList<>();
        int fewest = pumps;
        long retriesBefore = 0;
        for (int round = 0; round < ROUNDS; round++) {
            long startNs = zeroNs + (2 + round) * intervalNs;
            idleUntil(startNs - intervalNs / 20);
            retriesBefore = round == 0 ? (long) gateway.metric("poolshift_retries_total") : retriesBefore;
            seconds.add(secondsToConfirm(gateway, gateway.metric(CONFIRMATIONS), pumps, startNs, intervalNs));
            idleUntil(startNs + intervalNs * 8 / 10);
            int on =
                    Cli.parse(gateway.get("/api/fleet").body()).path("pumps_on").asInt();
            fewest = Math.min(fewest, round % 2 == 0 ? on : pumps - on);
        }
        long retries = (long) gateway.metric("poolshift_retries_total") - retriesBefore;
        double residentMb = Processes.peakResidentMb(gateway.process());
        gateway.process().stop();
        System.err.printf("%d pumps: %s s, at least %d switched, %d retries%n", pumps, seconds, fewest, retries);
        return new Switchover(median(seconds), Double.NaN, fewest, retries, residentMb);
    }

    /** Asks seldom at first, since each question takes time from what it measures. */
    private static double secondsToConfirm(
            RunningGateway gateway, double before, int pumps, long startNs, long intervalNs) {
        idleUntil(startNs + TimeUnit.MILLISECONDS.toNanos(40));
        while (System.nanoTime() - startNs < intervalNs * 7 / 10) {
            double share = (gateway.metric(CONFIRMATIONS) - before) / pumps;
            double passedS = Processes.secondsSince(startNs);
            if (share >= 1) {
                return passedS;
            }
            idleUntil(System.nanoTime() + (long) (1e9 * Math.max(0.015, 0.3 * passedS * (1 - share))));
        }
        return Double.POSITIVE_INFINITY;
    }

    private static double peer(String brokerUrl, int pumps, List<DeviceKind> kinds, long intervalNs) throws Exception {
        List<Double> seconds = new ArrayList<>();
        try (BarePaho peer = new BarePaho(brokerUrl)) {
            for (int round = 0; round < ROUNDS; round++) {
                idleUntil(System.nanoTime() + intervalNs / 5);
                seconds.add(peer.switchAll(pumps, kinds, round % 2 == 0));
            }
        }
        System.err.printf("%d pumps, peer: %s%n", pumps, seconds);
        return median(seconds);
    }

    private static Path write(Path home, String name, String header, int rows, IntFunction<String> row)
            throws Exception {
        return Files.write(
                home.resolve(name),
                IntStream.range(-1, rows)
                        .mapToObj(i -> i < 0 ? header : row.apply(i))
                        .toList());
    }
}
