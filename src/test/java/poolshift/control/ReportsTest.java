package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** What the controller makes of reports that are late, cross a command, or end a gap. The test speaks for the pump. */
class ReportsTest {
    /** It is planned to run from 10:00 to 14:00. From this time on it neither hears nor answers. */
    private static Rig muteFrom(String clock) {
        Rig rig = Rig.sunny(clock);
        rig.pump("a").reachable = false;
        return rig;
    }

    private static Rig justSentItsStart() {
        Rig rig = muteFrom("09:59");
        while (!rig.lastCommand("a").on()) {
            rig.pass(100);
        }
        return rig;
    }

    private static Rig says(Rig rig, boolean on, Long seq, Cause cause) {
        return rig.send(new Input.Status("a", on, null, seq, cause));
    }

    private static long seq(Rig rig) {
        return rig.lastCommand("a").seq();
    }

    private static List<Boolean> sentSince(Rig rig, long sinceMs) {
        return rig.sentSince(sinceMs, "a").stream()
                .map(sent -> sent.command().on())
                .toList();
    }

    @Test
    void aReportWithAnOlderSeqIsDropped() {
        Rig rig = muteFrom("11:05");

        assertThat(says(rig, false, seq(rig) - 1, Cause.LOCAL).view("a").reason())
                .isEqualTo(Reason.PLAN);
        assertThat(says(rig, false, seq(rig), Cause.LOCAL).view("a").reason()).isEqualTo(Reason.LOCAL);
    }

    @Test
    void aLateAnswerDoesNotUndoAPersonsSwitchButANewReportDoes() {
        Rig rig = muteFrom("11:05");
        says(rig, false, seq(rig), Cause.LOCAL).pass(50 * SECOND);

        assertThat(says(rig, true, seq(rig), Cause.COMMAND).view("a").on()).isFalse();
        assertThat(says(rig.pass(10 * SECOND), true, seq(rig), Cause.UNKNOWN)
                        .view("a")
                        .on())
                .isTrue();
    }

    @Test
    void aPersonMaySwitchBackWithinTheSameMinute() {
        Rig rig = muteFrom("11:05");
        says(rig, false, seq(rig), Cause.LOCAL);

        assertThat(says(rig, true, seq(rig), Cause.LOCAL).view("a").on()).isTrue();
    }

    @Test
    void aSeqThatFallsToZeroIsABootAndNoPerson() {
        PumpView view = says(muteFrom("11:05"), false, 0L, Cause.UNKNOWN).view("a");

        assertThat(view.reason()).isEqualTo(Reason.MOTOR);
        assertThat(view.on()).isFalse();
    }

    @Test
    void aPersonWhoActsWhileAStartIsOnItsWayIsLeftAlone() {
        Rig on = justSentItsStart();
        Rig off = justSentItsStart();

        assertThat(says(on, true, seq(on) - 1, Cause.LOCAL).view("a").reason()).isEqualTo(Reason.LOCAL);
        assertThat(says(off, false, seq(off) - 1, Cause.LOCAL).view("a").reason())
                .isEqualTo(Reason.PLAN);
        assertThat(says(off, false, seq(off), Cause.LOCAL).view("a").reason()).isEqualTo(Reason.LOCAL);
    }

    @Test
    void aPersonsReportThatComesAgainDoesNotProlongTheHold() {
        Rig rig = Rig.sunny("11:05");
        rig.pump("a").switchByHand(false);
        says(rig.until("12:00").restart(), false, null, Cause.LOCAL);

        assertThat(rig.until("13:07").view("a").reason()).isNotEqualTo(Reason.LOCAL);
    }

    @Test
    void aStartThatThePumpNeverSawIsNotCountedAndIsTriedAgain() {
        Rig rig = justSentItsStart();
        says(rig, false, seq(rig) - 1, Cause.UNKNOWN).pump("a").reachable = true;

        assertThat(rig.pass(3 * SECOND).pump("a").on).isTrue();
        assertThat(rig.view("a").starts()).isEqualTo(1);
    }

