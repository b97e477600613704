package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.testing.Child;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** The routes of a gateway on loopback with no token. */
class ApiIT {
    private static final int MQTT_PORT = Programs.freeTcpPort();
    private static final String REFUSED = "poolshift_refused_messages_total{via=\"http\"";

    @TempDir
    static Path home;

    private static RunningGateway gateway;
    private static Client api;

    @BeforeAll
    static void startAndPassMidnight() throws IOException {
        gateway = new RunningGateway(home, OddFleet.options(home, MQTT_PORT)).start();
        api = new Client(gateway.awaitReady().url(""));
        await().atMost(Child.PATIENCE)
                .until(() -> api.get("/api/days").json().path("total").asInt() == 1
                        && api.get("/api/flex").json().path("start").asText().startsWith("2024-06-21"));
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @ParameterizedTest
    @CsvSource({"/api/pumps/topic, state/pump/topic", "/api/flex, state/flex", "/api/alerts, state/alerts"})
    void aRouteGivesWhatItsTopicGives(String route, String topic) {
        String subscriber = Programs.find("mosquitto_sub");

        await().atMost(Child.PATIENCE).untilAsserted(() -> {
            String retained =
                    Child.run(subscriber, "-h", "127.0.0.1", "-p", MQTT_PORT, "-C", 1, "-t", "poolshift/" + topic);
            assertThat(api.get(route).json()).isEqualTo(Client.parse(retained));
        });
    }

    @Test
    void pumpsArePagedAndSearched() {
        JsonNode page = api.get("/api/pumps?offset=1&limit=2").json();

        assertThat(page.path("total").asInt()).isEqualTo(4);
        assertThat(page.findValuesAsText("id")).containsExactly("formula", "topic");
        assertThat(ids("/api/pumps?offset=9")).isEmpty();
        assertThat(ids("/api/pumps?q=%C3%89T%C3%89")).containsExactly("plain");
        assertThat(ids("/api/schedule?q=a%2Fb%23")).containsExactly("topic");
        assertThat(api.get("/api/pumps").json().findValuesAsText("name")).isEqualTo(OddFleet.NAMES);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "application/json",
                "application/x-www-form-urlencoded",
                "multipart/form-data",
                "text/plain; charset=none",
                "nonsense"
            })
    void anOrderOfAnyContentTypeShowsInTheNextGet(String type) {
        Client typed = api.with("Content-Type", type, "Accept", "text/html");

        assertThat(typed.put("/api/pumps/plain/mode", "{\"mode\":\"off\",\"minutes\":30}")
                        .status())
                .isEqualTo(200);
        assertThat(ids("/api/pumps?state=held")).containsExactly("plain");
        typed.put("/api/pumps/plain/mode", "auto");
        assertThat(ids("/api/pumps?state=held")).isEmpty();
    }

    @Test
    void aLimitShowsInTheNextGetAndInTheAuditLog() {
        api.put("/api/limit", "{\"kw\":1.5,\"minutes\":60}");

        assertThat(api.get("/api/fleet").json().path("limit_kw").asDouble()).isEqualTo(1.5);
        JsonNode entry = api.get("/api/audit?limit=1").json().at("/orders/0");
        assertThat(entry.path("message").asText()).contains("limited to 1.5 kW");
        assertThat(entry.path("origin").asText()).isEqualTo("/api/limit from 127.0.0.1");
        assertThat(entry.path("time").asText()).startsWith("2024-06-21T00:").endsWith("+05:30");

        api.put("/api/limit", "none");
        assertThat(api.get("/api/fleet").json().path("limit_kw").isNull()).isTrue();
    }

    @Test
    void aForecastBecomesTheTarget() {
        assertThat(api.put("/api/forecast", OddFleet.forecast(3)).status()).isEqualTo(200);

        assertThat(api.get("/api/overview").json().at("/forecast/accepted").asBoolean())
                .isTrue();
        await().atMost(Child.PATIENCE)
                .until(() -> api.get("/api/plan").json().at("/target_kw/48").asDouble() == 3);
    }

