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
import static poolshift.control.Scenes.switches;
import static poolshift.control.Scenes.untilSent;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.DayResult;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.Mode;
import poolshift.control.api.Reason;
import poolshift.model.Group;
import poolshift.model.MotorLimits;
import poolshift.model.Pump;

/** The rules keep a pool's hours and a motor's limits, whatever a plan says. */
class RulesOverPlanTest {
    private static Pump flexible(int leastMinutes, int mostMinutes, int minOn, int minOff) {
        Pump a = pump("a", 0, 10, 13);
        MotorLimits limits = new MotorLimits(Duration.ofMinutes(minOn), Duration.ofMinutes(minOff), 4);
        return new Pump(
                "a",
                "a",
                1000,
                Duration.ofMinutes(leastMinutes),
                Duration.ofMinutes(mostMinutes),
                a.window(),
                limits,
                a.device(),
                true,
                true,
                Group.FLEET);
    }

    @ParameterizedTest
    @CsvSource({
        // No more than the most, and no start whose shortest run would pass it
        "60, 60, 0, 15, 10:00-11:00 12:00-13:00, 10:00-11:00",
        "60, 75, 30, 15, 10:00-11:00 12:00-13:00, 10:00-11:00",
        "60, 90, 30, 15, 10:00-11:00 12:00-13:00, 10:00-11:00 12:00-12:30",
        // Unless hours are still owed
        "15, 15, 30, 15, 10:00-10:30, 10:00-10:30",
        // A pause only if the hours still fit after the rest
        "165, 165, 30, 15, 10:00-11:00 11:15-13:00, 10:00-11:00 11:15-13:00",
        "165, 165, 30, 17, 10:00-11:00 11:15-13:00, 10:00-12:45"
    })
    void aPlanIsFollowedAsFarAsHoursAndMotorAllow(int least, int most, int minOn, int minOff, String plan, String ran) {
        Rig rig = keepPlan(planned("09:50", "a " + plan, flexible(least, most, minOn, minOff)));

        assertThat(switches(rig.until("13:05"), "a")).isEqualTo(ran);
    }

    @Test
    void aReportJustAfterThePlannedEndDoesNotStopAPumpBeforeItsTurn() {
        Rig rig = planned("09:50", "a 10:00-11:00", flexible(30, 120, 30, 15));
        rig.until("11:00:10").pump("a").reads(1000);

        rig.until("11:05").pump("a").assertSwitchedAt(rig.today("11:00:43"), SECOND);
    }

    @ParameterizedTest
    @CsvSource({"10:02:00, 10:02-11:00", "10:02:30, 10:02-11:02"})
    void aLastRunGoesOnPastThePlanOnlyForATenthOfAnIntervalOrMore(String start, String ran) {
        Rig rig = keepPlan(planned("09:50", "a 10:00-11:00", pump("a", 1, 10, 13)));
        rig.order("a", Mode.OFF).until(start).order("a", Mode.AUTO);
        rig.until("11:01:30").pump("a").reads(1000);

        assertThat(switches(rig.until("13:00"), "a")).isEqualTo(ran);
    }

    @ParameterizedTest
    @CsvSource({
        "10:00-11:00, 10:00, true, PLAN",
        "10:00-11:00, 11:00, false, HOURS",
        "10:00-10:30, 10:30, false, PLAN",
        "09:00-09:15, 12:00, true, HOURS"
    })
    void aSwitchHasItsReasonBeforeThePumpAnswers(String plan, String clock, boolean on, Reason reason) {
        Rig rig = planned("09:50", "a " + plan, pump("a", 1, 10, 13)).until(clock);

        assertThat(untilSent(mute(rig), on).view("a").reason()).isEqualTo(reason);
    }

    @ParameterizedTest
    @CsvSource({"17:30:00, true", "17:30:01, false"})
    void aPumpStartsOnlyWhileItsShortestRunFitsItsWindow(String clock, boolean starts) {
        Rig rig = planned("17:00", "a 17:00-18:00", pump("a", 1, 8, 18)).order("a", Mode.SERVICE);

        assertThat(rig.until(clock).order("a", Mode.AUTO).pump("a").on).isEqualTo(starts);
    }