    @Test
    void aPumpThatReturnsWithoutHavingSeenItsStartsOwesNoRest() {
        Rig rig = muteFrom("09:59").until("11:05");
        rig.pump("a").reachable = true;
        rig.pump("a").report(Cause.UNKNOWN);

        assertThat(rig.pass(100).view("a").starts()).isZero();
        assertThat(rig.until("11:17").view("a").starts()).isEqualTo(1);
        assertThat(rig.pump("a").on).isTrue();
    }

    @Test
    void theFirstNewsAfterAGapMayHaveCrossedARenewalAndStartsNoHold() {
        Rig rig = muteFrom("11:05").restart().pass(MINUTE);
        long crossedMs = rig.nowMs();
        says(rig, false, null, Cause.UNKNOWN);
        says(rig, true, null, Cause.UNKNOWN);

        assertThat(rig.view("a").reason()).isNotEqualTo(Reason.LOCAL);
        assertThat(rig.view("a").starts()).isEqualTo(2);
        assertThat(sentSince(rig, crossedMs)).doesNotContain(false);
    }

    @Test
    void aStopThatNamesNoCauseIsTheLeaseOnlyAtItsEnd() {
        assertThat(reasonAfterAStopBeforeTheLeasesEnd(5 * SECOND)).isEqualTo(Reason.LOCAL);
        assertThat(reasonAfterAStopBeforeTheLeasesEnd(1500)).isEqualTo(Reason.HOURS);
    }

    /** With the broker down, no OFF comes first. */
    private static Reason reasonAfterAStopBeforeTheLeasesEnd(long beforeMs) {
        Rig rig = muteFrom("13:05");
        Rig.Sent last = rig.sent.get(rig.sent.size() - 1);
        says(rig.send(new Input.BrokerLink(false)), true, null, Cause.UNKNOWN);
        rig.pass(last.timeMs() + last.command().leaseS() * SECOND - beforeMs - rig.nowMs());
        return says(rig, false, null, Cause.UNKNOWN).view("a").reason();
    }

    @Test
    void aRunThatNobodyOrderedGetsALeaseAtOnceAndItsShortestRun() {
        Rig rig = Rig.sunny("09:05");
        long bootMs = rig.nowMs();
        rig.pump("a").set(true);
        says(rig, true, null, Cause.BOOT);

        assertThat(sentSince(rig, bootMs)).containsExactly(true);
        assertThat(rig.lastCommand("a").leaseS()).isCloseTo(35 * 60, within(2L));
        assertThat(rig.until("09:36").pump("a").hours()).isCloseTo(0.5, within(0.02));
        assertThat(rig.view("a").starts()).isEqualTo(1);
    }

    @Test
    void aFallbackRunThatIsFoundUnderWayKeepsItsShortestRun() {
        Rig rig = muteFrom("13:50").restart();
        says(rig, true, seq(rig), Cause.FALLBACK).pump("a").reachable = true;

        assertThat(rig.until("14:19").pump("a").on).isTrue();
        assertThat(rig.until("14:22").pump("a").on).isFalse();
    }

    @Test
    void aPumpThatDoesNotStopHasAnAlertUntilItDoes() {
        Rig rig = Rig.sunny("11:05");
        rig.pump("a").obeys = false;

        assertThat(rig.order("a", Mode.OFF).pass(20 * SECOND).alert(Alert.Kind.NOT_OBEYING))
                .endsWith("does not switch off.");
        rig.pump("a").obeys = true;
        assertThat(rig.until("11:17").alerts()).isEmpty();
        assertThat(rig.pump("a").on).isFalse();
    }

