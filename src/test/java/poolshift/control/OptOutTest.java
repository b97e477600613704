package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.pumps;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;

/** Four pumps of 1 kW would run from 14:00 to 18:00, with the sun. */
class OptOutTest {
    private static Rig rig() {
        return Rig.at("05:00", pumps(4, 4, 6, 23)).sun(14, 18, 4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thePumpKeepsItsOrdinaryDayAndUsesUpRoom(boolean beforeTheEvent) {
        Rig rig = rig().order("p0", beforeTheEvent ? Mode.OPT_OUT : Mode.AUTO);
        rig.event(rig.shed("peak", "", "13:00", "19:00", 1))
                .order("p0", Mode.OPT_OUT)
                .restart()
                .until("23:59");
        assertThat(Scenes.switches(rig, "p0")).isEqualTo("14:00-18:00");
        assertThat(rig.peakKw("", "13:00", "19:00")).isEqualTo(1);
        assertThat(rig.shortToday()).isEmpty();
        assertThat(rig.report("peak").report().pumpsOptedOut()).isEqualTo(1);
    }

    @Test
    void inTheMidstOfAnEventAnotherPumpMakesWayBeforeItStarts() {
        Rig rig = Rig.at("05:00", pumps(2, 4, 14, 18));
        rig.event(rig.shed("peak", "", "14:00", "18:00", 1)).until("14:50");
        String waiting = rig.pump("p0").on ? "p1" : "p0";
        rig.order(waiting, Mode.OPT_OUT).until("15:20");
        assertThat(rig.pump(waiting).on).isTrue();
        assertThat(rig.peakKw("", "14:00", "15:20")).isEqualTo(1);
    }

    @Test
    void onlyAnEmergencyStopsIt() {
        Rig rig = rig().order("p0", Mode.OPT_OUT);
        assertThat(rig.event(rig.shed("peak", "", "15:00", "19:00", 0))
                        .until("15:30")
                        .pump("p0")
                        .on)
                .isTrue();
        assertThat(rig.limit(0, 30).running()).isZero();
    }

    @Test
    void itIsBoundAgainWhenItsTimeIsUp() {
        Rig rig = rig().send(new Input.SetMode(
                "test", "p0", Mode.OPT_OUT, null, Instant.ofEpochMilli(rig().today("16:00"))));
        assertThat(rig.view("p0").modeUntil().toLocalTime()).hasToString("16:00");
        rig.event(rig.shed("peak", "", "15:00", "19:00", 0)).until("23:59");
        assertThat(rig.peakKw("", "16:01", "19:00")).isZero();
        assertThat(rig.view("p0").mode()).isEqualTo(Mode.AUTO);
        assertThat(rig.shortToday()).isEmpty();
    }

    @Test
    void itOutlastsAnOrderToBeOnAndEndsWithAuto() {
        Rig rig = rig().order("p0", Mode.OPT_OUT).order("p0", Mode.ON, 30);
        assertThat(rig.view("p0").mode()).isEqualTo(Mode.ON);
        assertThat(rig.pass(HOUR).view("p0").mode()).isEqualTo(Mode.OPT_OUT);
        assertThat(rig.view("p0").modeUntil()).isNull();
        assertThat(rig.order("p0", Mode.AUTO).view("p0").mode()).isEqualTo(Mode.AUTO);
    }

    @Test
    void itDoesNotEndService() {
        Rig rig = rig().order("p0", Mode.SERVICE).order("p0", Mode.OPT_OUT);
        assertThat(rig.lastReply().accepted()).isFalse();
        assertThat(rig.view("p0").mode()).isEqualTo(Mode.SERVICE);
    }

    @Test
    void anEndThatHasPassedIsRefused() {
        Rig rig = rig();
        rig.send(new Input.SetMode("test", "p0", Mode.OFF, null, Instant.ofEpochMilli(rig.today("04:00"))));
        assertThat(rig.lastReply().message()).startsWith("until must be later than now");
        assertThat(rig.view("p0").mode()).isEqualTo(Mode.AUTO);
    }
}
