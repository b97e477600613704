package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;
import static poolshift.control.Rig.pumps;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.PlanRequest;
import poolshift.plan.Policy;

class FailingPlannerTest {
    private static final long FOR_GOOD_MS = 1000 * HOUR;

    private final Rig rig =
            new Rig(Rig.settings(Rig.LOS_ANGELES, 15, Policy.EDP_PLUS, 1), "2024-06-21T06:00", pumps(20, 3, 8, 18));

    private void fail(boolean hangs) {
        if (hangs) {
            rig.planningRealMs = FOR_GOOD_MS;
        } else {
            rig.planner = request -> new Input.PlanFailed(request, "it broke a window");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void pumpsGetTheirHoursSpreadOverEachDay(boolean hangs) {
        fail(hangs);
        rig.start();
        long most = 0;
        for (int i = 0; i < 2 * 96; i++) {
            most = Math.max(most, rig.pass(i == 0 ? 5 * MINUTE : 15 * MINUTE).running());
        }
        assertThat(rig.pumps()).allSatisfy(pump -> assertThat(pump.hours()).isCloseTo(6, within(0.06)));
        assertThat(most).isLessThanOrEqualTo(10);
        assertThat(rig.alerts()).contains("planner");
    }

    @Test
    void startsAreStaggeredWhenTheWaitEnds() {
        Rig tight = new Rig(rig.settings, "2024-06-21T08:00", pumps(20, 10, 8, 18));
        tight.planningRealMs = FOR_GOOD_MS;
        tight.start().until("08:03").assertStaggeredFrom("08:01");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void thePlannerIsAskedAtABoundedRateUntilItRecovers(boolean hangs) {
        fail(hangs);
        rig.start();
        for (int minute = 0; minute < 120; minute++) {
            rig.order("p0", Mode.AUTO).pass(MINUTE);
        }
        assertThat(rig.lastPlanRequest.number()).isBetween(8L, 13L);
        rig.planningRealMs = 20;
        rig.planner = PlanRequest::solve;
        assertThat(rig.pass(17 * MINUTE).alerts()).doesNotContain("planner");
    }

    @Test
    void aLateAnswerDoesNotReplaceANewerPlan() {
        rig.start().sun(8, 12, 15);
        PlanRequest older = rig.lastPlanRequest;
        long newer = rig.sun(14, 18, 15).snapshot().plan().number();
        rig.send(older.solve(), new Input.PlanFailed(older, "it broke a window"));
        assertThat(rig.snapshot().plan().number()).isEqualTo(newer);
        assertThat(rig.alerts()).isEmpty();
    }

    @Test
    void aSlowPlannersPlansAreStillUsed() {
        rig.planningRealMs = 90 * SECOND;
        rig.start().sun(10, 14, 15).until("19:05");
        assertThat(rig.alerts()).containsExactly("planner");
        assertThat(rig.pumps()).allSatisfy(pump -> assertThat(pump.hours(rig.today("10:00"), rig.today("14:02")))
                .isCloseTo(3, within(0.3)));
    }
}
