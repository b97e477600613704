package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.failedStarts;
import static poolshift.control.Scenes.mute;
import static poolshift.control.Scenes.says;
import static poolshift.control.Scenes.sentSince;
import static poolshift.control.Scenes.seq;
import static poolshift.control.Scenes.untilSent;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.DeviceHold;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.model.DeviceKind;

/** What counts as a start, and as a failed one, when a pump's word is missing or late. */
class DoubtfulStartsTest {
    /** Its ON left at 10:00:42.7. */
    private static Rig unanswered(DeviceKind kind) {
        return untilSent(mute(day(kind, "09:59")), true);
    }

    private static Rig unanswered() {
        return unanswered(DeviceKind.MQTT);
    }

    @ParameterizedTest
    @CsvSource({"true, COMMAND, 10:02:45", "false, COMMAND, 10:05", "true, FALLBACK, 10:05"})
    void aLateAnswerWithASeqDatesTheStartAMinuteAfterTheLastRetry(boolean withSeq, Cause cause, String start) {
        Rig rig = unanswered().until("10:05");
        says(rig, true, withSeq ? seq(rig) : null, cause);

        assertThat(rig.view("a").ranEdgesMs().get(0)).isCloseTo(rig.today(start), within(SECOND));
    }

    @ParameterizedTest
    @CsvSource({"10:01:05, 1, 'On until'", "10:05, 0, About to start"})
    void aStartThatAPumpHasNotSeenIsTakenBackOnceNoCopyCanBeOnItsWay(String clock, int starts, String explanation) {
        Rig rig = unanswered().until(clock);
        PumpView view = says(rig, false, seq(rig) - 1, Cause.UNKNOWN).view("a");

        assertThat(view.starts()).isEqualTo(starts);
        assertThat(view.explanation()).startsWith(explanation);
    }

    @ParameterizedTest
    @CsvSource({"10:05, 1, false", "10:06, 0, true"})
    void anOldSeqClearsAPumpThatReconnectedOnlyFiveMinutesAfterItsStart(String clock, int failed, boolean triedAgain) {
        Rig rig = unanswered().send(new Input.Presence("a", true)).until(clock);
        says(rig, false, seq(rig) - 1, Cause.UNKNOWN);

        assertThat(failedStarts(rig)).isEqualTo(failed);
        assertThat(sentSince(rig, rig.today(clock)).contains("on")).isEqualTo(triedAgain);
    }

    @Test
    void aStartThatEndsInABootStandsAndNothingIsSentDuringItsRest() {
        Rig rig = unanswered();
        long bootMs = rig.nowMs();
        says(rig, false, 0L, Cause.BOOT).until("10:15:42.900");

        assertThat(sentSince(rig, bootMs)).isEmpty();
        assertThat(rig.alerts()).doesNotContain("offline a");
        assertThat(says(rig, true, 0L, Cause.LOCAL).view("a").starts()).isEqualTo(2);
    }

    @Test
    void anotherOnForAPumpThatDroppedOffIsASecondStartAndTheFirstHasFailed() {
        Rig rig = unanswered().send(new Input.Presence("a", true));

        assertThat(rig.until("10:16:30").view("a").starts()).isEqualTo(1);
        assertThat(rig.until("10:20").view("a").starts()).isEqualTo(2);
        assertThat(failedStarts(rig)).isEqualTo(1);
    }

    @Test
    void aPumpThatReconnectsJustAfterItsStartAndStillRunsHasNotFailed() {
        Rig rig = day("10:01");
        rig.pump("a").reconnect();

        assertThat(rig.until("10:35").view("a").starts()).isEqualTo(1);
        assertThat(failedStarts(rig)).isZero();
    }

    @ParameterizedTest
    @CsvSource({"true, 0", "false, 1"})
    void aStopFailsAStartInDoubtAndClearsTheCountOnlyAfterAConfirmedOne(boolean confirmed, int failed) {
        Rig rig = unanswered().send(new Input.Presence("a", true)).order("a", Mode.OFF);
        assertThat(failedStarts(rig)).isEqualTo(1);
        rig.pump("a").reachable = confirmed;

        assertThat(failedStarts(rig.order("a", Mode.ON).order("a", Mode.OFF))).isEqualTo(failed);
    }

    @ParameterizedTest
    @CsvSource({
        "10:02, UNKNOWN, 0, MOTOR, 1",
        "10:10, UNKNOWN, 0, MOTOR, 0",
        "10:02, UNKNOWN, 2, LOCAL, 0",
        "10:02, LOCAL, 0, LOCAL, 0"
    })
    void aStopThatAReconnectFollowsAtOnceWasAResetUnlessItNamedAPerson(
            String clock, Cause cause, int seconds, Reason reason, int failed) {
        Rig rig = says(mute(day(clock)), false, null, cause).pass(seconds * SECOND);

        assertThat(rig.send(new Input.Presence("a", true)).view("a").reason()).isEqualTo(reason);
        assertThat(failedStarts(rig)).isEqualTo(failed);
    }

    @ParameterizedTest
    @CsvSource({"UNKNOWN, 0", "BOOT, 1"})
    void aRunThatTheSpaCutsShortHasNotFailed(Cause cause, int failed) {
        Rig rig = day(DeviceKind.NJSPC, "10:02").send(new Input.HeldByDevice("a", DeviceHold.SPA));

        assertThat(failedStarts(says(rig, false, null, cause))).isEqualTo(failed);
    }

    @Test
    void aStartThatThePoolControllerOverrulesStillCounts() {
        Rig rig = unanswered(DeviceKind.NJSPC).send(new Input.HeldByDevice("a", DeviceHold.SERVICE_MODE));

        assertThat(says(rig.until("10:10"), true, null, Cause.UNKNOWN).view("a").starts())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"AUTO, false", "SERVICE, true"})
    void onlyInServiceIsAPersonWhoKeepsSwitchingOnAFaultWhichAutoClears(Mode mode, boolean alert) {
        Rig rig = day("09:05").order("a", mode);
        for (int i = 0; i < 4; i++) {
            rig.pump("a").switchByHand(false);
            rig.pump("a").switchByHand(true);
        }

        assertThat(rig.alerts().contains("not-obeying a")).isEqualTo(alert);
        assertThat(rig.order("a", Mode.AUTO).alerts()).doesNotContain("not-obeying a");
    }

    @ParameterizedTest
    @CsvSource({"11:05, ON, 2, 1", "11:05, ON, 0, 2", "09:05, OFF, 2, 0", "09:05, OFF, 0, 1"})
    void ofTwoOrdersThatCancelOutTheStartCountsOnlyIfThePumpSawThem(String clock, Mode last, int missed, int starts) {
        Rig rig = mute(day(clock))
                .order("a", last == Mode.ON ? Mode.OFF : Mode.ON)
                .order("a", last);

        assertThat(says(rig, last == Mode.ON, seq(rig) - missed, Cause.COMMAND)
                        .view("a")
                        .starts())
                .isEqualTo(starts);
    }
}
