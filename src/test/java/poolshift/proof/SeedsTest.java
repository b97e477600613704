package poolshift.proof;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeedsTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 37, 106, 186})
    void fourDaysOfFaultsBreakNoRule(long seed) {
        Verdict verdict = Proof.run(seed, null);

        assertThat(verdict.breaches()).isEmpty();
        assertThat(verdict.counts().get("incidents")).isPositive();
    }
}
