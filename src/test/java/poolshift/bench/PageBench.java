package poolshift.bench;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import poolshift.gateway.Scratch;
import poolshift.http.Browser;
import poolshift.testing.Child;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** How soon the page is usable with 10,000 simulated pumps at midday, beside the same page with 100. */
public final class PageBench {
    private static final int VISITS = 5;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Runs before the page's own scripts. Usable is the first frame after the verdict, charts and list are there. */
    private static final String STOPWATCH =
            """
            window.paintedWhen = (test) => new Promise((done) => {
              const look = () => requestAnimationFrame(test() ? () => done(performance.now()) : look);
              look();
            });
            window.usable = paintedWhen(() => document.querySelector('#pumps tr')
              && document.querySelectorAll('#today-view .uplot canvas').length === 2
              && document.querySelector('#verdict-title').textContent);
            """;

    private static final String SEARCH =
            """
            (async () => {
              const [field, startMs] = [document.getElementById('search'), performance.now()];
              field.value = '%s';
              field.dispatchEvent(new Event('input'));
              return await paintedWhen(() => document.querySelectorAll('#pumps tr').length === 1) - startMs;
            })()""";

    private static final String KILOBYTES =
            "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1024";

    private record Timing(double firstMs, double usableMs, double searchMs, double kilobytes) {}

    private PageBench() {}

    public static void main(String[] args) throws IOException {
        System.out.println("| Pumps | Usable at the gateway's first visit, ms | Usable, median of 5, ms "
                + "| Times 100 pumps | Search, ms | Loaded, KB |");
        System.out.println("|--:|--:|--:|--:|--:|--:|");
        Timing peer = measure(100);
        print(100, peer, peer);
        print(10_000, measure(10_000), peer);
    }

    private static void print(int pumps, Timing timing, Timing peer) {
        System.out.printf(
                "| %,d | %.0f | %.0f | %.2f | %.0f | %.0f |%n",
                pumps,
                timing.firstMs(),
                timing.usableMs(),
                timing.usableMs() / peer.usableMs(),
                timing.searchMs(),
                timing.kilobytes());
    }

    private static Timing measure(int pumps) throws IOException {
        int mqttPort = Programs.freeTcpPort();
        try (Scratch home = Scratch.create();
                Browser browser = new Browser(home.path());
                RunningGateway gateway = new RunningGateway(home.path(), "--mqtt-port", mqttPort)) {
            Path fleet = Files.writeString(
                    home.path().resolve("fleet.csv"), Child.run("./poolshift", "fleet", "--pumps", pumps));
            gateway.start("--fleet", fleet, "--zone", "UTC", "--sim-clock", "2024-06-21T11:00:00Z", "--stagger", 0)
                    .awaitReady();
            try (Child simulator = Child.poolshift(
                    "sim", "--fleet", fleet, "--broker", "tcp://127.0.0.1:" + mqttPort, "--coap", gateway.coapUrl())) {
                await().atMost(Duration.ofMinutes(5))
                        .pollInterval(Duration.ofSeconds(1))
                        .failFast(() -> !simulator.isAlive())
                        .until(() ->
                                get(gateway, "/api/fleet").path("pumps_online").asInt() == pumps);
                String last = get(gateway, "/api/pumps?offset=" + (pumps - 1))
                        .at("/pumps/0/id")
                        .asText();
                return visit(browser, gateway.url("/"), last);
            }
        }
    }

    /** Every visit is with an empty cache. */
    private static Timing visit(Browser browser, String url, String pumpId) {
        browser.devTools("Page.addScriptToEvaluateOnNewDocument", Map.of("source", STOPWATCH));
        double[] usableMs = new double[VISITS];
        double[] searchMs = new double[VISITS];
        double kilobytes = 0;
        for (int i = 0; i < VISITS; i++) {
            browser.open("about:blank");
            browser.devTools("Network.clearBrowserCache", Map.of());
            browser.open(url);
            usableMs[i] = browser.evaluate("usable").asDouble();
            kilobytes = browser.evaluate(KILOBYTES).asDouble();
            searchMs[i] = browser.evaluate(SEARCH.formatted(pumpId)).asDouble();
        }
        return new Timing(usableMs[0], median(usableMs), median(searchMs), kilobytes);
    }

    private static double median(double[] values) {
        return Arrays.stream(values).sorted().toArray()[values.length / 2];
    }

    private static JsonNode get(RunningGateway gateway, String path) throws IOException {
        return JSON.readTree(gateway.get(path).body());
    }
}
