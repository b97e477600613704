package poolshift.device;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.fleet.ExampleFleet;
import poolshift.fleet.FleetFile;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/** All eight kinds of device in one fleet, with the gateway, the simulator and Mosquitto as processes. */
@Tag("interop")
class MixedFleetIT {
    private static final List<Object> CLOCK =
            List.of("--zone", "UTC", "--slot", "60m", "--sim-clock", "2024-06-21T05:00:00Z", "--speed", 2400);

    @Test
    void completesADay(@TempDir Path home) throws IOException {
        List<Pump> fleet = ExampleFleet.of(16, 1, List.of(DeviceKind.values())).stream()
                .map(pump -> Pump.of(pump.id(), pump.powerW(), Duration.ofHours(5), Window.ofHours(8, 19))
                        .withDevice(pump.device()))
                .toList();
        StringBuilder csv = new StringBuilder();
        FleetFile.write(fleet, csv);
        Path fleetFile = Files.writeString(home.resolve("fleet.csv"), csv);
        Path forecast = Files.writeString(
                home.resolve("forecast.json"),
                "{\"start\":\"2024-06-21T08:00:00Z\",\"step_minutes\":60,\"kw\":[3,6,8,9,9,8,6,3]}");

        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = new RunningGateway(home, "--forecast", forecast, "--fit");
                Child sim = Child.poolshift(
                        List.of("sim", "--json", "--fleet", fleetFile, "--broker", broker.url()),
                        List.of("--coap", gateway.coapUrl(), "--until", "2024-06-21T20:00:00Z"),
                        CLOCK)) {
            sim.awaitText("Simulating");
            gateway.start("--fleet", fleetFile, "--broker", broker.url(), CLOCK);
            assertEquals(0, sim.awaitExit(), sim.err());

            String log = gateway.process().out() + gateway.process().err();
            JsonNode report = Cli.parse(sim.out());
            assertEquals(fleet.size(), report.path("completed").asInt(), sim.out() + log);
            for (JsonNode pump : report.path("pumps")) {
                for (JsonNode run : pump.path("runs")) {
                    assertEquals("command", run.path("started_by").asText(), pump.toString());
                    assertTrue(run.path("stopped_by").asText().matches("command|lease"), pump.toString());
                }
            }
            for (String warning : Devices.leaseWarnings(fleet)) {
                assertTrue(log.contains(warning), log);
            }
            assertTrue(log.contains("wears real relays"), log);
        }
    }
}
