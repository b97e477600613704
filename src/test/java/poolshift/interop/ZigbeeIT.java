package poolshift.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.fleet.FleetFile;
import poolshift.model.Device;
import poolshift.model.Pump;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.RunningGateway;

/** The real Zigbee2MQTT with its own converters, on Mosquitto. Only the radio is played, and its record is the judge. */
@Tag("interop")
class ZigbeeIT {
    /** A standard plug, a Tuya plug, a wall switch with an endpoint, and a model that cannot be asked and has no timer. */
    private static final Map<String, String> RELAYS =
            Map.of("timed", "Garden/timed plug", "tuya", "countdown", "wall", "wall", "boiler", "boiler");

    private static final int SPEED = 600;

    @TempDir
    Path home;

    @Test
    void discoverDoctorAndADayWithAFrostAndBothRestarts() throws IOException {
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"),
                RELAYS.keySet().stream()
                        .map(id -> "%s,1.1,11,06:00,22:00,zigbee2mqtt,%s,%s\n"
                                .formatted(id, RELAYS.get(id), id.equals("wall") ? "top" : ""))
                        .collect(Collectors.joining("", "id,power_kw,hours,from,until,device,address,channel\n", "")));
        Path sun = Files.writeString(
                home.resolve("sun.csv"), "start,kw\n2024-06-21T00:00Z,0\n2024-06-21T08:00Z,4.4\n2024-06-21T16:00Z,0\n");
        try (Mosquitto broker = new Mosquitto().start();
                Child bridgeLog = broker.watch("zigbee2mqtt/bridge/logging");
                NodeProgram bridge = new NodeProgram(
                        NodeProgram.FOLDER.resolve("zigbee2mqtt.js"),
                        Files.createDirectory(home.resolve("z2m")),
                        broker.port());
                RunningGateway gateway = new RunningGateway(
                        home,
                        List.of("--fleet", fleet, "--forecast", sun, "--broker", broker.url()),
                        List.of("--zone", "UTC", "--slot", "60m", "--speed", SPEED))) {
            broker.read("zigbee2mqtt/bridge/devices");
            commission(broker, fleet);

            gateway.start("--sim-clock", "2024-06-21T00:00:00Z").awaitReady();
            broker.publish("poolshift/temperature", "1");
            RELAYS.values().forEach(relay -> bridge.awaitMotor(relay, true, "command"));
            gateway.awaitTime("2024-06-21T03:00:00Z");
            broker.publish("poolshift/temperature", "4");
            RELAYS.values().forEach(relay -> bridge.awaitMotor(relay, false, "command"));

            gateway.awaitTime("2024-06-21T10:00:00Z");
            List.of("timed", "tuya", "wall").forEach(id -> gateway.awaitPump(id, "power_w", "1000"));
            long downMs = System.currentTimeMillis();
            bridge.interrupt();
            gateway.awaitAlert("tuya is offline");
            bridge.start();
            gateway.awaitNoAlert("offline");
            long unseenMs = System.currentTimeMillis() - downMs;
            gateway.awaitTime("2024-06-21T13:30:00Z");
            assertThat(gateway.process().err()).doesNotContain("Refused").contains("boiler (zigbee2mqtt) has no timer");
            double unseenHours = (unseenMs + gateway.killAndResume().toMillis()) * SPEED / 3.6e6;
            gateway.awaitTime("2024-06-21T22:10:00Z");

            RELAYS.forEach((id, relay) -> {
                assertThat(gateway.pump(id).path("hours_done").asDouble())
                        .as(id)
                        .isCloseTo(11, within(0.3));
                // A relay runs on unseen while the bridge is down, and while the gateway's clock stands.
                assertThat(Motors.hours(bridge.moves(relay), SPEED))
                        .as("%s", bridge.moves(relay))
                        .isBetween(10.7, 11.5 + unseenHours);
                assertThat(gateway.pump(id).path("reason").asText()).isEqualTo("window");
                assertThat(bridge.moves(relay).size())
                        .as("%s", bridge.moves(relay))
                        .isBetween(4, 8);
            });
            assertThat(gateway.process().err()).doesNotContain("Refused");
            assertThat(bridgeLog.out()).doesNotContain("No converter", "Publish 'set'", "Publish 'get'");

            RELAYS.keySet()
                    .forEach(id -> gateway.put("/api/pumps/" + id + "/mode", "{\"mode\":\"on\",\"minutes\":100}"));
            RELAYS.keySet().forEach(id -> gateway.awaitPump(id, "on", "true"));
            gateway.process().kill();
            List.of("timed", "tuya", "wall").forEach(id -> bridge.awaitMotor(RELAYS.get(id), false, "timer"));
            bridge.awaitMotor("boiler", true, "command");
        }
    }

    private void commission(Mosquitto broker, Path fleet) throws IOException {
        Cli discover = Cli.run("discover", "--broker", broker.url(), "--seconds", 2);
        assertThat(devicesOf(Files.writeString(home.resolve("found.csv"), discover.out())))
                .isEqualTo(devicesOf(fleet));

        Cli doctor = Cli.run(
                "doctor",
                "--fleet",
                fleet,
                "--broker",
                broker.url(),
                "--data",
                home.resolve("data"),
                "--http-port",
                0,
                "--coap-port",
                0,
                "--seconds",
                60);
        assertThat(doctor.status()).as(doctor.out()).isZero();
        assertThat(doctor.out())
                .contains("tuya: It stops by itself if the gateway dies, by countdown", "by on_time")
                .contains("boiler: It takes no lease", "cannot be asked for its state");
    }

    private static Set<Device> devicesOf(Path fleet) {
        return FleetFile.read(fleet, Duration.ofHours(1), warning -> {}).stream()
                .map(Pump::device)
                .collect(Collectors.toSet());
    }
}
