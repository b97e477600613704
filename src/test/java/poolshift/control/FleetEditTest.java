package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.pump;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Alert;
import poolshift.control.api.Changes;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.SavedState;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.store.Samples;

/** Holds and hours belong to the relay, and a relay that leaves is stopped first. It runs from 10:00 to 14:00. */
class FleetEditTest {
    private final Rig rig = Rig.at("06:00", row("a", "x")).sun(10, 14, 1).until("11:00");
    private final RigPump relay = rig.pump("a");

    private static Pump row(String id, String address) {
        return pump(id, 4, 8, 18).withDevice(new Device(DeviceKind.TASMOTA, address, "1"));
    }

    private List<String> storedIds() {
        return rig.notebook.saved().pumps().stream().map(SavedState.OfPump::id).toList();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anEditedIdKeepsItsHoldAndHoursAndLeavesNoRowBehind(boolean whileDown) {
        rig.order("a", Mode.SERVICE);

        (whileDown ? rig.kill().reload(row("b", "x")).start() : rig.reload(row("b", "x"))).until("13:00");

        assertThat(rig.view("b").reason()).isEqualTo(Reason.SERVICE);
        assertThat(rig.view("b").hoursDone()).isCloseTo(1, within(0.02));
        assertThat(storedIds()).containsExactly("b");
        rig.reload(row("a", "x"));
        assertThat(storedIds()).containsExactly("a");
    }

    @Test
    void aNewRelayUnderTheOldIdOfARenamedOneGetsItsHoldButNotItsHours() {
        relay.reads(400);
        rig.pass(10 * MINUTE).reload(row("b", "x"), row("a", "y")).until("13:00");

        assertThat(rig.snapshot().pumps()).extracting(PumpView::reason).containsExactly(Reason.DRY_RUN, Reason.DRY_RUN);
        assertThat(rig.view("a").hoursDone()).isZero();
        assertThat(rig.alert(Alert.Kind.DRY_RUN)).contains("drew 400 W");
    }

    @Test
    void aRelayThatIsReplacedIsStoppedAndItsPoolKeepsItsHours() {
        rig.reload(row("a", "y")).until("19:00");

        assertThat(relay.hours()).isCloseTo(1, within(0.02));
        assertThat(rig.pump("a").hours()).isCloseTo(3, within(0.03));
        assertThat(rig.served).containsExactly(row("a", "y"));
    }

    @Test
    void aReplacedRelayThatIsAwayIsStillStoppedAfterARestart() {
        relay.disconnect();
        assertThat(rig.reload(row("a", "y")).pass(MINUTE).alert(Alert.Kind.LEFT_RUNNING))
                .contains("tasmota device x ");
        rig.restart().pass(MINUTE);
        relay.reconnect();

        assertThat(rig.pass(MINUTE).alerts()).isEmpty();
        assertThat(relay.on).isFalse();
    }

    @Test
    void aLeavingPumpTakesNoOrdersIsNotShownAndUsesUpALimitsRoom() {
        relay.disconnect();
        rig.reload(pump("b", 7, 8, 18)).limit(1.5, 60).order("a", Mode.ON).pass(2 * MINUTE);

        assertThat(rig.lastReply().accepted()).isFalse();
        assertThat(rig.snapshot().pumps()).extracting(PumpView::reason).containsExactly(Reason.LIMIT);
    }

    @Test
    void aPumpThatWasOrderedOnIsStoppedAsItLeaves() {
        rig.order("a", Mode.ON).reload();

        assertThat(relay.on).isFalse();
        assertThat(rig.served).isEmpty();
        assertThat(rig.snapshot().fleet().loadKw()).isZero();
    }

    @Test
    void aRunByHandIsLeftToThePerson() {
        rig.until("15:00");
        relay.switchByHand(true);

        assertThat(rig.reload().pass(HOUR).served).isEmpty();
        assertThat(relay.on).isTrue();
    }

    @Test
    void aRelayThatNeverAnswersIsGivenUpAfterADayAndWritesNoHistory() {
        relay.disconnect();

        assertThat(rig.reload().pass(23 * HOUR).alerts()).contains("left-running a");
        assertThat(rig.pass(2 * HOUR).alerts()).doesNotContain("left-running a");
        assertThat(rig.restart().served).isEmpty();
        assertThat(rig.notebook.days).isEmpty();
    }

    @Test
    void aRowFromBeforeRelaysWereStoredGoesByItsId() {
        SavedState saved = rig.order("a", Mode.OFF, 600).kill().notebook.saved();
        SavedState.OfPump a = saved.pumps().get(0);
        SavedState.OfPump old = Samples.asInSchema1(a, a.seqCeiling());
        rig.notebook.save(new Changes(
                saved.fleet(),
                List.of(old),
                List.of(),
                null,
                List.of(),
                List.of(),
                List.of(),
                true,
                List.of(),
                List.of()));

        assertThat(rig.start().view("a").reason()).isEqualTo(Reason.OVERRIDE);
        assertThat(storedIds()).containsExactly("a");
    }

    @Test
    void aNewRatingIsANewMotorWhoseNormalPowerIsLearntAfresh() {
        Pump smaller = Pump.of("a", 500, Duration.ofHours(4), Window.ofHours(8, 18))
                .withDevice(row("a", "x").device());
        rig.reload(smaller);
        relay.reads(500);

        assertThat(rig.pass(10 * MINUTE).alerts()).isEmpty();
        assertThat(relay.runs()).hasSize(1);
    }
}
