package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;
import poolshift.testing.Shared;

/** Whole days with Mosquitto, the gateway and the simulator as three processes, judged by the simulator's record. */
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
                id,power_kw,hours,from,until,device,max_starts
                early,1,1,06:00,20:00,mqtt,4
                long,1,8,06:00,20:00,mqtt,4
                radio,1,8,06:00,20:00,coap,4
                late,1,1,15:00,20:00,mqtt,4
                """);
        Path forecast = Files.writeString(
                home.resolve("forecast.json"),
                "{\"start\":\"2024-06-21T06:00:00Z\",\"step_minutes\":60,\"kw\":[0,3,2,2,2,2,2,2,2,0,0,0,1,0]}");
        int speed = 1200;
        List<Object> pace = List.of("--zone", "UTC", "--slot", "60m", "--speed", speed);
        String start = "2024-06-21T06:00:00Z";

        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = new RunningGateway(
                        home, "--fleet", fleet, "--forecast", forecast, "--broker", broker.url(), pace);
                Child pumps =
                        simulate(fleet, broker, gateway, List.of(pace, "--sim-clock", start), "2024-06-21T21:00:00Z")) {
            gateway.start("--sim-clock", start);
            awaitTime(broker, "2024-06-21T08:30:00Z");

            OffsetDateTime killed = timeOn(broker);
            gateway.process().kill();
            // A bench clock starts where it is told to, so the new gateway's is behind by however long Java takes to
            // start.
            gateway.start("--sim-clock", killed.plus(Duration.ofSeconds(3L * speed)))
                    .awaitReady();
            awaitTime(broker, "2024-06-21T11:00:00Z");

            broker.stop();
            await().atMost(Child.PATIENCE)
                    .until(() -> gateway.get("/q/health/ready").statusCode() == 503);
            broker.start();

            assertThat(pumps.awaitExit()).isZero();
            JsonNode report = Cli.parse(pumps.out());
            assertThat(report.path("pumps"))
                    .as(pumps.out())
                    .allSatisfy(pump -> assertThat(pump.path("starts").asInt()).isEqualTo(1));
            assertThat(report.path("completed").asInt()).as(pumps.out()).isEqualTo(4);
        }
    }
}
