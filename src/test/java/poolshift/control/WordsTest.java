package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.pump;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.DayResult;
import poolshift.control.api.Interval;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;

/** What an operator is told of a pump that is due 4 hours from 08:00 to 18:00, with sun from 10:00 to 14:00. */
class WordsTest {
    private static void assertShown(Rig rig, String explanation, String nextChange) {
        PumpView view = rig.view("a");
        assertThat(view.explanation()).isEqualTo(explanation);
        assertThat(
                        view.nextChange() == null
                                ? ""
                                : view.nextChange().toLocalTime().toString())
                .startsWith(nextChange);
    }

    @Test
    void throughAnOrdinaryDay() {
        Rig rig = Rig.sunny("07:00");
        assertShown(rig, "Off until 10:00: it is outside its window, 08:00 to 18:00.", "10:00");
        assertShown(rig.until("09:00"), "Off until 10:00, to follow generation.", "10:00");
        assertShown(rig.until("11:00"), "On until 14:00, to follow generation.", "14:00");
        assertThat(rig.view("a"))
                .returns(true, PumpView::online)
                .returns(4.0, PumpView::hoursDue)
                .returns(1000L, PumpView::powerW);
        assertThat(rig.view("a").plannedEdgesMs()).containsExactly(rig.today("10:00"), rig.today("14:00"));
        assertThat(rig.until("15:00").view("a").explanation()).isEqualTo("Off: it has had its hours today.");
        assertThat(rig.view("a").ranEdgesMs()).hasSize(2);
    }

    @Test
    void underHolds() {
        Rig rig = Rig.sunny("11:00");
        assertShown(rig.order("a", Mode.OFF, 30), "Held off by an operator until 11:30.", "11:30");
        assertThat(rig.lastReply().message()).isEqualTo("a is held off until 11:30");
        assertThat(rig.view("a").modeUntil()).isEqualTo(rig.view("a").nextChange());
        assertShown(rig.order("a", Mode.AUTO), "Off until 11:15, to follow generation.", "11:15");
        rig.pump("a").switchByHand(true);
        assertShown(rig, "Switched on by hand, and left alone until 13:00.", "13:00");
        assertThat(rig.order("a", Mode.OFF).lastReply().message())
                .endsWith("but its local hold comes first; auto clears that");
        assertThat(rig.order("a", Mode.SERVICE).view("a").nextChange()).isNull();
        assertThat(rig.order("a", Mode.ON).lastReply().message()).isEqualTo("a is in service; set it to auto first");
    }

    @Test
    void underALimitAndOutOfReach() {
        Rig rig = Rig.sunny("11:00").limit(0.5, 60);
        assertThat(rig.view("a").explanation()).isEqualTo("Off to keep the fleet under its limit of 0.5 kW.");
        assertThat(rig.snapshot().fleet()).returns(0.5, Snapshot.Fleet::limitKw).returns(0, Snapshot.Fleet::pumpsOn);
        assertThat(rig.snapshot().fleet().limitUntil().getHour()).isEqualTo(12);
        rig.pump("a").disconnect();
        assertThat(rig.view("a").explanation()).startsWith("Out of reach. It should be off");
        assertThat(rig.view("a").online()).isFalse();
        assertThat(rig.alert(Alert.Kind.OFFLINE)).isEqualTo("a is offline.");
    }

    @Test
    void asItGoesShort() {
        Rig rig = Rig.sunny("11:00");
        assertThat(rig.order("a", Mode.OFF, 235).alerts()).isEmpty();
        assertThat(rig.order("a", Mode.OFF, 600).alert(Alert.Kind.AT_RISK))
                .matches(
                        "a will go short by 3(.01)? h: it has had (0.99|1) h of its 4 h, and its window closes at 18:00.");
        assertThat(rig.snapshot().fleet().pumpsAtRisk()).isEqualTo(1);
        assertThat(rig.until("19:00").alert(Alert.Kind.AT_RISK))
                .startsWith("a went short")
                .endsWith("closed at 18:00.");
        assertThat(rig.until("00:05").alerts()).doesNotContain("at-risk a");
        assertThat(rig.notebook.days)
                .singleElement()
                .returns(false, DayResult::complete)
                .returns(1, DayResult::starts);
    }

    @Test
    void aWindowThatClosedBeforeTheGatewayStartedIsNobodysFault() {
        assertThat(Rig.at("19:00", pump("a", 4, 8, 18)).pass(MINUTE).view("a").atRisk())
                .isFalse();
    }

    @Test
    void outOfStarts() {
        Pump once = pump("a", 4, 8, 18).withLimits(new MotorLimits(Duration.ZERO, Duration.ZERO, 1));
        Rig rig = Rig.at("06:00", once).sun(10, 14, 1).until("11:00").order("a", Mode.OFF, 1);

        assertThat(rig.pass(5 * MINUTE).view("a").atRisk()).isTrue();
        assertThat(rig.until("16:00").view("a").explanation()).isEqualTo("Off: it has used all its starts for today.");
    }

    @Test
    void theFleetsFiguresAndPlan() {
        Rig rig = Rig.sunny("11:05").temperature(20);
        Snapshot snapshot = rig.snapshot();

        assertThat(snapshot.fleet())
                .returns(1.0, Snapshot.Fleet::targetKw)
                .returns(1.0, Snapshot.Fleet::plannedKw)
                .returns(1.0, Snapshot.Fleet::loadKw)
                .returns(1, Snapshot.Fleet::pumpsOnline)
                .returns(20.0, Snapshot.Fleet::temperatureC)
                .returns(null, Snapshot.Fleet::limitKw)
                .returns(5 * 3600 + 5 * 60 + 1L, Snapshot.Fleet::forecastAgeS);
        assertThat(snapshot.plan().measured()).hasSize(20).last().returns(1.0, Interval::loadKw);
        assertThat(snapshot.plan().mismatchKwh()).isZero();
        assertThat(snapshot.lastForecast().accepted()).isTrue();
        assertThat(snapshot.flex().horizon().slots()).isEqualTo(96);
        Snapshot.Plan tooMuch = rig.sun(10, 14, 3).pass(15 * MINUTE).snapshot().plan();
        assertThat(tooMuch.mismatchKwh()).isCloseTo(6, within(0.01));
        assertThat(tooMuch.lowerBoundKwh()).isCloseTo(6, within(0.01));
        assertThat(rig.restart().snapshot().fleet().plannedKw()).isEqualTo(1);
    }

    @Test
    void aViewIsTheSameObjectWhileNothingChangesAndARunningPumpsHoursMoveOn() {
        Rig rig = Rig.sunny("09:02");
        assertThat(rig.view("a")).isSameAs(rig.until("09:20").view("a"));
        double hours = rig.until("11:02").view("a").hoursDone();

        assertThat(rig.until("11:07").view("a").hoursDone()).isEqualTo(hours);
        assertThat(rig.until("11:09").view("a").hoursDone()).isCloseTo(hours + 7 / 60.0, within(0.01));
    }
}