    @ParameterizedTest
    @CsvSource({
        "22:59, 00:00-01:00 23:00-24:00, 22:59-00:10",
        "22:59, 23:00-24:00, 22:59-23:59",
        "22:56, 00:00-01:00 23:00-24:00, 22:56-23:56"
    })
    void hoursThatAreFullJustBeforeMidnightDoNotBreakARunIntoTheNextDay(String start, String plan, String ran) {
        Rig rig = planned("22:50", "a " + plan, pump("a", 1, 0, 24));
        keepPlan(rig.sun(rig.date().plusDays(1), 0, 1, 1).pass(MINUTE));

        assertThat(switches(rig.until(start).order("a", Mode.ON, 5).until("00:10"), "a"))
                .isEqualTo(ran);
    }

    @ParameterizedTest
    @CsvSource({"18, 16:50, 17:59:50, 18:00", "24, 22:50, 23:59:50, 00:00"})
    void theStopAtTheCloseDoesNotWaitForATurn(int untilHour, String boot, String restart, String close) {
        Rig rig = planned(boot, "a 08:00-24:00", pump("a", 4, 8, untilHour))
                .until(restart)
                .restart();

        assertThat(rig.until(close).pass(100).pump("a").on).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"06:05", "19:05"})
    void whenAnOrderEndsOutsideTheWindowThePumpStopsInItsTurn(String clock) {
        Rig rig = planned(clock, "a", pump("a", 1, 8, 18)).order("a", Mode.ON, 40);

        rig.pass(HOUR).pump("a").assertSwitchedAt(rig.today(clock) + 40 * MINUTE + 43 * SECOND, SECOND);
    }

    @Test
    void anOrderStartsARestingMotorOnceButNotAgainAfterAPowerCut() {
        Rig rig = day("11:05").order("a", Mode.OFF).order("a", Mode.ON);
        assertThat(rig.view("a").reason()).isEqualTo(Reason.OVERRIDE);
        rig.until("11:20").pump("a").losePower();
        rig.pump("a").boot();

        assertThat(rig.pass(MINUTE).view("a").reason()).isEqualTo(Reason.MOTOR);
        assertThat(switches(rig.until("11:40"), "a")).isEqualTo("10:00-11:05 11:05-11:20 11:35-11:40");
    }

    @ParameterizedTest
    @CsvSource({"true, UNKNOWN", "false, FALLBACK"})
    void aReportOfARunThatNeverPausedDoesNotBeginItsShortestRunAgain(boolean gap, Cause cause) {
        Rig rig = day("13:50");

        assertThat(switches(says(gap ? rig.restart() : rig, true, null, cause).until("14:30"), "a"))
                .isEqualTo("10:00-14:00");
    }

    @Test
    void anEditedRowTakesEffectInThePumpsTurn() {
        Rig rig = day("11:05").reload(pump("a", 0, 8, 18).withLimits(MotorLimits.NONE));
        assertThat(rig.pump("a").on).as("a pool that is closed stops at once").isFalse();

        rig.until("11:20").reload(pump("a", 8, 8, 18).withLimits(MotorLimits.NONE));
        rig.until("11:22").pump("a").assertSwitchedAt(rig.today("11:20:43"), SECOND);
    }

    @ParameterizedTest
    @CsvSource({"17:01:29, true", "17:01:30, false"})
    void aDayIsMetIfItIsShortByLessThanATenthOfAnInterval(String start, boolean met) {
        Rig rig = planned("16:50", "a 17:00-18:00", pump("a", 1, 8, 18)).order("a", Mode.SERVICE);
        rig.until(start).order("a", Mode.AUTO).until("00:05");

        assertThat(rig.notebook.days).extracting(DayResult::complete).containsExactly(met);
    }
}
