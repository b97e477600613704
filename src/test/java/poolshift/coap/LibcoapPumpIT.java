package poolshift.coap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.security.CoapKeys;
import poolshift.testing.Child;
import poolshift.testing.Programs;
import poolshift.wire.Inbox;

/** The gateway's CoAP side, with libcoap's own client as its pump. */
@Tag("interop")
class LibcoapPumpIT {
    private static final Pump PUMP = Pump.of("p", 1000, Duration.ofHours(8), Window.ofHours(0, 24))
            .withDevice(new Device(DeviceKind.COAP, "p", ""));
    private static final OffsetDateTime NOW = OffsetDateTime.parse("2024-06-21T10:00:00Z");
    private static final String KEY = "sixteen-bytes-ok";
    private static final long PING_EVERY_MS = 300;

    private final InetSocketAddress address =
            new InetSocketAddress(InetAddress.getLoopbackAddress(), Programs.freeUdpPort());
    private CoapAdapter gateway;

    private void start(CoapKeys keys) {
        gateway = new CoapAdapter(address, keys, new Deaf(), () -> false, () -> NOW);
        gateway.serve(List.of(PUMP));
        gateway.start(PING_EVERY_MS);
    }

    @AfterEach
    void stop() {
        gateway.close();
    }

    private void commandOn(boolean retry) {
        gateway.send(List.of(new Command(PUMP, true, 7, 3600, NOW, null, retry, false)));
    }

    private static Child observe(String program, String scheme, int port) {
        List<String> login = scheme.equals("coaps") ? List.of("-u", "p", "-k", KEY) : List.of();
        String url = scheme + "://127.0.0.1:" + port + "/pumps/p/command";
        return Child.start("stdbuf", "-o0", Programs.find(program), login, "-w", "-s", 30, "-B", 30, url)
                .awaitText("}\n");
    }

    @ParameterizedTest
    @CsvSource({"coap-client-notls,coap", "coap-client-openssl,coaps"})
    void aSilentPumpStaysReachableBehindAForgetfulNat(String program, String scheme, @TempDir Path home)
            throws IOException {
        start(scheme.equals("coaps") ? CoapKeys.read(Files.writeString(home.resolve("keys"), "p " + KEY)) : null);
        try (ForgetfulNat nat = new ForgetfulNat(address, Duration.ofSeconds(2));
                Child pump = observe(program, scheme, nat.port())) {
            long observedNs = System.nanoTime();
            await().until(() -> nat.hasOutlived(observedNs));

            commandOn(false);

            assertThat(pump.awaitText("\"on\":true").out().lines().filter(line -> line.startsWith("{")))
                    .as("the pings never reach the pump's own program")
                    .hasSize(2);
        }
    }

    @Test
    void aPumpThatItsOnResetsGetsItAgainOnlyFromTheController() {
        start(null);
        try (Child pump = observe("coap-client-notls", "coap", address.getPort())) {
            commandOn(false);
            pump.awaitText("\"on\":true");
        }

        try (Child rebooted = observe("coap-client-notls", "coap", address.getPort())) {
            assertThat(rebooted.out()).startsWith("{\"on\":false,\"seq\":0,");
            commandOn(true);
            rebooted.awaitText("{\"on\":true,\"seq\":7,");
        }
    }

    private static final class Deaf implements Inbox {
        @Override
        public void post(Input input) {}

        @Override
        public CompletableFuture<Reply> ask(Input.Request request) {
            return new CompletableFuture<>();
        }

        @Override
        public CompletableFuture<Upload> forecast(String source, byte[] content, String origin) {
            return new CompletableFuture<>();
        }

        @Override
        public CompletableFuture<Upload> endForecast(String source, String origin) {
            return new CompletableFuture<>();
        }

        @Override
        public void refused(Transport transport, String where, String why) {}
    }
}
