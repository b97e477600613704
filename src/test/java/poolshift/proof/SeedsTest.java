package poolshift.proof;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeedsTest {
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void fourDaysOfFaultsBreakNoRule(long seed) {
        assertSound(seed);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(longs = {37, 106, 186, 1010, 1053, 1214, 1246, 1479, 1502, 1678, 1968, 2084, 2103, 2269})
    void norDoSeedsThatAreHardToPass(long seed) {
        assertSound(seed);
    }

    @Tag("slow")
    @ParameterizedTest(name = "{1}")
    @CsvSource({
        "10001, a motor rests after a fallback run whose end was not heard",
        "10029, a pump that draws too much does not put its neighbour at risk",
        "10153, what a motor draws is remembered across a restart",
        "10256, a last run that has queued for room is still made",
        "10318, a pump out of reach is not stopped by a limit that has room",
        "10456, a turn to come back leaves time for the shortest run",
        "10469, the scatter of meters does not decide who fits under a limit",
        "10518, a lease that was cut for a limit is renewed once that has room"
    })
    void norDoTheseWithEvents(long seed, String unusedStory) {
        assertThat(Proof.run(seed, null).breaches()).isEmpty();
    }

    private static void assertSound(long seed) {
        Verdict verdict = Proof.run(seed, null);

        assertThat(verdict.breaches()).isEmpty();
        assertThat(verdict.counts().get("incidents")).isPositive();
    }
}
