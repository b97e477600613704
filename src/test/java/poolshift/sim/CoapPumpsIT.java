package poolshift.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.sim.Bench.patiently;
import static poolshift.sim.Bench.pump;
import static poolshift.testing.Child.PATIENCE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.security.CoapKeys;
import poolshift.sim.fault.Scenario;
import poolshift.testing.Child;
import poolshift.testing.Programs;

/** Against libcoap's server, which makes an observable resource of whatever is put to it. */
class CoapPumpsIT {
    private static final List<Pump> FLEET = List.of(pump("a", DeviceKind.COAP));

    private final Bench bench = new Bench();
    private final int port = freePortPair();

    @TempDir
    Path folder;

    /** The server takes DTLS on the port after its own. */
    private static int freePortPair() {
        int port = Programs.freeUdpPort();
        return port < 65_535 ? port : freePortPair();
    }

    private Child server(boolean on, int seq) {
        Child server = Child.start(
                        Programs.find("coap-server-openssl"),
                        "-A",
                        "127.0.0.1",
                        "-p",
                        port,
                        "-d",
                        9,
                        "-k",
                        "sesame",
                        "-v",
                        7)
                .awaitText("DTLS endpoint");
        command(on, seq);
        return server;
    }

    private String client(String resource, Object... more) {
        return Child.run(
                Programs.find("coap-client-notls"), List.of(more), "coap://127.0.0.1:" + port + "/" + resource);
    }

    private void command(boolean on, int seq) {
        client("pumps/a/command", "-m", "put", "-e", "{\"on\":" + on + ",\"seq\":" + seq + ",\"lease_s\":20}");
    }

    private void awaitStatus(String text) {
        patiently().until(() -> client("pumps/a/status").contains(text));
    }

    private void obeysAcrossARestart(Simulator sim) {
        try (Child ignored = server(true, 1)) {
            awaitStatus("\"seq\":1");
            assertThat(sim.pumpsOn()).isEqualTo(1);
            command(false, 2);
            awaitStatus("{\"on\":false,\"power_w\":0,\"seq\":2");
        }
        bench.awaitWarning("nothing listens");
        try (Child ignored = server(true, 3)) {
            awaitStatus("\"seq\":3");
            assertThat(sim.pumpsOn()).isEqualTo(1);
        }
    }

    @Test
    void observesItsCommandAcrossARestart() {
        try (Simulator sim = bench.start(FLEET, Bench.coap("coap://127.0.0.1:" + port, null), Scenario.NONE)) {
            obeysAcrossARestart(sim);
        }
    }

    @Test
    void doesTheSameOverDtls() throws IOException {
        try (Simulator sim = startSecure("sesame")) {
            obeysAcrossARestart(sim);
        }
    }

    @Test
    void getsNowhereWithAWrongKey() throws IOException {
        try (Child ignored = server(true, 1);
                Simulator sim = startSecure("barley")) {
            bench.awaitWarning("key is wrong");
            assertThat(sim.awaitConnected(Duration.ZERO)).isFalse();
            assertThat(sim.pumpsOn()).isZero();
        }
    }

    private Simulator startSecure(String key) throws IOException {
        CoapKeys keys = CoapKeys.read(Files.writeString(folder.resolve("keys"), "a " + key));
        return bench.start(FLEET, Bench.coap("coaps://127.0.0.1:" + (port + 1), keys), Scenario.NONE);
    }

    @Test
    void registersAgainAfterAPowerCutAndSendsMeasurements() throws IOException {
        Path file = Files.writeString(folder.resolve("cut.txt"), "01:00 power-cut for 1h\n01:00 generation 12.5");
        Scenario scenario = Scenario.read(file, FLEET, ZoneOffset.UTC, 1);
        try (Child ignored = server(true, 1);
                Simulator sim = bench.start(FLEET, Bench.coap("coap://127.0.0.1:" + port, null), scenario)) {
            assertThat(sim.awaitConnected(PATIENCE)).isTrue();
            bench.setHour(1);
            patiently().until(() -> client("generation").contains("12.5"));
            command(true, 2);
            assertThat(sim.pumpsOn()).isZero();
            bench.setHour(2);
            awaitStatus("\"seq\":2");
            assertThat(sim.pumpsOn()).isEqualTo(1);
        }
    }
}
