package poolshift.http;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.security.auth.module.UnixSystem;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import poolshift.testing.Child;
import poolshift.testing.Programs;

/** Headless Chromium, through the few W3C WebDriver calls that the page's tests need. Elements go by CSS selector. */
public final class Browser implements AutoCloseable {
    public static final String ENTER = "\uE007";
    public static final String ESCAPE = "\uE00C";
    public static final String TAB = "\uE004";
    public static final String RIGHT = "\uE014";

    private final Child driver;
    private final Client client;
    private String session = "/session";

    /** Its profile and its downloads go into the folder. */
    public Browser(Path folder) {
        List<String> flags = new ArrayList<>(List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1440,1000",
                "--user-data-dir=" + folder.resolve("profile")));
        if (new UnixSystem().getUid() == 0) {
            flags.add("--no-sandbox");
        }
        Map<String, Object> options = Map.of(
                "binary", Programs.find("chromium"),
                "args", flags,
                "prefs", Map.of("download.default_directory", folder.toString()));
        int port = Programs.freeTcpPort();
        driver = Child.start(Programs.find("chromedriver"), "--port=" + port).awaitText("started successfully");
        client = new Client("http://127.0.0.1:" + port);
        Map<String, Object> wanted =
                Map.of("goog:chromeOptions", options, "goog:loggingPrefs", Map.of("browser", "SEVERE"));
        try {
            session += "/"
                    + call("", Map.of("capabilities", Map.of("alwaysMatch", wanted)))
                            .path("sessionId")
                            .asText();
        } catch (RuntimeException | AssertionError e) {
            driver.close();
            throw e;
        }
    }

    public void open(String url) {
        call("/url", Map.of("url", url));
    }

    /** The value of a JavaScript expression; a promise is waited for. */
    public JsonNode evaluate(String expression) {
        return call("/execute/sync", Map.of("script", "return " + expression, "args", List.of()));
    }

    public void awaitTrue(String expression) {
        await(expression)
                .atMost(Duration.ofMinutes(1))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .until(() -> evaluate("Boolean(" + expression + ")").asBoolean());
    }

    /** Waits until an element that can be seen shows the text. */
    public void awaitText(String selector, String text) {
        awaitTrue("[...document.querySelectorAll(%s)].some(e => e.checkVisibility() && e.innerText.includes(%s))"
                .formatted(json(selector), json(text)));
    }

    public List<String> texts(String selector) {
        List<String> texts = new ArrayList<>();
        evaluate("[...document.querySelectorAll(%s)].map(e => e.innerText)".formatted(json(selector)))
                .forEach(text -> texts.add(text.asText()));
        return texts;
    }

    public void click(String selector) {
        call(element(selector) + "/click", Map.of());
    }

    /** Picks the option with that value from a list. */
    public void choose(String selector, String value) {
        JsonNode option = call(
                element(selector) + "/element",
                Map.of("using", "css selector", "value", "[value=" + json(value) + "]"));
        call("/element/" + option.elements().next().asText() + "/click", Map.of());
    }

    /** Focuses a field and types, or for a file field chooses that path. */
    public void type(String selector, String text) {
        call(element(selector) + "/value", Map.of("text", text));
    }

    /** Presses keys, wherever the focus is. */
    public void press(String keys) {
        List<Map<String, String>> strokes = new ArrayList<>();
        for (String key : keys.chars().mapToObj(Character::toString).toList()) {
            strokes.add(Map.of("type", "keyDown", "value", key));
            strokes.add(Map.of("type", "keyUp", "value", key));
        }
        call("/actions", Map.of("actions", List.of(Map.of("type", "key", "id", "keys", "actions", strokes))));
    }

    /** A command of Chromium's DevTools protocol. */
    public void devTools(String command, Map<String, Object> parameters) {
        call("/goog/cdp/execute", Map.of("cmd", command, "params", parameters));
    }

    /** What the console has had since the last call. */
    public List<String> errors() {
        return call("/se/log", Map.of("type", "browser")).findValuesAsText("message");
    }

    private String element(String selector) {
        awaitText(selector, "");
        // WebDriver would leave it under the bar at the top.
        evaluate("document.querySelector(%s).scrollIntoView({block: 'center'})".formatted(json(selector)));
        JsonNode found = call("/element", Map.of("using", "css selector", "value", selector));
        return "/element/" + found.elements().next().asText();
    }

    private JsonNode call(String path, Object body) {
        Client.Answer answer = client.send("POST", session + path, BodyPublishers.ofString(json(body)));
        JsonNode value = answer.json().path("value");
        if (answer.status() != 200) {
            throw new AssertionError(path + " " + body + ": " + value.path("message"));
        }
        return value;
    }

    private static String json(Object value) {
        return Client.JSON.valueToTree(value).toString();
    }

    @Override
    public void close() {
        try (driver) {
            client.send("DELETE", session, BodyPublishers.noBody());
        }
    }
}
