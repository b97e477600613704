package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Scenes.day;
import static poolshift.control.Scenes.mute;
import static poolshift.control.Scenes.says;
import static poolshift.control.Scenes.seq;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.DayResult;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** What the controller remembers of a pump across days, jumps of the clock and edits of the fleet file. */
class WhatIsKeptTest {
    @Test
    void eachDayIsEnteredAfterAnOutageAndOnlyTheLastDayOrSoOfRunsIsKept() {
        Rig rig = day("09:05");
        for (int days = 0; days < 3; days++) {
            rig.order("a", Mode.ON)
                    .pass(6 * MINUTE)
                    .order("a", Mode.OFF)
                    .kill()
                    .until("09:05")
                    .start();
        }

        assertThat(rig.pass(MINUTE).notebook.days)
                .extracting(DayResult::hoursDone)
                .hasSize(3)
                .allMatch(hours -> hours > 0.1 && hours < 0.11);
        assertThat(rig.view("a").ranEdgesMs()).hasSize(4).allMatch(edgeMs -> edgeMs > rig.nowMs() - 49 * HOUR);
        assertThat(rig.notebook.saved().pumps().get(0).starts()).hasSize(2);
    }

    @Test
    void aChatteringRelayLosesNoRunTimeAndDoesNotFillTheMemory() {
        Rig rig = day("09:05");
        for (int i = 0; i < 2 * 648; i++) {
            rig.pump("a").switchByHand(i % 2 == 0);
        }

        assertThat(rig.view("a").hoursDone()).isEqualTo(0.18);
        assertThat(rig.view("a").ranEdgesMs()).hasSize(2 * 600);
        assertThat(rig.view("a").starts()).isEqualTo(600);
    }

    @ParameterizedTest
    @CsvSource({"false, -3, 0", "true, 0, 1"})
    void runsAndStartsMoveWithTheClockUnlessAnEarlierProcessDatedThem(boolean restart, int movedHours, int starts) {
        Rig rig = day("11:05").order("a", Mode.SERVICE).pass(MINUTE);
        List<Long> moved = rig.view("a").ranEdgesMs().stream()
                .map(edgeMs -> edgeMs + movedHours * HOUR)
                .toList();
        PumpView view = (restart ? rig.restart() : rig).jumpClock(-3 * HOUR).view("a");

        assertThat(view.ranEdgesMs()).isEqualTo(moved);
        assertThat(view.starts()).isEqualTo(starts);
    }

    @Test
    void aRestartDoesNotVouchForTimeThatWasInDoubt() {
        Rig rig = day("11:05");
        rig.pump("a").losePower();
        rig.until("12:05").restart().pump("a").boot();

        assertThat(rig.pass(SECOND).view("a").hoursDone()).isEqualTo(1.07);
    }

    @Test
    void serviceGoesWithTheRelayAndStaysOnTheIdWhenIdsAreSwapped() {
        Device one = new Device(DeviceKind.TASMOTA, "one", "1");
        Device two = new Device(DeviceKind.TASMOTA, "two", "1");
        Pump a = pump("a", 4, 8, 18);
        Pump b = pump("b", 4, 8, 18);
        Rig rig = Rig.at("09:00", a.withDevice(one), b.withDevice(two)).order("a", Mode.SERVICE);

        assertThat(rig.reload(a.withDevice(two), b.withDevice(one)).snapshot().pumps())
                .extracting(PumpView::mode)
                .containsExactly(Mode.SERVICE, Mode.SERVICE);
    }

    @Test
    void aDeletedRelayThatWasGivenUpIsNotTakenUpAgainAtARestart() {
        Rig rig = mute(day(DeviceKind.ESPHOME, "11:05")).reload(pump("b", 0, 8, 18));
        assertThat(rig.pass(MINUTE).alerts()).contains("left-running a");

        assertThat(rig.pass(24 * HOUR).restart().served).extracting(Pump::id).containsExactly("b");
    }

    @Test
    void aDeletedPumpThatAPersonSwitchesOnIsLeftToThem() {
        Rig rig = mute(day("11:05")).reload(pump("b", 0, 8, 18)).pass(MINUTE);
        assertThat(rig.served).hasSize(2);

        assertThat(says(rig, true, seq(rig), Cause.LOCAL).served)
                .extracting(Pump::id)
                .containsExactly("b");
    }
}
