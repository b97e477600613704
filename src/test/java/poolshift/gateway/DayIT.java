package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;
import poolshift.testing.Shared;

/** Whole days with Mosquitto, the gateway and the simulator as three processes, judged by the simulator's record. */
@Tag("interop")
class DayIT {
    private static final String ZONE = "America/Los_Angeles";

    @TempDir
    Path home;

    private static Child simulate(
            Path fleet, Mosquitto broker, RunningGateway gateway, List<Object> clock, String until) {
        return Child.poolshift(
                        "sim",
                        "--fleet",
                        fleet,
                        "--broker",
                        broker.url(),
                        "--coap",
                        gateway.coapUrl(),
                        clock,
                        "--until",
                        until,
                        "--json")
                .awaitText("Simulating");
    }

    private static OffsetDateTime timeOn(Mosquitto broker) {
        return OffsetDateTime.parse(broker.read("poolshift/state/fleet/time"));
    }

    private static void awaitTime(Mosquitto broker, String time) {
        await().atMost(Child.PATIENCE).until(() -> timeOn(broker).isAfter(OffsetDateTime.parse(time)));
    }

    @Test
    void everyPumpGetsItsHoursOnARealSolarDay() throws IOException {
        List<String> rows = Files.readAllLines(Shared.file("data/caiso-hourly.csv")).stream()
                .filter(row -> row.startsWith("date") || row.startsWith("2013-06-21"))
                .toList();
        Path forecast = Files.write(home.resolve("day.csv"), rows);
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"), Cli.run("fleet", "--pumps", 40).out());
        List<Object> clock =
                List.of("--zone", ZONE, "--slot", "30m", "--speed", 2400, "--sim-clock", "2013-06-20T22:00:00-07:00");

        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = new RunningGateway(
                        home, "--fleet", fleet, "--broker", broker.url(), clock, "--fit", "--column", "solar_pv_mw");
                Child pumps = simulate(fleet, broker, gateway, clock, "2013-06-22T00:00:00-07:00")) {
            gateway.start();
            broker.read("poolshift/state/online");
            broker.publishFile("poolshift/forecast", forecast);
            assertThat(Cli.parse(broker.read("poolshift/state/forecast"))
                            .path("accepted")
                            .asBoolean())
                    .isTrue();

            assertThat(pumps.awaitExit()).isZero();
            JsonNode report = Cli.parse(pumps.out());
            assertThat(report.path("completed").asInt()).as(pumps.out()).isEqualTo(40);
            // A stop at a window's close takes a moment on the wire, which a fast clock magnifies.
            assertThat(report.path("pumps")).allSatisfy(pump -> assertThat(
                            pump.path("hours_outside_window").asDouble(9))
                    .isLessThan(0.5));
            assertThat(gateway.process().err()).contains("This wears real relays");
        }
    }

    @Test
    void neitherAKilledGatewayNorARestartedBrokerCostsHoursOrCyclesAPump() throws IOException {
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"),
                """
                id,power_kw,hours,from,until,device
                early,1,1,06:00,22:00,mqtt
                long,1,8,06:00,22:00,mqtt
                radio,1,8,06:00,22:00,coap
                late,1,1,15:00,22:00,mqtt
                """);
        Path forecast = Files.writeString(
                home.resolve("forecast.json"),
                "{\"start\":\"2024-06-21T06:00:00Z\",\"step_minutes\":60,\"kw\":[0,3,2,2,2,2,2,2,2,0,1,0]}");
        int speed = 1500;
        List<Object> pace = List.of("--zone", "UTC", "--slot", "60m", "--speed", speed);
        Instant start = Instant.parse("2024-06-21T06:00:00Z");

        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = new RunningGateway(
                        home, "--fleet", fleet, "--forecast", forecast, "--broker", broker.url(), pace);
                Child pumps =
                        simulate(fleet, broker, gateway, List.of(pace, "--sim-clock", start), "2024-06-21T20:00:00Z");
                Child online = broker.watch("poolshift/state/online")) {
            long launchedNs = System.nanoTime();
            gateway.start("--sim-clock", start);
            long zeroNs = awaitOnline(online, 1);
            awaitTime(broker, "2024-06-21T08:30:00Z");

            gateway.process().kill();
            // A bench clock starts where it is told to, so the time that the new gateway takes to start must be
            // guessed.
            Instant guess = start.plusNanos((System.nanoTime() - launchedNs) * speed);
            gateway.start("--sim-clock", guess.truncatedTo(ChronoUnit.SECONDS));
            Instant truth = start.plusNanos((awaitOnline(online, 2) - zeroNs) * speed);
            double clockAheadH = Duration.between(truth, guess).toSeconds() / 3600.0;

            broker.stop();
            await().atMost(Child.PATIENCE)
                    .until(() -> gateway.get("/q/health/ready").statusCode() == 503);
            broker.start();

            assertThat(pumps.awaitExit()).isZero();
            JsonNode report = Cli.parse(pumps.out()).path("pumps");
            double[] dueH = {1, 8 - clockAheadH, 8 - clockAheadH, 1};
            for (int pump = 0; pump < dueH.length; pump++) {
                assertThat(report.path(pump).path("starts").asInt())
                        .as(pumps.out())
                        .isEqualTo(1);
                // The gateway is down for about an hour, so time on a lease that went uncounted would show.
                assertThat(report.path(pump).path("hours_done").asDouble())
                        .as(pumps.out())
                        .isCloseTo(dueH[pump], within(0.3));
            }
        }
    }

    /** When {@code online} was published for the nth time, by {@link System#nanoTime}. */
    private static long awaitOnline(Child watcher, int times) {
        await().atMost(Child.PATIENCE)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> watcher.out()
                                .lines()
                                .filter(line -> line.endsWith(" online"))
                                .count()
                        >= times);
        return System.nanoTime();
    }
}