    @Test
    void aNamedSourceAddsToThePlainOneUntilItIsDeleted() {
        api.put("/api/forecast", OddFleet.forecast(3));
        assertThat(api.put("/api/forecast/west", OddFleet.forecast(2)).text()).contains("adds to the plain forecast");
        await().atMost(Child.PATIENCE)
                .until(() -> api.get("/api/plan").json().at("/target_kw/48").asDouble() == 5);
        assertThat(api.put("/api/forecast/west", OddFleet.forecast(2).replace("06-21", "06-19"))
                        .text())
                .contains("warning: it lies wholly in the past");
        gateway.process().awaitText("Forecast from the upload for 'west': it lies wholly in the past");

        assertThat(api.send("DELETE", "/api/forecast/west", BodyPublishers.noBody())
                        .status())
                .isEqualTo(200);
        await().atMost(Child.PATIENCE)
                .until(() -> api.get("/api/plan").json().at("/target_kw/48").asDouble() == 3);
    }

    @Test
    void anUploadGetsItsOwnAnswerAmidOtherPeoplesForecasts() {
        List<Object> badForecasts =
                List.of("-t", "poolshift/forecast", "-m", "nonsense", "--repeat", 3000, "--repeat-delay", 0.01);
        try (Child unused =
                Child.start(Programs.find("mosquitto_pub"), "-h", "127.0.0.1", "-p", MQTT_PORT, badForecasts)) {
            await().atMost(Child.PATIENCE)
                    .until(() -> api.get("/api/alerts").text().contains("poolshift/forecast"));
            for (int kw = 4; kw < 9; kw++) {
                Client.Answer answer = api.put("/api/forecast", OddFleet.forecast(kw));

                assertThat(answer.json().path("message").asText())
                        .as(answer.text())
                        .startsWith("the upload covers");
                assertThat(api.get("/api/plan").json().at("/target_kw/48").asDouble())
                        .isEqualTo(kw);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    /api/pumps/nobody/mode | on                         | 404 | there is no pump nobody
                    /api/pumps/plain/mode  | sideways                   | 400 | must be auto, on, off, service or
                    /api/pumps/plain/mode  | {"mode":"on","minutes":-1} | 400 | minutes must be above 0
                    /api/limit             | {"kw":-5}                  | 400 | not -5
                    /api/limit             | ''                         | 400 | neither none nor a limit
                    /api/forecast          | {"kw":                     | 400 | the upload
                    /api/forecast/%23feed  | start,kw                   | 400 | source must be 1 to 64 letters
                    """)
    void aBadOrderIsRefusedAndCountedOnceAndChangesNothing(String path, String body, int status, String reason) {
        double refused = gateway.metric(REFUSED);

        assertProblem(api.put(path, body), status, reason);

        assertThat(ids("/api/pumps?state=held")).isEmpty();
        assertThat(api.get("/api/fleet").json().path("limit_kw").isNull()).isTrue();
        await().atMost(Child.PATIENCE).until(() -> gateway.metric(REFUSED) == refused + 1);
    }

    @ParameterizedTest
    @CsvSource({
        "GET,    /api/pumps/nobody,          404, there is no pump",
        "GET,    /api/nothing,               404, there is no route",
        "GET,    /api/pumps?limit=1001,      400, from 0 to 1000",
        "GET,    /api/pumps?offset=-1,       400, offset must be",
        "GET,    /api/pumps?state=asleep,    400, at-risk",
        "GET,    /api/days/2024-02-30/pumps, 400, is not a date",
        "GET,    /api/days/x/pumps.csv,      400, is not a date",
        "DELETE, /api/forecast/nobody,       404, is not in force",
        "GET,    /api/forecast/west,         405, 'only PUT, DELETE'",
        "GET,    /api/events/nothing,        404, there is no event",
        "DELETE, /api/events/nothing,        404, nothing",
        "PUT,    /api/events/x?previw=true,  400, may only be preview=true",
        "DELETE, /api/events/x?preview=true, 400, has no preview",
        "GET,    /api/events?state=soon,     400, scheduled",
        "GET,    /api/pumps?group=north,     400, there is no group north",
        "POST,   /api/events/x,              405, 'only GET, HEAD, PUT, DELETE'",
        "POST,   /api/limit,                 405, only PUT",
        "DELETE, /api/pumps/plain,           405, only GET"
    })
    void everyErrorIsAProblem(String method, String path, int status, String reason) {
        assertProblem(api.send(method, path, BodyPublishers.noBody()), status, reason);
    }

    @Test
    void anotherSiteCanNeitherSteerNorReadNorFrame() {
        Client foreign = api.with("Origin", "http://other.example");

        assertProblem(foreign.put("/api/limit", "0"), 403, "another site");
        Client.Answer preflight = foreign.send("OPTIONS", "/api/limit", BodyPublishers.noBody());
        assertThat(preflight.status()).isEqualTo(403);
        assertThat(preflight.header("Access-Control-Allow-Origin")).isNull();
        assertThat(api.get("/").header("Content-Security-Policy"))
                .contains("default-src 'self'", "frame-ancestors 'none'");
        String rebound = Child.run(Programs.find("curl"), "-s", "-H", "Host: other.example", gateway.url("/api/fleet"));
        assertThat(Client.parse(rebound).path("status").asInt()).isEqualTo(403);
    }

    @Test
    void anExportKeepsANameFromBeingAFormula() {
        Client.Answer export = api.get("/api/days/2024-06-20/pumps.csv");

        assertThat(export.header("Content-Disposition")).endsWith("\"poolshift-2024-06-20-pumps.csv\"");
        assertThat(export.text().lines())
                .startsWith("date,id,name,hours_done,hours_due,starts,complete")
                .contains(
                        "2024-06-20,formula,'=SUM(A1),0.0,4.0,0,false",
                        "2024-06-20,plain,Piscine d'été,0.0,4.0,0,false");
        assertThat(api.get("/api/days/2024-06-20/intervals.csv").text().lines())
                .hasSize(2)
                .last()
                .asString()
                .startsWith("2024-06-20T23:45:00+05:30,2024-06-21T00:00:00+05:30,");
    }

    /** The document is written by hand, so this keeps it true. */
    @Test
    void openApiDescribesEveryFieldOfEveryAnswer() {
        api.put("/api/limit", "none");
        api.put("/api/events/plain", "{\"start\":\"2024-06-21T16:00\",\"minutes\":60,\"limit_kw\":99}");
        JsonNode document = api.get("/q/openapi?format=json").json();
        int checked = 0;
        for (Map.Entry<String, JsonNode> route : document.path("paths").properties()) {
            JsonNode schema = route.getValue().at("/get/responses/200/content/application~1json/schema");
            if (!schema.isMissingNode()) {
                Client.Answer answer =
                        api.get(route.getKey().replace("{id}", "plain").replace("{date}", "2024-06-20"));
                assertThat(answer.status()).as(route.getKey()).isEqualTo(200);
                assertDescribed(answer.json(), schema, document, route.getKey());
                checked++;
            }
        }
        assertThat(checked).isEqualTo(16);
    }

    private static void assertDescribed(JsonNode value, JsonNode given, JsonNode document, String where) {
        JsonNode chosen = given.has("oneOf") ? given.at(value.isNull() ? "/oneOf/1" : "/oneOf/0") : given;
        JsonNode schema =
                chosen.has("$ref") ? document.at(chosen.path("$ref").asText().substring(1)) : chosen;
        String type = value.isTextual() ? "STRING" : value.getNodeType().name();
        assertThat(schema.path("type").toString().replace("integer", "number"))
                .as(where)
                .containsIgnoringCase(type);
        if (value.isArray()) {
            value.forEach(item -> assertDescribed(item, schema.path("items"), document, where));
        }
        value.properties()
                .forEach(field -> assertDescribed(
                        field.getValue(),
                        schema.path("properties").path(field.getKey()),
                        document,
                        where + " " + field.getKey()));
    }

    private static List<String> ids(String path) {
        return api.get(path).json().path("pumps").findValuesAsText("id");
    }

    static void assertProblem(Client.Answer answer, int status, String reason) {
        assertThat(answer.status()).as(answer.text()).isEqualTo(status);
        assertThat(answer.header("Content-Type")).startsWith("application/problem+json");
        assertThat(answer.json().path("status").asInt()).isEqualTo(status);
        assertThat(answer.json().path("detail").asText()).contains(reason);
    }
}
