package poolshift.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.deploy.ShippedBroker.messages;
import static poolshift.deploy.ShippedBroker.secretOf;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.californium.core.CoapClient;
import org.eclipse.californium.core.CoapResponse;
import org.eclipse.californium.core.config.CoapConfig;
import org.eclipse.californium.core.network.CoapEndpoint;
import org.eclipse.californium.elements.DtlsEndpointContext;
import org.eclipse.californium.elements.config.Configuration;
import org.eclipse.californium.scandium.DTLSConnector;
import org.eclipse.californium.scandium.config.DtlsConfig;
import org.eclipse.californium.scandium.config.DtlsConnectorConfig;
import org.eclipse.californium.scandium.dtls.pskstore.AdvancedSinglePskStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import poolshift.security.Secret;
import poolshift.security.Tls;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Programs;

/**
 * The package runs a day against the shipped Mosquitto settings, over DTLS and HTTPS. Meanwhile outside clients try
 * each door, as the two closed pools whose names begin with "guest", or as nobody.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("interop")
class SecuredDayIT {
    private static final String FLEET =
            """
            id,power_kw,hours,from,until,device,address
            garden,1,4,06:00,20:00,mqtt,
            radio,1,4,06:00,20:00,coap,
            club-main,1,4,06:00,20:00,tasmota,club_pool
            hotel,1,4,06:00,20:00,shelly,shellypro1pm-hotel
            guest,1,0,,,mqtt,
            guest-radio,1,0,,,coap,
            """;
    private static final String FORECAST =
            "{\"start\":\"2024-06-21T09:00:00Z\",\"step_minutes\":60,\"kw\":[4,4,4,4,0,0,0,0,0,0,0]}";
    private static final String OFF = "{\"on\":false}";
    private static final int HTTP_PORT = Programs.freeTcpPort();
    private static final int COAP_PORT = Programs.freeUdpPort();
    private static final String COAP = "coaps://127.0.0.1:" + COAP_PORT;
    private static final Running RUNNING = new Running();

    @TempDir
    static Path home;

    private static Authority authority;
    private static ShippedBroker broker;
    private static Child everyTopic;
    private static Child guestsView;
    private static Child pumps;
    private static Child gateway;
    private static HttpClient https;

    @BeforeAll
    static void start() throws IOException {
        authority = Authority.create(home, "guest");
        List<String> users = List.of(
                "gateway",
                "forecaster",
                "dashboard",
                "operator",
                "homeassistant",
                "garden",
                "club-main",
                "hotel",
                "guest");
        broker = RUNNING.add(new ShippedBroker(home, authority, "poolshift.acl", users, ""));
        everyTopic = RUNNING.add(broker.watch("gateway", "#"));
        guestsView = RUNNING.add(broker.watch("guest", "#"));
        https = HttpClient.newBuilder()
                .sslContext(Tls.context(authority.certificate("ca"), null, null))
                .build();
        writeSettings();

        List<Object> clock =
                List.of("--zone", "UTC", "--slot", "60m", "--speed", 2400, "--sim-clock", "2024-06-21T06:00:00Z");
        pumps = RUNNING.add(Unpacked.poolshift(
                home,
                Map.of("POOLSHIFT_MQTT_PASSWORD", secretOf("dashboard")),
                List.of("sim", "--fleet", "fleet.csv", "--only", "garden,radio,club-main,hotel", clock),
                List.of("--broker", "ssl://localhost:" + broker.passwordPort, "--mqtt-ca", "ca.crt"),
                List.of("--mqtt-user", "dashboard", "--mqtt-pump-passwords", "passwords"),
                List.of("--coap", COAP, "--coap-keys", "keys", "--until", "2024-06-21T20:30:00Z", "--json")));
        pumps.awaitText("Simulating");
        gateway = RUNNING.add(Unpacked.poolshift(
                home,
                Map.of("POOLSHIFT_HTTP_STEER_TOKEN", secretOf("steer")),
                List.of("run", "--config", "settings", clock, "--http-port", HTTP_PORT, "--coap-port", COAP_PORT),
                List.of("--broker", "ssl://localhost:" + broker.localPort)));
        gateway.awaitText("Poolshift has");
        everyTopic.awaitText("poolshift/state/online online");
        assertThat(broker.publish("forecaster", "poolshift/forecast", "-m", FORECAST))
                .isTrue();
    }

    private static void writeSettings() throws IOException {
        Files.writeString(home.resolve("fleet.csv"), FLEET);
        Files.writeString(home.resolve("password"), secretOf("gateway"));
        Files.writeString(home.resolve("token"), secretOf("read"));
        Files.write(home.resolve("passwords"), secrets("garden", "club-main", "hotel"));
        Files.write(home.resolve("keys"), secrets("radio", "guest-radio", "forecaster"));
        Files.writeString(
                home.resolve("settings"),
                """
                poolshift.fleet=fleet.csv
                poolshift.mqtt-user=gateway
                poolshift.mqtt-password-file=password
                poolshift.mqtt-ca=ca.crt
                poolshift.coap-keys=keys
                poolshift.http-read-token-file=token
                poolshift.http-cert=broker.crt
                poolshift.http-key=broker.key
                """);
    }

    private static List<String> secrets(String... names) {
        return Stream.of(names).map(name -> name + " " + secretOf(name)).toList();
    }

    @AfterAll
    static void stop() throws Exception {
        RUNNING.end();
    }

    /** All that a client printed. */
    private static String said(Object... command) {
        try (Child client = Child.start(command)) {
            client.awaitExit();
            return client.out() + client.err();
        }
    }

    private static String coap(String identity, String path, String... options) {
        return said(
                Programs.find("coap-client-openssl"),
                "-v",
                6,
                "-u",
                identity,
                "-k",
                secretOf(identity),
                List.of(options),
                COAP + path);
    }

    private static HttpResponse<String> https(String token, String path, String order) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("https://localhost:" + HTTP_PORT + path));
        if (token != null) {
            request.header("Authorization", "Bearer " + secretOf(token));
        }
        if (order != null) {
            request.PUT(HttpRequest.BodyPublishers.ofString(order));
        }
        return https.send(request.timeout(Child.PATIENCE).build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void mqttRefusesAWrongPasswordAndNone() {
        for (int port : List.of(broker.passwordPort, broker.localPort)) {
            List<Object> client =
                    List.of(broker.client("mosquitto_pub", port, "poolshift/pump/guest/status"), "-m", OFF);

            assertThat(said(client, "-u", "guest", "-P", secretOf("guest"))).isEmpty();
            assertThat(said(client, "-u", "guest", "-P", secretOf("wrong"))).contains("Not authorized");
            assertThat(said(client)).contains("Not authorized");
        }
    }

    @Test
    void aCertificateLogsInOnlyAsItsNameAndOnlyFromOurAuthority(@TempDir Path elsewhere) {
        List<Object> own =
                List.of(broker.client("mosquitto_pub", broker.certificatePort, "poolshift/pump/guest/online"));
        List<Object> other = broker.client("mosquitto_pub", broker.certificatePort, "poolshift/pump/garden/online");
        Authority foreign = Authority.create(elsewhere, "guest");
        List<Object> ours =
                List.of("--cert", authority.certificate("guest"), "--key", authority.key("guest"), "-m", true);

        assertThat(said(own, ours)).isEmpty();
        assertThat(said(other, ours, "-u", "garden")).contains("Not authorized");
        assertThat(said(own, "--cert", foreign.certificate("guest"), "--key", foreign.key("guest"), "-m", true))
                .contains("Error");
        assertThat(said(own, "-m", true)).contains("Error");
    }

    @Test
    void eachMqttUserWritesOnlyItsOwnTopics() {
        Map.of(
                        "guest",
                                List.of(
                                        "pump/garden/status",
                                        "pump/garden/command",
                                        "pump/guest/command",
                                        "control/limit",
                                        "gateway/claim",
                                        "state/online",
                                        "forecast"),
                        "hotel", List.of("pump/garden/status", "shelly/other/rpc"),
                        "dashboard", List.of("control/limit", "control/event/peak", "forecast"),
                        "operator", List.of("pump/garden/command", "forecast"),
                        "forecaster", List.of("control/limit"),
                        "gateway", List.of("forecast"))
                .forEach((user, topics) -> assertThat(topics)
                        .as(user)
                        .noneMatch(topic -> broker.publish(user, "poolshift/" + topic, "-m", OFF)));

        assertThat(broker.publish("operator", "poolshift/control/limit", "-m", "none"))
                .isTrue();
        everyTopic.awaitText("poolshift/control/result");
        assertThat(broker.publish("operator", "poolshift/control/event/peak", "-m", "cancel"))
                .isTrue();
        everyTopic.awaitText("{\"topic\":\"poolshift/control/event/peak\"");
        assertThat(broker.read("homeassistant", "homeassistant/device/#")).contains("poolshift/state/");
    }

    @Test
    void aPumpCannotTakeAnothersClientId() {
        List<Object> client = broker.client("mosquitto_pub", broker.passwordPort, "poolshift/pump/guest/status");

        assertThat(said(client, "-u", "guest", "-P", secretOf("guest"), "-i", "garden", "-m", OFF))
                .isEmpty();
        assertThat(broker.log()).contains(" as garden ").doesNotContain("Client garden already connected");
    }

    @Test
    void coapAnswersNeitherAWrongKeyNorPlainText() {
        String path = "/pumps/guest-radio/command";
        List<Object> client = List.of(Programs.find("coap-client-openssl"), "-v", 6, "-B", 2);

        try (Child wrongKey = Child.start(client, "-u", "guest-radio", "-k", secretOf("wrong"), COAP + path);
                Child unknown = Child.start(client, "-u", "nobody", "-k", secretOf("radio"), COAP + path);
                Child plain = Child.start(client, COAP.replace("coaps", "coap") + path)) {
            assertThat(coap("guest-radio", path)).contains("c:2.05", "\"on\":false");
            for (Child refused : List.of(wrongKey, unknown, plain)) {
                refused.awaitExit();
                assertThat(refused.out() + refused.err()).contains("c:GET").doesNotContain("t:ACK", "\"on\"");
            }
        }
    }

    @Test
    void eachCoapIdentityReachesOnlyItsOwnResources() {
        assertThat(coap("guest-radio", "/pumps/guest-radio/status", "-m", "put", "-e", OFF))
                .contains("c:2.04");
        for (String path : List.of("/pumps/radio/status", "/forecast", "/generation", "/temperature")) {
            assertThat(coap("guest-radio", path, "-m", "put", "-e", OFF))
                    .as(path)
                    .contains("c:4.03");
        }
        assertThat(coap("guest-radio", "/pumps/radio/command")).contains("c:4.03");
        assertThat(coap("guest-radio", "/fleet")).contains("c:4.03");
        assertThat(coap("guest-radio", "/.well-known/core"))
                .contains("</forecast>")
                .doesNotContain("/pumps/");
        assertThat(coap("forecaster", "/forecast", "-m", "put", "-e", FORECAST)).contains("c:2.04");
        assertThat(coap("forecaster", "/pumps/radio/command")).contains("c:4.03");
    }

    /** With Scandium, since libcoap's OpenSSL and GnuTLS clients offer none. */
    @Test
    void dtlsNegotiatesAConnectionId() throws Exception {
        Configuration settings = new Configuration(CoapConfig.DEFINITIONS, DtlsConfig.DEFINITIONS)
                .set(DtlsConfig.DTLS_ROLE, DtlsConfig.DtlsRole.CLIENT_ONLY)
                .set(DtlsConfig.DTLS_CONNECTION_ID_LENGTH, 0);
        DTLSConnector connector = new DTLSConnector(DtlsConnectorConfig.builder(settings)
                .setAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .setAdvancedPskStore(
                        new AdvancedSinglePskStore("guest-radio", new Secret(secretOf("guest-radio")).bytes()))
                .build());
        CoapEndpoint endpoint = CoapEndpoint.builder()
                .setConfiguration(settings)
                .setConnector(connector)
                .build();
        try {
            CoapResponse answer = new CoapClient(COAP + "/pumps/guest-radio/command")
                    .setEndpoint(endpoint)
                    .get();

            assertThat(answer.isSuccess()).isTrue();
            assertThat(answer.advanced()
                            .getSourceContext()
                            .get(DtlsEndpointContext.KEY_WRITE_CONNECTION_ID)
                            .length())
                    .isEqualTo(6);
        } finally {
            endpoint.destroy();
        }
    }

    @Test
    void httpsWantsTheRightToken() throws Exception {
        assertThat(https(null, "/api/fleet", null).statusCode()).isEqualTo(401);
        assertThat(https("wrong", "/api/fleet", null).statusCode()).isEqualTo(401);
        assertThat(https("read", "/api/limit", "none").statusCode()).isEqualTo(403);
        assertThat(https("steer", "/api/limit", "none").statusCode()).isEqualTo(200);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void everyPumpGetsItsHoursAndNoSecretLeaks() throws Exception {
        assertThat(pumps.awaitExit()).as(pumps.err()).isZero();
        JsonNode report = Cli.parse(pumps.out());
        assertThat(report.path("completed").asInt())
                .as(pumps.out() + gateway.err())
                .isEqualTo(4);

        assertThat(messages(guestsView))
                .isNotEmpty()
                .allMatch(line -> line.startsWith("poolshift/pump/guest/command "));
        for (String path :
                List.of("/", "/api/pumps", "/api/alerts", "/api/audit", "/q/metrics", "/q/health", "/q/openapi")) {
            HttpResponse<String> page = https("read", path, null);
            assertThat(page.statusCode()).as(path).isEqualTo(200);
            assertThat(page.body()).doesNotContain("sesame");
        }
        assertThat(gateway.stop()).isZero();
        for (Child child : List.of(gateway, pumps, everyTopic)) {
            assertThat(child.out() + child.err()).doesNotContain("sesame", "PRIVATE KEY");
        }
    }
}
