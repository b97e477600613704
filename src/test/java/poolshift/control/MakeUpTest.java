package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.pump;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.ControlSettings.Protection;
import poolshift.plan.Policy;

/** Pump "a" is due 4 hours from 10:00 to 16:00. */
class MakeUpTest {
    private static Rig rig(boolean makeUp, String clock) {
        ControlSettings usual = Rig.settings(Rig.LOS_ANGELES, 15, Policy.EDP_PLUS, 1);
        Protection was = usual.protection();
        Protection protection = new Protection(
                was.frostC(), was.frostLease(), was.priming(), was.dryRunShare(), was.localHold(), makeUp);
        ControlSettings settings = new ControlSettings(
                usual.zone(), usual.slot(), usual.policy(), false, usual.maxStagger(), usual.pace(), protection);
        return new Rig(settings, "2024-06-21T" + clock, List.of(pump("a", 4, 10, 16))).start();
    }

    private static double nextDaysHours(Rig rig) {
        rig.until("09:00").restart().until("23:00");
        return rig.pump("a").hours(rig.today("00:00"), rig.nowMs());
    }

    @ParameterizedTest
    @CsvSource({"true, 6", "false, 4"})
    void missedHoursAreAddedToTheNextDayAsFarAsTheWindowAllows(boolean makeUp, double second) {
        Rig rig = rig(makeUp, "05:00");
        rig.event(rig.shed("peak", "", "11:00", "16:00", 0)).until("20:00").restart();
        assertThat(nextDaysHours(rig)).isCloseTo(second, within(0.05));

        assertThat(nextDaysHours(rig)).isCloseTo(4, within(0.05));
    }

    @Test
    void aWindowThatClosedBeforeTheFirstStartIsNotMadeUp() {
        assertThat(nextDaysHours(rig(true, "20:00"))).isCloseTo(4, within(0.05));
    }
}
