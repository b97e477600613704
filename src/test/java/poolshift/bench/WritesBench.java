package poolshift.bench;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import poolshift.control.api.Changes;
import poolshift.control.api.Step;
import poolshift.fleet.ExampleFleet;
import poolshift.gateway.Scratch;
import poolshift.store.Store;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/**
 * The bytes that 1,000 pumps cost the disk, as the kernel counts them. Without arguments, whole days on a simulated
 * clock. With {@code real MINUTES [HH:MM]}, the real process at speed 1, from that time of day on.
 */
public final class WritesBench {
    private static final int PUMPS = 1000;
    private static final int DAYS = 3;
    private static final long SELF = ProcessHandle.current().pid();

    private interface Writing {
        void write(Changes changes) throws IOException;
    }

    private WritesBench() {}

    public static void main(String[] args) throws IOException {
        // The temporary directory may be in memory, where the kernel counts nothing.
        try (Scratch home = new Scratch(Files.createTempDirectory(Path.of("target"), "writes"))) {
            if (args.length == 0) {
                simulated(home.path());
            } else if (args[0].equals("real") && args.length > 1) {
                real(home.path(), Integer.parseInt(args[1]), args.length > 2 ? args[2] : "09:00");
            } else {
                System.err.println("Usage: ./bench writes [real MINUTES [HH:MM]]");
            }
        }
        System.exit(0);
    }

    private static void simulated(Path home) throws IOException {
        SimulatedDays days = new SimulatedDays(ExampleFleet.of(PUMPS, 1));
        Path text = home.resolve("text");
        System.out.println("| Day | Starts | Transactions | Pump rows | Store, MB | KB a transaction"
                + " | Text file, MB | Ratio |\n|--:|--:|--:|--:|--:|--:|--:|--:|");
        try (Store store = Store.open(home.resolve("store"))) {
            for (int day = 1; day <= DAYS; day++) {
                List<Changes> changes = days.next().stream().map(Step::changes).toList();
                List<Changes> urgent = changes.stream().filter(Changes::urgent).toList();
                double storeMb = writtenMb(changes, store::save);
                // The least that so many syncs can cost.
                double textMb = writtenMb(
                        urgent, each -> Files.writeString(text, each.fleet().aliveMs() + "\n", CREATE, APPEND, SYNC));
                if (store.trouble() != null) {
                    throw new IllegalStateException(store.trouble());
                }
                System.out.printf(
                        "| %d | %d | %d | %d | %.1f | %.1f | %.1f | %.2f |%n",
                        day,
                        startsInLastDay(store),
                        urgent.size(),
                        changes.stream().mapToInt(each -> each.pumps().size()).sum(),
                        storeMb,
                        storeMb * 1000 / urgent.size(),
                        textMb,
                        storeMb / textMb);
            }
        }
    }

    private static long startsInLastDay(Store store) {
        long sinceMs = store.load().fleet().aliveMs() - TimeUnit.DAYS.toMillis(1);
        return store.load().pumps().stream()
                .flatMap(pump -> pump.starts().stream())
                .filter(startMs -> startMs > sinceMs)
                .count();
    }

    private static double writtenMb(List<Changes> day, Writing writing) throws IOException {
        long beforeBytes = Processes.bytesWritten(SELF);
        for (Changes changes : day) {
            writing.write(changes);
        }
        return (Processes.bytesWritten(SELF) - beforeBytes) / 1e6;
    }

    private static void real(Path home, int minutes, String clock) throws IOException {
        LocalDate date = LocalDate.of(2024, 6, 21);
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"), Cli.run("fleet", "--pumps", PUMPS).out());
        Path forecast = Files.writeString(
                home.resolve("sun.json"),
                "{\"start\":\"%sT00:00:00Z\",\"step_minutes\":15,\"kw\":%s}"
                        .formatted(
                                date,
                                Arrays.toString(SimulatedDays.forecast(date).meanKw(SimulatedDays.day(date)))));
        double[] generationKw = SimulatedDays.generationKw(date);
        int firstMinute = LocalTime.parse(clock).toSecondOfDay() / 60;
        try (Mosquitto broker = new Mosquitto("max_queued_messages 100000").start()) {
            List<Object> shared = List.of(
                    "--fleet",
                    fleet,
                    "--broker",
                    broker.url(),
                    "--zone",
                    "UTC",
                    "--sim-clock",
                    date + "T" + clock + "Z");
            try (RunningGateway gateway = new RunningGateway(home, shared, "--forecast", forecast, "--fit");
                    Child sim = Child.poolshift("sim", shared, "--coap", gateway.coapUrl())) {
                sim.awaitText("Simulating");
                Child process = gateway.start().awaitReady().process();
                long zeroNs = System.nanoTime();
                System.out.println(
                        "| Minutes | Transactions | MB | KB a transaction | MB a day at this rate |\n|---|--:|--:|--:|--:|");
                Count last = Count.of(gateway);
                Count settled = last;
                for (int minute = 1; minute <= minutes; minute++) {
                    int slot = (firstMinute + minute - 1) / 15 % generationKw.length;
                    broker.publish("poolshift/generation", String.valueOf(generationKw[slot]));
                    Processes.idleUntil(zeroNs + TimeUnit.MINUTES.toNanos(minute));
                    if (minute % 15 == 0 || minute == minutes) {
                        Count now = Count.of(gateway);
                        now.printSince(last, (minute - 1) / 15 * 15, minute);
                        // The first interval gives each pump its first command, which costs it a write.
                        settled = minute == 15 ? now : settled;
                        last = now;
                    }
                }
                if (minutes > 30) {
                    last.printSince(settled, 15, minutes);
                }
                process.stop();
            }
        }
    }

    private record Count(long transactions, long bytes) {
        static Count of(RunningGateway gateway) {
            return new Count(
                    (long) gateway.metric("poolshift_store_writes_total"), Processes.bytesWritten(gateway.process()));
        }

        void printSince(Count before, int fromMinute, int untilMinute) {
            long made = transactions - before.transactions;
            double mb = (bytes - before.bytes) / 1e6;
            System.out.printf(
                    "| %d to %d | %d | %.2f | %.1f | %.0f |%n",
                    fromMinute,
                    untilMinute,
                    made,
                    mb,
                    mb * 1000 / Math.max(1, made),
                    mb * 24 * 60 / (untilMinute - fromMinute));
        }
    }
}
