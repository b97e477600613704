package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.pump;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;

class ThermometerTest {
    private final Rig rig = Rig.at("01:00", pump("a", 4, 8, 18));

    private boolean frost() {
        return rig.snapshot().fleet().frost();
    }

    @Test
    void oneColdReadingAmongWarmOnesStartsNothing() {
        rig.temperature(25).pass(MINUTE).temperature(-16.7).pass(MINUTE);
        assertThat(rig.pump("a").on).isFalse();
        assertThat(rig.alert(Alert.Kind.TEMPERATURE)).contains("from 25 to -16.7");
        assertThat(rig.temperature(25).pass(HOUR).pump("a").runs()).isEmpty();
        assertThat(rig.alerts()).doesNotContain("temperature");
    }

    @ParameterizedTest
    @CsvSource({"1, false", "20, false", "1, true"})
    void oneWarmReadingDoesNotEndAFrost(int everyMinutes, boolean restart) {
        rig.temperature(-5).pass(everyMinutes * MINUTE);
        (restart ? rig.restart() : rig).temperature(25).pass(everyMinutes * MINUTE);
        assertThat(frost()).isTrue();
        assertThat(rig.temperature(-5).pass(HOUR).pump("a").runs()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"25, -5", "-5, 25"})
    void aJumpIsBelievedAtItsSecondReadingButNotAtItsEcho(double fromC, double toC) {
        rig.temperature(fromC).pass(MINUTE).send(new Input.Temperature(toC), new Input.Temperature(toC));
        assertThat(frost()).isEqualTo(fromC < 0);
        rig.pass(MINUTE).temperature(toC);
        assertThat(frost()).isEqualTo(toC < 0);
    }

    @ParameterizedTest
    @CsvSource({"25, -5", "-5, 25"})
    void aJumpThatNothingContradictsIsBelievedAfterFiveMinutes(double fromC, double toC) {
        rig.temperature(fromC).pass(MINUTE).temperature(toC).pass(4 * MINUTE);
        assertThat(rig.pump("a").on).isEqualTo(fromC < 0);
        assertThat(rig.pass(2 * MINUTE).pump("a").on).isEqualTo(toC < 0);
    }

    @ParameterizedTest
    @CsvSource({"3, 1, 1", "9, -1, 37", "-1, 9, 37"})
    void anOrdinaryChangeActsAtOnce(double fromC, double toC, int minutes) {
        rig.temperature(fromC);
        assertThat(frost()).isEqualTo(fromC < 2);
        rig.pass(minutes * MINUTE).temperature(toC);
        assertThat(frost()).isEqualTo(toC < 2);
    }

    @Test
    void aThermometerThatDiesOnAMildDayIsMissedForAWeek() {
        assertThat(rig.pass(3 * HOUR).temperature(14).pass(89 * MINUTE).alerts())
                .doesNotContain("temperature");
        assertThat(rig.pass(2 * MINUTE).alert(Alert.Kind.TEMPERATURE)).contains("04:00", "14 °C");
        assertThat(rig.restart().pass(6 * 24 * HOUR).alerts()).contains("temperature");
        assertThat(rig.pass(24 * HOUR).restart().alerts()).doesNotContain("temperature");
    }

    @Test
    void aThermometerThatDiesInAFrostIsNeverWrittenOff() {
        assertThat(rig.temperature(-1).pass(8 * 24 * HOUR).alerts()).contains("temperature");
        assertThat(frost()).isTrue();
    }
}
