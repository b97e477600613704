package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.MINUTE;

import org.junit.jupiter.api.Test;
import poolshift.control.api.Mode;

/** What is stored follows from the state, so no change can be left out, and none is written that does not matter. */
class SavingTest {
    @Test
    void runTimeThatAReturningPumpVouchesForSurvivesAKill() {
        Rig rig = Rig.sunny("07:00").order("a", Mode.ON, 600).until("08:00");
        rig.pump("a").disconnect();
        rig.until("13:00").order("a", Mode.OFF, 600).pump("a").reconnect();
        assertThat(rig.pass(10).view("a").hoursDone()).isCloseTo(6, within(0.02));
        rig.kill().pump("a").losePower();
        rig.start().pump("a").boot();

        assertThat(rig.pass(MINUTE).view("a").hoursDone()).isCloseTo(6, within(0.02));
    }

    @Test
    void renewalsAndAWobblingMeterWriteNoRow() {
        Rig rig = Rig.sunny("10:20");
        int rows = rig.notebook.pumpRows;
        for (int reading = 0; reading < 30; reading++) {
            rig.pass(5 * MINUTE).pump("a").reads(reading % 2 == 0 ? 990 : 1020);
        }

        assertThat(rig.notebook.pumpRows).isEqualTo(rows);
    }

    @Test
    void aNormalPowerThatHasDriftedIsStored() {
        Rig rig = Rig.sunny("10:20");
        for (int reading = 0; reading < 30; reading++) {
            rig.pass(5 * MINUTE).pump("a").reads(1100);
        }

        assertThat(rig.notebook.saved().pumps().get(0).normalW()).isCloseTo(1100, within(55.0));
    }
}
