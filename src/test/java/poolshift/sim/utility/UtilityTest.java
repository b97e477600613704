package poolshift.sim.utility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.fleet.ExampleFleet;
import poolshift.model.Pump;
import poolshift.sim.fault.Scenario;

class UtilityTest {
    private static final Instant MIDNIGHT = Instant.parse("2013-06-21T00:00:00Z");

    @TempDir
    Path folder;

    private final List<String> sent = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private static long at(int hour) {
        return MIDNIGHT.plus(Duration.ofHours(hour)).toEpochMilli();
    }

    private Utility playing(String lines) throws IOException {
        List<Pump> fleet = ExampleFleet.onFeeders(ExampleFleet.of(2, 1), 2);
        Scenario scenario = Scenario.read(Files.writeString(folder.resolve("s.txt"), lines), fleet, ZoneOffset.UTC, 1);
        return new Utility(
                scenario.orders(),
                MIDNIGHT,
                "ps",
                (topic, payload) -> sent.add(topic + " " + payload.replace("\"", "")),
                warnings::add);
    }

    @Test
    void eachOrderIsSentAtItsTimeUnlessItIsOverByThen() throws IOException {
        Utility utility = playing(
                """
                12:00 cancel peak
                02:00 limit 40 at 16:00+1 for 3h return 90s emergency as peak on north/feeder-2
                03:00 target 7.5
                04:00 opt-out for 2h on @2
                01:00 limit 0 for 1h
                """);
        utility.advance(at(4));
        assertThat(sent)
                .containsExactly(
                        "ps/control/event/peak {limit_kw:40.0,start:2013-06-22T16:00:00Z,end:2013-06-22T19:00:00Z,group:north/feeder-2,return_minutes:1.5,emergency:true}",
                        "ps/control/event/line-3 {target_kw:7.5,emergency:false}",
                        "ps/control/pump/pool-002 {mode:opt-out,until:2013-06-21T06:00:00Z}");
        utility.advance(at(12));
        assertThat(sent).hasSize(4).endsWith("ps/control/event/peak cancel");
    }

    @Test
    void aLimitLastsUntilItIsCancelledOrReplacedButNotByARefusedOrder() throws IOException {
        Utility utility =
                playing("01:00 limit 1 as a\n02:00 limit 2 for 9h as a\n03:00 limit 3 for 1h as a\n04:00 cancel a");
        for (int hour = 1; hour <= 4; hour++) {
            utility.advance(at(hour));
            utility.heard("{\"topic\":\"ps/control/event/other\",\"accepted\":false,\"error\":\"not ours\"}");
            utility.heard("{\"topic\":\"ps/control/event/a\",\"accepted\":" + (hour != 3) + ",\"error\":\"too many\"}");
        }
        assertThat(utility.limits())
                .extracting(IssuedLimit::fromMs, IssuedLimit::untilMs, IssuedLimit::refusal)
                .containsExactly(tuple(at(1), at(2), null), tuple(at(2), at(4), null), tuple(at(3), at(4), "too many"));
        assertThat(warnings).containsExactly("the gateway refused line 3 of the scenario: too many");
    }
}
