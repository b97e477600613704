package poolshift.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.http.Browser;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** The shipped flow, in the real Node-RED with its dashboard, as a browser shows it. */
@Tag("interop")
class NodeRedIT {
    @TempDir
    Path home;

    @Test
    void aValueArrivesAndAnOrderGoesOut() throws IOException {
        int port = Programs.freeTcpPort();
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"), Cli.run("fleet", "--pumps", 17).out());
        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = new RunningGateway(home, "--fleet", fleet, "--broker", broker.url()).start();
                NodeProgram nodeRed = startNodeRed(broker, port);
                Browser browser = new Browser(home)) {
            nodeRed.process().awaitText("Connected to broker");
            browser.open("http://127.0.0.1:" + port + "/dashboard/poolshift");
            browser.awaitText(".ps-figures", "of 17");

            browser.type("form input[step=any]", "12.5" + Browser.ENTER);
            browser.awaitText("body", "Done: the fleet is limited to 12.5 kW");
            // The answer leaves before the next snapshot is drawn up.
            await().untilAsserted(
                            () -> assertThat(Cli.parse(gateway.get("/api/fleet").body())
                                            .path("limit_kw")
                                            .asDouble())
                                    .isEqualTo(12.5));
            assertThat(nodeRed.process().out()).doesNotContain("[error]");
        }
    }

    private NodeProgram startNodeRed(Mosquitto broker, int port) throws IOException {
        Path folder = Files.createDirectory(home.resolve("node-red"));
        Files.writeString(
                folder.resolve("flows.json"),
                Files.readString(Path.of("deploy/node-red/flow.json"))
                        .replace("\"1883\"", "\"" + broker.port() + "\""));
        return new NodeProgram(
                List.of("--require", NodeProgram.FOLDER.resolve("loopback-only.js")),
                List.of(NodeProgram.FOLDER.resolve("node_modules/node-red/red.js"), "--no-telemetry"),
                List.of(
                        "--settings",
                        NodeProgram.FOLDER.resolve("node-red-settings.js"),
                        "--userDir",
                        folder,
                        "--port",
                        port));
    }
}
