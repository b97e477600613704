package poolshift.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.sim.Bench.patiently;
import static poolshift.sim.Bench.pump;
import static poolshift.testing.Child.PATIENCE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.model.DeviceKind;
import poolshift.model.FleetDay;
import poolshift.model.Pump;
import poolshift.security.BrokerLogin;
import poolshift.sim.fault.Scenario;
import poolshift.sim.net.Network;
import poolshift.sim.report.DayReport;
import poolshift.testing.Child;
import poolshift.testing.Mosquitto;

/** Against Mosquitto, with its own clients in the gateway's place. */
class MqttPumpsIT {
    private final Bench bench = new Bench();

    @AutoClose
    private final Mosquitto broker = new Mosquitto();

    private Simulator start(List<Pump> fleet, Scenario scenario) {
        return bench.start(fleet, Bench.mqtt(BrokerLogin.anonymous(broker.url())), scenario);
    }

    /** A subscriber that is known to be listening. */
    private Child watch() {
        broker.publishRetained("ready", "yes");
        return broker.watch("#").awaitText("ready yes");
    }

    @Test
    void findsABrokerThatComesLateAndRunsOnItsLease() {
        List<Pump> fleet = List.of(pump("a", DeviceKind.MQTT), pump("b", DeviceKind.MQTT));
        try (Simulator sim = start(fleet, Scenario.NONE)) {
            bench.awaitWarning("no connection to the broker");
            broker.start();
            assertThat(sim.awaitConnected(PATIENCE)).isTrue();
            assertThat(broker.read("poolshift/pump/a/online")).isEqualTo("true");

            try (Child wire = watch()) {
                bench.setHour(9);
                broker.publish("poolshift/pump/a/command", "{\"on\":true,\"seq\":7,\"lease_s\":2}");
                wire.awaitText("\"seq\":7,\"cause\":\"command\"");
                bench.setHour(10);
                assertThat(sim.loadKw()).isEqualTo(1);
                bench.setHour(15);
                wire.awaitText("pump/a/status {\"on\":false,\"power_w\":0,\"seq\":7,\"cause\":\"lease\"");
            }

            DayReport day =
                    sim.report(FleetDay.of(fleet, LocalDate.of(2013, 6, 21), Duration.ofHours(1), ZoneOffset.UTC));
            assertThat(List.of(day.pumps(), day.completed(), day.starts())).containsExactly(2, 1, 1);
            assertThat(day.loadKw().subList(10, 12)).containsExactly(1.0, 0.0);
            assertThat(day.energyKwh()).isCloseTo(2, within(0.02));
        }
        assertThat(broker.read("poolshift/pump/a/online")).isEqualTo("false");
    }

    @Test
    void comesBackWithARestartedBroker() {
        broker.start();
        try (Simulator sim = start(List.of(pump("a", DeviceKind.MQTT)), Scenario.NONE)) {
            sim.awaitConnected(PATIENCE);
            broker.stop();
            broker.start();
            assertThat(broker.read("poolshift/pump/a/online")).isEqualTo("true");
            broker.publish("poolshift/pump/a/command", "{\"on\":true,\"seq\":1,\"lease_s\":2}");
            patiently().until(() -> sim.pumpsOn() == 1);
        }
    }

    @Test
    void aLargeFleetSharesConnectionsAndEachPumpHearsOnlyItsOwn() {
        broker.start();
        List<Pump> fleet = IntStream.rangeClosed(0, Network.MAX_OWN_CONNECTIONS)
                .mapToObj(i -> pump("p" + i, i % 2 == 0 ? DeviceKind.MQTT : DeviceKind.TASMOTA))
                .toList();
        try (Simulator sim = start(fleet, Scenario.NONE);
                Child wire = watch()) {
            sim.awaitConnected(PATIENCE);
            broker.publish("poolshift/pump/p300/command", "{\"on\":true,\"seq\":1,\"lease_s\":2}");
            broker.publish("cmnd/p1/POWER", "ON");
            wire.awaitText("pump/p300/status {\"on\":true").awaitText("stat/p1/POWER ON");
            assertThat(sim.pumpsOn()).isEqualTo(2);
        }
    }

    @Test
    void everyKindOfRelaySwitchesAndSuffersAScenario(@TempDir Path folder) throws IOException {
        broker.start();
        List<Pump> fleet = List.of(
                pump("t", DeviceKind.TASMOTA),
                pump("s", DeviceKind.SHELLY),
                pump("g", DeviceKind.SHELLY_GEN1),
                pump("z", DeviceKind.ZIGBEE2MQTT, "pool/north plug", ""),
                pump("e", DeviceKind.ESPHOME),
                pump("n", DeviceKind.NJSPC));
        Path file = Files.writeString(
                folder.resolve("cut.txt"), "01:00 power-cut for 1h on *, zigbee:bridge\n01:00 temperature -1.5\n");
        try (Simulator sim = start(fleet, Scenario.read(file, fleet, ZoneOffset.UTC, 1));
                Child wire = watch()) {
            sim.awaitConnected(PATIENCE);
            broker.publish("cmnd/t/Power1", "1");
            broker.publish(
                    "s/rpc", "{\"id\":1,\"src\":\"gw\",\"method\":\"Switch.Set\",\"params\":{\"id\":0,\"on\":true}}");
            broker.publish("shellies/g/relay/0/command", "on");
            broker.publish("zigbee2mqtt/pool/north plug/set", "{\"state\":\"ON\"}");
            broker.publish("e/switch/relay/command", "ON");
            broker.publish("n/state/circuits/setState", "{\"id\":6,\"isOn\":true}");
            patiently().until(() -> sim.pumpsOn() == 6);

            bench.setHour(1);
            List.of(
                            "tele/t/LWT Offline",
                            "s/online false",
                            "shellies/g/online false",
                            "zigbee2mqtt/bridge/state {\"state\":\"offline\"}",
                            "e/status offline",
                            "\"name\":\"lost\"",
                            "poolshift/temperature -1.5")
                    .forEach(wire::awaitText);
            assertThat(sim.pumpsOn()).isZero();

            bench.setHour(2);
            wire.awaitText("\"BootCount\":2");
            assertThat(sim.pumpsOn()).as("only Tasmota restores its relay").isEqualTo(1);
        }
    }
}
