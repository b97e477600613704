package poolshift.wire;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RateLimitTest {
    private final RateLimit limit = new RateLimit(100, 5);

    @Test
    void aBurstIsFollowedByTheSteadyRate() {
        assertThat(takeAll("a", -5000)).isEqualTo(100);
        assertThat(takeAll("a", -3000)).isEqualTo(10);
    }

    @Test
    void aLongSilenceSavesUpOneBurstAndNoMore() {
        takeAll("a", 0);

        assertThat(takeAll("a", 3_600_000)).isEqualTo(100);
    }

    @Test
    void oneClientCostsAnotherNothing() {
        takeAll("a", 0);

        assertThat(takeAll("b", 0)).isEqualTo(100);
    }

    private int takeAll(String client, long nowMs) {
        int taken = 0;
        while (taken < 1000 && limit.allows(client, nowMs)) {
            taken++;
        }
        return taken;
    }
}
