package poolshift.commission;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.fleet.FleetFile;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.security.BrokerLogin;
import poolshift.sim.SimSettings;
import poolshift.sim.Simulator;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;
import poolshift.testing.Provider;

/** {@code discover} and {@code doctor} against Mosquitto and the simulated relays. */
class CommissioningIT {
    private static final Duration SLOT = Duration.ofMinutes(15);
    private static final String FLEET =
            """
            id,power_kw,hours,device,address,channel,name
            native,1,8,mqtt,,,
            t1,1,8,tasmota,pool,1,"=HYPERLINK(""x""), \u001b[2J"
            t2,1,8,tasmota,pool,2,
            t3,1,8,tasmota,home/spa/%prefix%,1,
            s1,1,8,shelly,garden/shelly,0,
            s2,1,8,shelly,garden/shelly,1,
            g1,1,8,shelly-gen1,shelly1pm-b8,0,
            z1,1,8,zigbee2mqtt,"Garden/Pool plug, ""old\"\"",,
            z2,1,8,zigbee2mqtt,strip,l2,
            e1,1,8,esphome,pool-node,pump,
            n1,1,8,njspc,easytouch,6,
            """;

    @TempDir
    Path home;

    private Mosquitto broker = new Mosquitto();
    private Simulator simulator;

    @AfterEach
    void stop() {
        if (simulator != null) {
            simulator.close();
        }
        broker.close();
    }

    @Test
    void discoverFindsEveryRelayAndPrintsAFleetFile() throws IOException {
        List<Pump> fleet = simulate();
        broker.publishRetained("tasmota/discovery/BAD/config", "{\"t\":\"tasmotas\",\"rl\":[1]}");
        broker.publishRetained("tasmota/discovery/WORSE/config", "{\"t\":\"a/#\",\"rl\":[1]}");
        broker.publishRetained("tasmota/discovery/WORST/config", "[[[");
        broker.publishRetained("doorbell/online", "true");

        Cli discover = Cli.run("discover", "--broker", broker.url(), "--seconds", 3);

        assertEquals(0, discover.status(), discover.err());
        List<Pump> found =
                FleetFile.read(Files.writeString(home.resolve("found.csv"), discover.out()), SLOT, warning -> {});
        assertEquals(devices(fleet), devices(found));
        assertTrue(discover.err().contains("its channel 1 is the spa"), discover.err());
        for (Pump pump : found) {
            assertEquals(pump.device().kind() != DeviceKind.NJSPC, pump.frost());
            assertEquals(pump.frost(), pump.dryRunStop());
        }
        assertTrue(found.stream().allMatch(Pump::closed));
        assertTrue(discover.out().contains("# EDIT"));
        assertTrue(discover.out().contains("\"'=HYPERLINK("), discover.out());
        assertFalse(discover.out().contains("\u001b"));
        assertTrue(discover.err().contains("group topic") && discover.err().contains("wildcard"), discover.err());
        assertEquals(0, runs());
    }

    @Test
    void doctorFindsEveryPumpAndSwitchesNothing() throws IOException {
        simulate();
        // One pump runs, so that an OFF would show as well as an ON.
        broker.publish("cmnd/pool/POWER2", "1");
        await().atMost(Child.PATIENCE).until(() -> simulator.pumpsOn() == 1);
        try (Child watcher = broker.watch("#")) {
            watcher.awaitText("tele/pool/LWT");
            Cli doctor = doctor("--broker", broker.url(), "--seconds", 60);

            assertEquals(0, doctor.status(), doctor.out());
            assertEquals(11, findings(doctor, "ok", "pump").size(), doctor.out());
            assertFinds(doctor, "ok", "t2: The tasmota device at pool is online, and on");
            assertFinds(doctor, "warning", "t1: PowerOnState is 3");
            assertFinds(doctor, "warning", "e1: It takes no lease");
            assertFinds(doctor, "ok", "s1: It stops by itself if the gateway dies");
            assertEquals(8, findings(doctor, "ok", "lease").size(), doctor.out());
            broker.publish("end", "of the visit");
            List<String> orders = watcher.awaitText("of the visit")
                    .out()
                    .lines()
                    .filter(line -> line.matches("(?i).*(cmnd/|/command|/set|/get|shelly/rpc).*"))
                    .filter(line -> !line.startsWith("homeassistant/") && !line.startsWith("poolshift/shelly/"))
                    .toList();
            assertTrue(orders.size() > 10);
            String question =
                    ".*(/Status 2|/(State|Status|PulseTime\\d) \\(null\\)|\\.Get(Status|Config).*| update|/get .*)";
            assertEquals(
                    List.of(),
                    orders.stream().filter(line -> !line.matches(question)).toList());
        }
        assertEquals(1, simulator.pumpsOn());
        assertEquals(1, runs());
        assertFalse(Files.exists(home.resolve("data")));
    }

