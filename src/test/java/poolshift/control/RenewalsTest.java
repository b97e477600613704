package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.keepPlan;
import static poolshift.control.Scenes.mute;
import static poolshift.control.Scenes.planned;
import static poolshift.control.Scenes.says;
import static poolshift.control.Scenes.sentSince;
import static poolshift.control.Scenes.switches;
import static poolshift.control.Scenes.untilSent;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.Moment;
import poolshift.control.api.Reason;
import poolshift.control.api.SavedState;
import poolshift.model.DeviceKind;
import poolshift.model.MotorLimits;

/** When a command is sent again, when it is withheld, and what a lease vouches for. */
class RenewalsTest {
    private static String leaseEnd(Rig rig) {
        Command command = rig.lastCommand("a");
        return command.issued().plusSeconds(command.leaseS()).toLocalTime().toString();
    }

    @ParameterizedTest
    @CsvSource({
        // To the end of the plan, of its hours, of its shortest run, or of hours that cannot wait
        "2, 8, 10:00-11:00, 4, 10:01, 11:05",
        "1, 8, 10:00-12:00, 4, 10:01, 11:05",
        "2, 8, 10:00-10:15, 4, 10:01, 10:35",
        "2, 8, 10:00-10:15, 4, 10:16, 10:35",
        "2, 8, 10:00-11:00, 1, 11:01, 12:05",
        // The same where windows touch
        "1, 0, 10:00-12:00, 4, 10:16, 11:05"
    })
    void aLeaseEndsFiveMinutesAfterItsRunIsExpectedTo(
            int hours, int fromHour, String plan, int starts, String clock, String end) {
        MotorLimits limits = new MotorLimits(Duration.ofMinutes(30), Duration.ofMinutes(15), starts);
        Rig rig = keepPlan(
                planned("09:50", "a " + plan, pump("a", hours, fromHour, 24).withLimits(limits)));

        assertThat(leaseEnd(rig.until(clock))).startsWith(end);
    }

    @Test
    void aRenewalBetweenThePlannedEndAndThePumpsTurnDoesNotLengthenItsLease() {
        Rig rig = planned("09:50", "a 10:00-11:00", pump("a", 4, 8, 18)).until("11:00:10");

        assertThat(leaseEnd(rig.order("a", Mode.AUTO))).startsWith("11:05");
    }

    @Test
    void aZigbeePlugGetsItsLeaseInParts() {
        assertThat(day(DeviceKind.ZIGBEE2MQTT, "10:01").lastCommand("a").leaseS())
                .isEqualTo(6500);
    }

    @Test
    void aRestartAndAJumpOfTheClockAreEachFollowedByARenewalInThePumpsTurn() {
        for (Rig rig : List.of(day("11:05").restart(), day("11:05").jumpClock(MINUTE))) {
            assertThat(sentSince(rig.until("11:05:42"), rig.today("11:05"))).isEmpty();
            assertThat(sentSince(rig.until("11:05:43"), rig.today("11:05"))).containsExactly("on");
        }
    }

    @Test
    void aCoapPumpIsCommandedWithoutTheBrokerButNotWhileAnotherGatewayIsInCharge() {
        Rig rig = day(DeviceKind.COAP, "11:05")
                .send(new Input.BrokerLink(false, true))
                .until("11:20");
        rig.send(new Input.BrokerLink(false, false)).until("11:21");

        assertThat(sentSince(rig, rig.today("11:05"))).containsExactly("on");
    }

    @Test
    void aCommandJustBeforeAPumpsTurnDoesNotTakeThePlaceOfItsRenewal() {
        Rig rig = day("11:00:10").order("a", Mode.ON).until("11:14");

        assertThat(sentSince(rig, rig.today("11:00"))).containsExactly("on", "on");
    }

    @Test
    void aPumpThatLeftItsWillGetsNothingInMidRunAndOtherwiseOnlyAnOff() {
        Rig running = day("11:05");
        Rig standing = planned("09:50", "a 10:00-14:00", pump("a", 4, 10, 14)).until("09:55");
        running.pump("a").disconnect();
        standing.pump("a").disconnect();

        assertThat(sentSince(running.until("11:35"), running.today("11:05"))).isEmpty();
        assertThat(sentSince(standing.until("10:20"), standing.today("09:55"))).containsExactly("off", "off");
    }

    @ParameterizedTest
    @CsvSource({"LEASE, 1", "BOOT, 0"})
    void aRestingPumpGetsItsOffUnlessItsStopMayBeOldNews(Cause cause, int offs) {
        Rig rig = untilSent(mute(day("11:14")), true);
        long stopMs = rig.nowMs();
        says(rig, false, null, cause).pump("a").reachable = true;
        rig.pump("a").set(false);

        assertThat(sentSince(rig.until("11:30:43"), stopMs))
                .filteredOn(sent -> !sent.equals("on"))
                .hasSize(offs);
    }

