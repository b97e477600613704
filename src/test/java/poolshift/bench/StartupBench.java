package poolshift.bench;

import static poolshift.bench.Processes.median;
import static poolshift.bench.Processes.secondsSince;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import poolshift.gateway.Scratch;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/** Whole processes with 100 pumps, beside a JVM that only prints the product's version. */
public final class StartupBench {
    private static final int RUNS = 5;
    private static final int DAY_S = 60;

    private StartupBench() {}

    public static void main(String[] args) throws IOException {
        try (Scratch scratch = Scratch.create();
                Mosquitto broker = new Mosquitto().start()) {
            Path fleet = Files.writeString(
                    scratch.path().resolve("fleet.csv"), Cli.run("fleet").out());
            List<Object> inputs = List.of("--fleet", fleet, "--forecast", "config/forecast.csv", "--fit");
            List<Double> bare = new ArrayList<>();
            List<Double> plan = new ArrayList<>();
            List<Double> ready = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                bare.add(secondsToEnd("--version"));
                plan.add(secondsToEnd("plan", inputs));
                try (RunningGateway gateway = new RunningGateway(
                                scratch.path().resolve("run" + run), inputs, "--broker", broker.url());
                        Child online = broker.watch("poolshift/state/online")) {
                    long startNs = System.nanoTime();
                    gateway.start();
                    online.awaitText("online online");
                    gateway.awaitReady();
                    ready.add(secondsSince(startNs));
                    gateway.process().stop();
                }
            }
            System.out.println("| 100 pumps | Measured | Times `--version` | Target |\n|---|---|---|---|");
            System.out.printf("| `poolshift --version`, the peer | %.2f s | 1 | |%n", median(bare));
            System.out.printf(
                    "| `plan`, as a whole process | %.2f s | %.1f | 1 s |%n",
                    median(plan), median(plan) / median(bare));
            System.out.printf(
                    "| `run`, until it is ready | %.2f s | %.1f | 5 s |%n",
                    median(ready), median(ready) / median(bare));
            System.out.printf(
                    "| `run`, peak resident memory over a day | %.0f MB | | 200 MB |%n",
                    residentMb(scratch.path(), fleet, inputs, broker));
        }
        System.exit(0);
    }

    private static double secondsToEnd(Object... args) {
        long startNs = System.nanoTime();
        Child.run("./poolshift", List.of(args));
        return secondsSince(startNs);
    }

    private static double residentMb(Path home, Path fleet, List<Object> inputs, Mosquitto broker) {
        List<Object> bench = List.of("--broker", broker.url(), "--speed", 86_400 / DAY_S);
        try (RunningGateway gateway = new RunningGateway(home, inputs, bench);
                Child pumps = Child.poolshift("sim", "--fleet", fleet, bench, "--coap", gateway.coapUrl())) {
            gateway.start().awaitReady();
            pumps.awaitText("All pumps are connected");
            for (int second = 0; second < DAY_S; second++) {
                Processes.idleUntil(System.nanoTime() + TimeUnit.SECONDS.toNanos(1));
                gateway.get("/q/metrics");
                gateway.get("/api/pumps");
            }
            return Processes.peakResidentMb(gateway.process());
        }
    }
}