    @Test
    void doctorSaysWhatIsWrongWithEachPump() throws IOException {
        simulate();
        Files.writeString(
                home.resolve("fleet.csv"),
                FLEET + "typo,1,8,tasmota,pol,1,\nwrong,1,8,shelly,garden/shelly,3,\ngone,1,8,esphome,gone,pump,\n"
                        + "quiet,1,8,mqtt,,,\nfar,1,8,coap,,,\n");
        broker.publishRetained("gone/status", "offline");
        broker.publishRetained("easytouch/state/circuits/6/old", "{\"id\":6,\"isOn\":\"on\"}");
        broker.publishRetained("pool-node/switch/pump/command", "OFF");

        Cli doctor = doctor("--broker", broker.url(), "--seconds", 3);

        assertEquals(4, doctor.status());
        assertFinds(doctor, "fault", "typo: No tasmota device at pol answered");
        assertFinds(doctor, "fault", "wrong: The shelly device at garden/shelly is online, but does not report");
        assertFinds(doctor, "fault", "gone: The esphome device at gone has gone offline");
        assertFinds(doctor, "fault", "e1: An order is retained");
        assertFinds(doctor, "warning", "quiet: Nothing was heard");
        assertFinds(doctor, "warning", "far: A CoAP pump");
        assertFinds(doctor, "warning", "n1: The njspc device at easytouch is online, but its circuit was renamed");
        assertEquals(4, findings(doctor, "fault", "pump").size());
    }

    @Test
    void doctorTellsOfABrokerThatIsDownOrRefuses() throws IOException {
        Files.writeString(home.resolve("fleet.csv"), "id,power_kw,hours\na,1,8\n");
        assertFinds(doctor("--broker", broker.url()), "fault", "cannot be reached");
        assertEquals(4, Cli.run("discover", "--broker", broker.url()).status());

        broker.close();
        broker = new Mosquitto("allow_anonymous false").start();
        assertFinds(doctor("--broker", broker.url()), "fault", "wants a login");

        broker.close();
        Path rights = Files.writeString(home.resolve("acl"), "topic read poolshift/#\n");
        broker = new Mosquitto("user " + System.getProperty("user.name"), "acl_file " + rights).start();
        assertFinds(doctor("--broker", broker.url(), "--seconds", 0.5), "fault", "did not come back");
    }