    @Test
    void aRelayThatDoesNotAnswerRepeatsIsNotTakenForSilentAndItsRunCounts() {
        Pump relay = pump("a", 4, 8, 18).withDevice(new Device(DeviceKind.ESPHOME, "node", "pump"));
        Rig rig = Rig.at("06:00", relay).sun(10, 14, 1);

        rig.send(new Input.Remembered("a", false)).until("12:05");

        assertThat(rig.alerts()).isEmpty();
        assertThat(rig.view("a").hoursDone()).isCloseTo(rig.pump("a").hours(), within(0.01));
        assertThat(rig.sent).noneMatch(sent -> sent.command().retry());
    }

    @Test
    void aRetainedStateThatContradictsARelayWithNoTimerIsBelievedButIsNoPerson() {
        Pump relay = pump("a", 4, 8, 18).withDevice(new Device(DeviceKind.ESPHOME, "node", "pump"));
        Rig rig = Rig.at("06:00", relay)
                .send(new Input.Remembered("a", false))
                .sun(10, 14, 1)
                .until("11:05");
        rig.pump("a").set(false);

        assertThat(rig.send(new Input.Remembered("a", false)).view("a").reason())
                .isEqualTo(Reason.MOTOR);
        assertThat(rig.until("19:00").pump("a").hours()).isCloseTo(4, within(0.1));
    }

    @Test
    void aCachedOnFromAPumpThatShouldBeOffIsFollowedByAnOffAndARest() {
        Rig rig = Rig.sunny("09:50").restart().pass(MINUTE).send(new Input.BrokerLink(false));
        rig.pump("a").set(true);

        rig.send(new Input.BrokerLink(true), new Input.Remembered("a", true)).until("10:05");

        assertThat(rig.pump("a").on).isFalse();
        assertThat(rig.view("a").reason()).isNotEqualTo(Reason.LOCAL);
    }

    @Test
    void aRunIsCountedUntilTheWillOfAPumpThatThenBoots() {
        Rig rig = Rig.sunny("11:10");
        rig.pump("a").losePower();

        assertThat(rig.until("12:00").view("a").hoursDone())
                .isCloseTo(rig.pump("a").hours(), within(0.01));
        rig.pump("a").boot();
        assertThat(rig.pass(SECOND).view("a").hoursDone())
                .isCloseTo(rig.pump("a").hours(), within(0.01));
    }

    @Test
    void aBootOfAPumpWithNoWillCountsOnlyUntilItsLastReport() {
        Rig rig = Rig.sunny("11:10");

        assertThat(says(rig, false, null, Cause.BOOT).view("a").hoursDone()).isCloseTo(1, within(0.01));
    }

    @Test
    void aRunThatEndedOnItsLeaseWhileThePumpWasAwayCountsToTheLeasesEnd() {
        Rig rig = Rig.sunny("13:10");
        rig.pump("a").disconnect();
        rig.until("15:00");

        assertThat(says(rig, false, rig.pump("a").seq, Cause.LEASE).view("a").hoursDone())
                .isCloseTo(rig.pump("a").hours(), within(0.02));
    }

    @Test
    void anAnswerAfterAWillMayBeANewStartAndCountsAsOne() {
        Rig rig = Rig.sunny("11:10");
        rig.pump("a").disconnect();
        rig.until("11:40").pump("a").reachable = true;

        PumpView view = rig.send(new Input.Presence("a", true)).until("11:42").view("a");

        assertThat(view.starts()).isEqualTo(2);
        assertThat(view.hoursDone()).isCloseTo(1.18, within(0.02));
    }

    @Test
    void everyTimeOutKeepsItsLengthAcrossAJumpOfTheClock() {
        Rig rig = Rig.sunny("11:05");
        rig.pump("a").reads(400);
        rig.jumpClock(-HOUR);

        assertThat(rig.pass(2 * MINUTE).pump("a").on).isTrue();
        assertThat(rig.pass(2 * MINUTE).view("a").reason()).isEqualTo(Reason.DRY_RUN);
    }
}
