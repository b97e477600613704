package poolshift.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static poolshift.testing.Child.PATIENCE;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.model.DeviceKind;
import poolshift.security.BrokerLogin;
import poolshift.security.Secret;
import poolshift.security.Tls;
import poolshift.sim.fault.Scenario;
import poolshift.sim.net.Access;
import poolshift.testing.Child;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;

/** Against Mosquitto with certificates from OpenSSL. The broker's is for 127.0.0.1 alone. */
class SecureMqttIT {
    @TempDir
    static Path folder;

    private static final int BY_PASSWORD = Programs.freeTcpPort();
    private static final int BY_CERTIFICATE = Programs.freeTcpPort();
    private static Mosquitto broker;

    private final Bench bench = new Bench();

    private static Path file(String name) {
        return folder.resolve(name);
    }

    private static void openssl(String words) {
        Child.run(
                Programs.find("openssl"),
                List.of(words.split(" ")).stream()
                        .map(word -> word.matches(".*\\.(crt|key)") ? file(word) : word)
                        .toList());
    }

    @BeforeAll
    static void startBroker() throws IOException {
        String make = "req -x509 -nodes -days 1 -keyout %1$s.key -out %1$s.crt -subj /CN=%1$s ";
        String curve = "-newkey ec -pkeyopt ec_paramgen_curve:P-256";
        openssl(make.formatted("broker") + curve + " -addext subjectAltName=IP:127.0.0.1");
        openssl(make.formatted("ec") + curve);
        openssl(make.formatted("rsa") + "-newkey rsa:2048");
        openssl("pkey -in ec.key -traditional -out ec-old.key");
        openssl("pkey -in rsa.key -traditional -out rsa-old.key");
        openssl("pkey -in ec.key -aes128 -passout pass:sesame -out locked.key");
        Files.writeString(file("clients.crt"), Files.readString(file("ec.crt")) + Files.readString(file("rsa.crt")));
        Child.run(Programs.find("mosquitto_passwd"), "-b", "-c", file("passwords"), "a", "sesame");
        String tls = "listener %d 127.0.0.1\ncertfile " + file("broker.crt") + "\nkeyfile " + file("broker.key");
        broker = new Mosquitto(
                        "user " + System.getProperty("user.name"),
                        "password_file " + file("passwords"),
                        tls.formatted(BY_PASSWORD),
                        tls.formatted(BY_CERTIFICATE),
                        "cafile " + file("clients.crt"),
                        "require_certificate true")
                .start();
    }

    @AfterAll
    static void stopBroker() {
        if (broker != null) {
            broker.close();
        }
    }

    private static Access asItself(String host, String ca, String password) {
        BrokerLogin login = new BrokerLogin("mqtts://" + host + ":" + BY_PASSWORD, null, null, file(ca), null, null);
        return new Access(login, Map.of("a", new Secret(password)), URI.create("coap://127.0.0.1:9"), null);
    }

    private Simulator start(Access access) {
        return bench.start(List.of(Bench.pump("a", DeviceKind.MQTT)), access, Scenario.NONE);
    }

    private void assertRefused(Access access, String warning) {
        try (Simulator sim = start(access)) {
            bench.awaitWarning(warning);
            assertThat(sim.awaitConnected(Duration.ZERO)).isFalse();
        }
    }

    @Test
    void aPumpLogsInAsItself() {
        try (Simulator sim = start(asItself("127.0.0.1", "broker.crt", "sesame"))) {
            assertThat(sim.awaitConnected(PATIENCE)).isTrue();
        }
    }

    @Test
    void aWrongPasswordIsRefused() {
        assertRefused(asItself("127.0.0.1", "broker.crt", "barley"), "refused the login");
    }

    @Test
    void aBrokerUnderAnotherNameIsRefused() {
        assertRefused(asItself("localhost", "broker.crt", "sesame"), "matching localhost");
    }

    @Test
    void aBrokerOfAnotherAuthorityIsRefused() {
        assertRefused(asItself("127.0.0.1", "ec.crt", "sesame"), "TLS with the broker");
    }

    @Test
    void aClientCertificateWorksWithEachFormOfKey() {
        for (String key : List.of("ec", "ec-old", "rsa-old")) {
            Path certificate = file(key.replace("-old", "") + ".crt");
            BrokerLogin login = new BrokerLogin(
                    "ssl://127.0.0.1:" + BY_CERTIFICATE,
                    null,
                    null,
                    file("broker.crt"),
                    certificate,
                    file(key + ".key"));
            try (Simulator sim = start(Bench.mqtt(login))) {
                assertThat(sim.awaitConnected(PATIENCE)).as(key).isTrue();
            }
        }
    }

    @Test
    void aWrongFileIsNamedWithItsFault() {
        Map.of(
                        "broker.key", "is not that of the certificate CN=ec",
                        "locked.key", "has a passphrase",
                        "rsa.crt", "no private key")
                .forEach((key, fault) -> assertThatThrownBy(() -> Tls.context(null, file("ec.crt"), file(key)))
                        .hasMessageContainingAll(key, fault));
        assertThatThrownBy(() -> Tls.context(file("ec.key"), null, null)).hasMessageContaining("no certificate");
    }
}
