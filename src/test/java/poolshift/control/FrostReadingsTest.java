package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.nextChange;
import static poolshift.control.api.SavedState.NEVER;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.Alert;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.control.pump.Frost;

/** Which readings of the air are believed, and when. Pumps take a new turn only if a reading changes the verdict. */
class FrostReadingsTest {
    private static Frost after(double celsius) {
        Frost frost = new Frost(2, new SavedState.OfFleet(0, NEVER, false, 0, NEVER, NEVER));
        frost.measure(celsius, 0);
        return frost;
    }

    @ParameterizedTest
    @CsvSource({
        "6, 0, 2, true, true",
        "6.5, 0, 2, false, false",
        "21, 60, 2, true, true",
        "21.5, 60, 2, false, false",
        "6, 0, 2.5, true, false",
        "2, 0, 2.5, true, false",
        "2, 0, 3, true, true"
    })
    void aReadingMayDifferByFourDegreesAndFifteenAnHour(
            double first, int minutes, double next, boolean believed, boolean changes) {
        Frost frost = after(first);

        assertThat(frost.measure(next, minutes * MINUTE)).isEqualTo(changes);
        assertThat(frost.celsius()).isEqualTo(believed ? next : first);
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 1000, 1, true", "0, 1, 999, 10, false", "20, 21, 1000, 21, false", "20, 0, 1000, 10, false"})
    void aJumpIsConfirmedOnlyByALaterOneTheSameWay(
            double jump, double next, long afterMs, double believed, boolean changes) {
        Frost frost = after(10);
        frost.measure(jump, 0);

        assertThat(frost.measure(next, afterMs)).isEqualTo(changes);
        assertThat(frost.celsius()).isEqualTo(believed);
    }

    @Test
    void aJumpWaitsItsFiveMinutesWhateverTheClockDoes() {
        Rig rig = day("09:05").temperature(10).temperature(-5);
        assertThat(rig.alert(Alert.Kind.TEMPERATURE)).contains("from 10 to -5", "09:10");

        assertThat(rig.jumpClock(-HOUR).until("09:10").snapshot().fleet().frost())
                .isFalse();
        assertThat(rig.pass(2 * SECOND).snapshot().fleet().frost()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"-1, Pumps run against frost", "8, A frost would go unnoticed"})
    void aReadingGoesStaleAfterNinetyMinutesAndTheAlertSaysWhatFollows(double celsius, String outcome) {
        Rig rig = day("09:05").temperature(celsius).until("10:05").restart();

        assertThat(rig.until("10:34:59").snapshot().fleet().temperatureC()).isEqualTo(celsius);
        assertThat(rig.until("10:35").snapshot().fleet().temperatureC()).isNull();
        assertThat(rig.alert(Alert.Kind.TEMPERATURE)).contains("since 09:05", outcome);
    }

    @Test
    void aFrostStartsAPumpInItsTurnAndOnlyThatOnIsMarkedAsAgainstFrost() {
        Rig rig = day("09:05").temperature(-1);
        assertThat(nextChange(rig)).isEqualTo("09:05:42");
        assertThat(rig.until("09:05:42").pump("a").on).isFalse();

        assertThat(rig.until("09:05:43").lastCommand("a").frost()).isTrue();
        assertThat(rig.order("a", Mode.ON).lastCommand("a").frost()).isFalse();
    }
}