    @ParameterizedTest
    @CsvSource({"true, 2", "false, 0"})
    void anUnconfirmedStartIsNotRenewedOnceItsShortestRunNoLongerFits(boolean answers, int renewals) {
        Rig rig = planned("17:05", "a 17:15-18:00", pump("a", 0.75, 8, 18)).until("17:10");
        rig.pump("a").reachable = answers;

        assertThat(sentSince(rig.until("17:59"), rig.today("17:30"))).hasSize(renewals);
    }

    @Test
    void aLeaseThatRunsShortIsRenewedBeforeTheNextInterval() {
        Rig rig = keepPlan(planned("09:45", "a 10:00-14:00", pump("a", 1, 8, 18)));
        // Its hours would be full at 10:50, but without power they stop growing.
        rig.until("09:50").order("a", Mode.ON, 15).until("10:46").pump("a").reads(0);

        assertThat(switches(rig.until("10:59"), "a")).isEqualTo("09:50-10:59");
    }

    @ParameterizedTest
    @CsvSource({"OFF, 1.07", "ON, 1.32"})
    void timeCountsOnlyUntilAnUnansweredOffOrTheEndOfAnUnansweredShorterLease(Mode mode, double hours) {
        Rig rig = mute(day("11:05")).order("a", mode, 10);

        assertThat(rig.until("12:00").view("a").hoursDone()).isEqualTo(hours);
    }

    @Test
    void aPumpIsShownAsOnUntilItAnswersItsOffOrCountsAsAway() {
        Rig rig = mute(day("11:05")).order("a", Mode.OFF);

        assertThat(rig.until("11:05:13").view("a").on()).isTrue();
        assertThat(rig.until("11:05:14").view("a").on()).isFalse();
        assertThat(rig.alerts()).contains("offline a");
    }

    @Test
    void aRunOfUnknownLeaseCountsOnlyForTheMarginUntilItsNewLeaseIsAnswered() {
        Rig rig = says(mute(day("09:05")), true, null, Cause.BOOT);

        assertThat(rig.until("09:25").view("a").hoursDone()).isEqualTo(0.08);
    }

    @Test
    void aRetainedStateOfASilentPumpIsAReasonToAskItAgain() {
        Rig rig = mute(day(DeviceKind.TASMOTA, "09:10")).until("09:20").send(new Input.Remembered("a", false));

        assertThat(sentSince(rig.until("09:21"), rig.today("09:20"))).containsExactly("off");
    }

    @ParameterizedTest
    @ValueSource(ints = {-45, 45})
    void aHoldARestAndALeaseKeepTheirLengthsWhenTheClockJumps(int minutes) {
        Rig held = day("11:05").temperature(-1).order("a", Mode.OFF, 20).jumpClock(minutes * MINUTE);
        Rig resting = day("11:05").temperature(-1).order("a", Mode.OFF, 1).jumpClock(minutes * MINUTE);
        Rig byHand = day("11:05");
        byHand.pump("a").switchByHand(false);
        Rig leased = mute(day("11:05").order("a", Mode.ON, 10)).send(new Input.BrokerLink(false));

        assertThat(switches(held.until("11:30"), "a")).endsWith(" 11:25-11:30");
        assertThat(switches(resting.until("11:30"), "a")).endsWith(" 11:20-11:30");
        assertThat(byHand.jumpClock(minutes * MINUTE).until("13:05").view("a").reason())
                .isEqualTo(Reason.LOCAL);
        assertThat(byHand.pass(SECOND).view("a").reason()).isNotEqualTo(Reason.LOCAL);
        assertThat(leased.jumpClock(minutes * MINUTE).until("11:19").view("a").reason())
                .isEqualTo(Reason.PLAN);
        assertThat(leased.until("11:21").view("a").reason()).isEqualTo(Reason.MOTOR);
    }

    @Test
    void aJumpOfTheClockCostsAPumpNoneOfItsFourteenSeconds() {
        Rig rig = mute(day("11:05")).order("a", Mode.OFF).jumpClock(HOUR);

        assertThat(rig.until("11:05:13").alerts()).doesNotContain("offline a");
        assertThat(rig.until("11:05:14").alerts()).contains("offline a");
        assertThat(sentSince(rig, rig.today("11:05"))).containsExactly("off", "retry", "retry", "retry");
    }

    @Test
    void aStepTellsHowLongAConfirmationTook() {
        Rig rig = day("09:05");
        long nowMs = rig.nowMs();
        Controller controller =
                new Controller(rig.settings, List.of(pump("a", 0, 8, 18)), SavedState.BLANK, new Moment(nowMs, 0));
        Command off = controller
                .step(List.of(), new Moment(nowMs + MINUTE, MINUTE))
                .commands()
                .get(0);
        Input answer = new Input.Status("a", false, null, off.seq(), Cause.COMMAND);

        assertThat(controller
                        .step(List.of(answer), new Moment(nowMs + MINUTE + 300, MINUTE + 300))
                        .confirmedAfterMs())
                .containsExactly(300L);
    }
}
