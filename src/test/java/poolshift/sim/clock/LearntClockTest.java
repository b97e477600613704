package poolshift.sim.clock;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.sim.Bench.MIDNIGHT;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** At speed 60, a real second is a simulated minute. */
class LearntClockTest {
    private final List<String> warnings = new ArrayList<>();
    private long realSeconds;

    private SimClock clock(Instant simClock) {
        return new LearntClock(60, simClock, Instant.EPOCH, () -> realSeconds * 1_000_000_000, warnings::add);
    }

    private static Instant minute(int minute) {
        return MIDNIGHT.plusSeconds(60L * minute);
    }

    private static Instant now(SimClock clock) {
        return Instant.ofEpochMilli(clock.toEpochMs(clock.nowMs()));
    }

    @Test
    void startsWhenTheGatewayFirstComesOnlineAndOutlastsItsRestart() {
        SimClock clock = clock(MIDNIGHT);
        realSeconds = 7;
        assertThat(clock.knownSinceMs()).isEmpty();
        clock.heardOnline(false);
        realSeconds = 17;
        clock.heardOnline(false);
        clock.heardTime(minute(500));
        assertThat(now(clock)).isEqualTo(minute(10));
    }

    @Test
    void aRetainedOnlineSaysNothingOfTheTime() {
        SimClock clock = clock(MIDNIGHT);
        clock.heardOnline(true);
        clock.heardOnline(false);
        assertThat(clock.knownSinceMs()).isEmpty();
    }

    @Test
    void thePromptestStampCorrectsThePastToo() {
        SimClock clock = clock(null);
        long firstMs = clock.nowMs();
        clock.heardTime(minute(0));
        realSeconds = 10;
        clock.heardTime(minute(11));
        clock.heardTime(minute(3));
        assertThat(clock.toEpochMs(firstMs)).isEqualTo(minute(1).toEpochMilli());
    }

    @Test
    void followsARestartedGatewayBackAndLeavesThePastAlone() {
        SimClock clock = clock(null);
        long firstMs = clock.nowMs();
        clock.heardTime(minute(0));
        realSeconds = 100;
        clock.heardOnline(false);
        clock.heardTime(minute(90));
        assertThat(now(clock)).isEqualTo(minute(90));
        assertThat(clock.toEpochMs(firstMs)).isEqualTo(MIDNIGHT.toEpochMilli());
    }

    @Test
    void warnsOfAGatewayAtAnotherSpeed() {
        SimClock clock = clock(null);
        for (realSeconds = 0; realSeconds < 9; realSeconds++) {
            clock.heardTime(minute((int) realSeconds * 10));
        }
        assertThat(warnings).singleElement().asString().contains("--speed");
    }
}
