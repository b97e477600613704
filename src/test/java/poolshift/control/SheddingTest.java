package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;

/** Who gives way to a limit. All pumps draw 1 kW. */
class SheddingTest {
    private static List<Boolean> running(Rig rig) {
        return rig.pumps().stream().map(pump -> pump.on).toList();
    }

    @Test
    void aPumpThatCanMakeTheTimeUpGivesWayToOneThatCannot() {
        Rig rig = Rig.at("06:00", pump("a", 4, 8, 22), pump("b", 4, 10, 14))
                .sun(10, 14, 2)
                .until("11:05");

        assertThat(running(rig.limit(1, 60))).containsExactly(false, true);
        assertThat(rig.alerts()).isEmpty();
        rig.until("23:00").pumps().forEach(pump -> assertThat(pump.hours()).isCloseTo(4, within(0.03)));
    }

    @Test
    void aPumpInItsShortestRunComesBeforeEvenThat() {
        Rig rig = Rig.at("06:00", pump("b", 4, 10, 14), pump("a", 3, 11, 22))
                .sun(10, 14, 2)
                .until("11:05");

        assertThat(running(rig.limit(1, 60))).containsExactly(false, true);
    }

    @Test
    void aPumpThatIsOrderedOnTakesItsRoomAtOnceAndGivesItBack() {
        Rig rig = Rig.at("06:00", pump("a", 4, 10, 14), pump("b", 1, 20, 22))
                .until("11:05")
                .limit(1, 120);

        assertThat(running(rig.order("b", Mode.ON, 20).pass(2 * SECOND))).containsExactly(false, true);
        assertThat(running(rig.until("11:27"))).containsExactly(true, false);
    }

    @Test
    void aStartWaitsForRoomAndTakesItAsSoonAsAnotherStops() {
        Rig rig = Rig.at("06:00", pump("a", 1, 10, 11), pump("b", 1, 10, 12))
                .until("09:00")
                .limit(1, 600);
        while (rig.nowMs() < rig.today("12:05")) {
            assertThat(rig.pass(10 * SECOND).running()).isLessThanOrEqualTo(1);
        }

        rig.pumps().forEach(pump -> assertThat(pump.hours()).isCloseTo(1, within(0.03)));
    }

    @Test
    void onlyThePoolsThatALimitWillStarveAreNamedAndLiftingItClearsThem() {
        Rig rig = Rig.at("06:00", pump("a", 4, 10, 14), pump("b", 4, 10, 22), pump("c", 2, 15, 17))
                .until("09:00");

        assertThat(rig.limit(0, 240).alerts()).contains("at-risk a").doesNotContain("at-risk b", "at-risk c");
        assertThat(rig.alert(Alert.Kind.AT_RISK)).contains("under the fleet's limit");
        assertThat(rig.limit(1, 600).alerts()).noneMatch(alert -> alert.startsWith("at-risk"));
        assertThat(rig.limit(0, 600).alerts()).contains("at-risk a", "at-risk b", "at-risk c");
        assertThat(rig.send(new Input.LiftLimit("test")).alerts()).noneMatch(alert -> alert.startsWith("at-risk"));
    }

    @Test
    void whereTwoNeedTheSameHoursUnderRoomForOneBothAreNamed() {
        Rig rig = Rig.at("06:00", pump("a", 3, 10, 14), pump("b", 3, 10, 14)).until("09:00");

        assertThat(rig.limit(1, 600).alerts()).contains("at-risk a", "at-risk b");
    }

    @Test
    void pumpsComeBackOneByOneWhenALimitEndsAlsoAfterARestartAndAJumpOfTheClock() {
        Rig rig = Rig.at("06:00", pumps(10, 4, 10, 14))
                .until("11:00")
                .limit(0, 60)
                .until("11:20");
        rig.restart().jumpClock(-10 * MINUTE);

        assertThat(rig.until("11:59").running()).isZero();
        rig.until("12:02").assertStaggeredFrom("12:00");
    }
}
