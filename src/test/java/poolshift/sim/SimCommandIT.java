package poolshift.sim;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;

class SimCommandIT {
    @AutoClose
    private final Mosquitto broker = new Mosquitto();

    @TempDir
    Path folder;

    private Path fleet;

    @BeforeEach
    void writeFleet() throws IOException {
        fleet = Files.writeString(folder.resolve("fleet.csv"), "id,power_kw,hours\na,1,1\nb,1,1\n");
    }

    private Child sim(Object... more) {
        broker.start();
        return Child.poolshift("sim", "--fleet", fleet, "--broker", broker.url(), "--zone", "UTC", List.of(more))
                .awaitText("All pumps are connected");
    }

    @Test
    void learnsTheTimeKeepsItsRecordAndReportsOnSigterm() {
        Path record = folder.resolve("record.csv");
        try (Child sim = sim("--only", "a", "--speed", 60, "--record", record, "--json")) {
            broker.publish(
                    "poolshift/pump/a/command",
                    "{\"on\":true,\"seq\":1,\"lease_s\":1,\"issued\":\"2013-06-21T10:00:00+02:00\"}");
            Bench.patiently().until(() -> Files.readString(record).contains(",a,false,lease,1,"));
            assertThat(sim.stop()).isZero();

            JsonNode pumps = Cli.parse(sim.out()).path("pumps");
            assertThat(pumps).hasSize(1);
            assertThat(pumps.at("/0/runs/0/from").asText()).startsWith("2013-06-21T08:0");
            assertThat(pumps.at("/0/shortest_run_minutes").asDouble()).isEqualTo(1);
        }
    }

    @Test
    void startsItsClockWithTheGatewayAndStopsWhenTold() {
        try (Child sim = sim("--speed", 3600, "--sim-clock", "2013-06-21T00:00", "--until", "2013-06-21T00:30")) {
            broker.publishRetained("poolshift/state/online", "online");
            assertThat(sim.awaitExit()).isZero();
            assertThat(sim.out()).contains("From 2013-06-21 00:00", "0 of 2 pumps got their hours", "SHORT");
        }
    }

    @Test
    void theBrokerSpeaksForAPumpThatIsKilled() {
        try (Child sim = sim()) {
            assertThat(broker.read("poolshift/pump/b/online")).isEqualTo("true");
            sim.kill();
            Bench.patiently().until(() -> broker.read("poolshift/pump/b/online").equals("false"));
        }
    }

    @Test
    void refusesBadOptionsBeforeItConnects() {
        String[][] cases = {
            {"--only", "a,c", "has no such pump: c"},
            {"--speed", "0", "--speed must be"},
            {"--until", "noon", "--until: 'noon' is not a time"},
            {"--coap", "coaps://127.0.0.1:9", "--coap-keys go together"},
            {"--scenario", "absent.txt", "absent.txt: no such file"}
        };
        for (String[] each : cases) {
            Cli result = Cli.run("sim", "--fleet", fleet, "--broker", broker.url(), each[0], each[1]);
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).contains(each[2]);
        }
    }
}
