package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.mute;
import static poolshift.control.Scenes.planned;
import static poolshift.control.Scenes.says;
import static poolshift.control.Scenes.sentSince;
import static poolshift.control.Scenes.seq;
import static poolshift.control.Scenes.switches;

import java.time.Duration;
import java.time.LocalTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.Pump;
import poolshift.model.Window;

/** Who gets the room under a limit, and how soon. All pumps draw 1 kW; the offset of "b" is 25.5 s, of "c" 8.3 s. */
class RoomUnderLimitTest {
    private static Rig bothPlanned(String clock) {
        return planned("09:50", "a 10:00-14:00, b 10:00-14:00", pump("a", 4, 8, 22), pump("b", 4, 8, 18))
                .until(clock);
    }

    /** The turn of "c" has come, but "a" has not yet confirmed the stop at its close. */
    private static Rig handingOver() {
        Rig rig = planned("09:50", "a 10:00-11:00, c 11:00-12:00", pump("a", 1, 10, 11), pump("c", 1, 8, 18));
        return mute(rig.limit(1, 600).until("10:59")).until("11:00:10");
    }

    @Test
    void aStartWaitsForTheConfirmationOfAStopAndNoLonger() {
        Rig rig = handingOver();
        assertThat(rig.view("c").reason()).isEqualTo(Reason.LIMIT);

        says(rig, false, seq(rig), Cause.COMMAND).pump("c").assertSwitchedAt(rig.today("11:00:10"), 100);
    }

    @Test
    void aPumpThatIsDeletedWhileItWaitsIsNotStarted() {
        Rig rig = handingOver().reload(pump("a", 1, 10, 11));

        assertThat(says(rig, false, seq(rig), Cause.COMMAND)
                        .until("11:05")
                        .pump("c")
                        .runs())
                .isEmpty();
    }

    @Test
    void aPersonsStartShedsAnotherPumpAtOnceAndTheirStopLetsItBackInItsTurn() {
        Rig rig = planned("09:50", "b 10:00-14:00", pump("a", 1, 20, 22), pump("b", 4, 8, 18))
                .limit(1, 600);
        rig.until("11:05").pump("a").switchByHand(true);
        assertThat(rig.pump("b").on).isFalse();

        rig.until("11:35").pump("a").switchByHand(false);
        rig.until("11:37").pump("b").assertSwitchedAt(rig.today("11:35:26"), SECOND);
    }

    @ParameterizedTest
    @CsvSource({"11:05, false", "09:55, true"})
    void aPumpInItsControllersServiceModeUsesRoomOnlyIfItRuns(String clock, boolean roomForB) {
        Rig rig = bothPlanned(clock)
                .send(new Input.HeldByDevice("a", DeviceHold.SERVICE_MODE))
                .limit(1, 600);

        assertThat(rig.until("11:10").pump("b").on).isEqualTo(roomForB);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPumpThatIsOrderedOffGivesUpItsRoomOnlyIfItObeys(boolean obeys) {
        Rig rig = bothPlanned("11:05");
        rig.pump("a").obeys = obeys;

        assertThat(rig.order("a", Mode.OFF).pass(MINUTE).limit(1, 60).pump("b").on)
                .isEqualTo(obeys);
    }

    @Test
    void aPumpThatDoesNotAnswerIsStillToldToStop() {
        Rig rig = mute(day("11:05")).until("11:20").limit(0, 60);

        assertThat(sentSince(rig, rig.today("11:20"))).containsExactly("off");
    }

    @Test
    void anUnconfirmedStopForALimitIsRenewedEvenDuringTheRest() {
        Rig rig = mute(planned("09:50", "a 10:00-14:00", pump("a", 4, 10, 14)).until("11:05"))
                .limit(0, 60);

        assertThat(sentSince(rig.until("11:16"), rig.today("11:10"))).containsExactly("off");
        assertThat(says(rig, false, seq(rig), Cause.COMMAND).view("a").reason()).isEqualTo(Reason.MOTOR);
    }

    @Test
    void aPumpThatComesBackGetsItsRoomWithinTheInterval() {
        Rig rig = planned("09:50", "a 10:00-14:00", pump("a", 4, 10, 14)).until("09:55");
        rig.pump("a").disconnect();
        rig.limit(1, 600).until("10:05").pump("a").reconnect();

        assertThat(switches(rig.until("10:10"), "a")).isEqualTo("10:05-10:10");
    }

    @Test
    void aPumpThatWasShedEarlierStartsItsNextRunOnTime() {
        Rig rig =
                planned("09:50", "b 10:00-11:00, a 10:15-10:45 11:30-12:30", pump("a", 1, 8, 18), pump("b", 1, 8, 18));

        rig.limit(1, 600).until("11:35").pump("a").assertSwitchedAt(rig.today("11:30:43"), SECOND);
    }

    @ParameterizedTest
    @CsvSource({
        // Both run: the one with less time to spare stays.
        "3, 18, 10:00, 4, 18, b",
        "4, 18, 10:00, 3, 18, a",
        // Only "a" runs, and stays unless "b" alone cannot make the time up.
        "3, 18, 11:15, 4, 18, a",
        "5, 15, 11:15, 3, 14, a",
        "3, 18, 11:15, 3, 14, b"
    })
    void theRoomGoesByNeedThenToWhoRunsThenByTimeToSpare(
            int hoursA, int closeA, LocalTime startB, int hoursB, int closeB, String runs) {
        Pump b = Pump.of("b", 1000, Duration.ofHours(hoursB), new Window(startB.toSecondOfDay() / 60, 60 * closeB));
        Rig rig = planned("09:50", "a 10:00-15:00, b 10:00-15:00", pump("a", hoursA, 10, closeA), b);

        assertThat(rig.until("11:05").limit(1, 600).until("11:20").pumps())
                .filteredOn(pump -> pump.on)
                .extracting(pump -> pump.id)
                .containsExactly(runs);
    }

    @Test
    void aPumpIsShedAsSoonAsItsOrderEnds() {
        Rig rig = day("11:05").order("a", Mode.ON, 3).limit(0, 60);

        rig.until("11:20").pump("a").assertSwitchedAt(rig.today("11:08"), SECOND);
    }
}