    @Test
    void doctorTellsOfEveryBadFileAndBusyPortAtOnce() throws IOException {
        Files.writeString(home.resolve("fleet.csv"), "id,power_kw,hours\na,1,30\n");
        Files.writeString(home.resolve("data"), "");
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Cli doctor = doctor("--forecast", home.resolve("none.csv"), "--mqtt-port", busy.getLocalPort());
            assertEquals(2, doctor.status());
            assertFinds(doctor, "invalid", "fleet.csv:2");
            assertFinds(doctor, "invalid", "none.csv");
            assertFinds(doctor, "fault", "is a file, not a directory");
            assertFinds(doctor, "fault", "already in use");
        }
    }

    @Test
    void doctorJudgesTheForecast() throws IOException {
        Files.writeString(home.resolve("fleet.csv"), "id,power_kw,hours\na,1,8\n");
        Path file = Files.writeString(
                home.resolve("forecast.json"),
                "{\"start\":\"2024-06-21T10:00:00Z\",\"step_minutes\":60,\"kw\":[2000,3000,3000]}");
        List<Object> day = List.of("--forecast", file, "--mqtt-port", 0, "--sim-clock", "2024-06-21T09:00:00Z");

        assertFinds(doctor(day, "--zone", "UTC"), "warning", "It offers 8000 kWh, and the fleet needs 8 kWh");
        assertEquals(List.of(), findings(doctor(day, "--zone", "UTC", "--fit"), "warning", "forecast"));
        assertFinds(doctor(day, "--zone", "America/Los_Angeles", "--fit"), "warning", "It peaks at about 4:00");
        Cli stale = doctor("--forecast", file, "--mqtt-port", 0, "--sim-clock", "2024-06-25T09:00:00Z");
        assertEquals(4, stale.status());
        assertFinds(stale, "fault", "nothing of today");
        assertFinds(stale, "warning", "lies wholly in the past");
        String url = "http://127.0.0.1:" + Programs.freeTcpPort() + "/?key=topsecret123";
        Cli unreachable = doctor("--forecast", url, "--mqtt-port", 0);
        assertFinds(unreachable, "fault", "cannot be reached");
        assertFalse(unreachable.out().contains("topsecret"));
    }

    @Test
    void doctorChecksEachSourceTheHeadersAndTheSettings() throws IOException {
        Files.writeString(home.resolve("fleet.csv"), "id,power_kw,hours\na,1,8\n");
        Files.writeString(home.resolve("east.csv"), Provider.FORECAST);
        Path headers = Files.writeString(home.resolve("headers"), "Authorization: Bearer topsecret");
        try (Provider provider = new Provider()) {
            Path settings = Files.writeString(
                    home.resolve("settings"),
                    """
                    poolshift.forecast=east.csv
                    poolshift.forecast.2=%s
                    poolshift.forecast-header-file=headers
                    poolshift.prefix="pools"
                    """
                            .formatted(provider.url("/")));
            List<Object> day = List.of(
                    "--config", settings, "--mqtt-port", 0, "--zone", "UTC", "--sim-clock", "2024-06-21T09:00:00Z");

            Cli both = doctor(day);
            assertFinds(both, "ok", "east.csv adds 3 kWh");
            assertFinds(both, "ok", "with 6 kWh");
            assertFinds(both, "warning", "settings:4: poolshift.prefix: the quotes");
            assertTrue(provider.calls.get(0).contains("Bearer topsecret"));
            Files.writeString(headers, "topsecret");
            assertFinds(doctor(day), "invalid", "headers:1: expected a name");
        }
    }

    private List<Pump> simulate() throws IOException {
        broker.start();
        List<Pump> fleet = FleetFile.read(Files.writeString(home.resolve("fleet.csv"), FLEET), SLOT, warning -> {});
        URI noCoap = URI.create("coap://127.0.0.1:" + Programs.freeUdpPort());
        simulator = Simulator.start(
                fleet,
                SimSettings.of(BrokerLogin.anonymous(broker.url()), "poolshift", noCoap, 1, 1, InstantSource.system()));
        assertTrue(simulator.awaitBroker(Child.PATIENCE));
        return fleet;
    }

    private long runs() {
        return simulator.report(SLOT, ZoneOffset.UTC).pumps().stream()
                .mapToLong(pump -> pump.runs().size())
                .sum();
    }

    private Cli doctor(Object... options) {
        Stream<Object> usual = Stream.of(
                "doctor",
                "--json",
                "--fleet",
                home.resolve("fleet.csv"),
                "--data",
                home.resolve("data"),
                "--http-port",
                0,
                "--coap-port",
                0);
        Stream<Object> more = Stream.of(options)
                .flatMap(option -> option instanceof List<?> list ? list.stream() : Stream.of(option));
        return Cli.run(Stream.concat(usual, more).toArray());
    }

    private static List<String> findings(Cli doctor, String level, String subject) {
        List<String> messages = new ArrayList<>();
        for (JsonNode finding : doctor.json().path("findings")) {
            if (finding.path("level").asText().equals(level)
                    && finding.path("subject").asText().matches(subject)) {
                messages.add(finding.path("pump").asText("") + ": "
                        + finding.path("message").asText());
            }
        }
        return messages;
    }

    private static void assertFinds(Cli doctor, String level, String text) {
        List<String> messages = findings(doctor, level, ".*");
        assertTrue(messages.stream().anyMatch(message -> message.contains(text)), text + " is not in " + messages);
    }

    private static Set<Device> devices(List<Pump> fleet) {
        return fleet.stream().map(Pump::device).collect(Collectors.toSet());
    }
}
