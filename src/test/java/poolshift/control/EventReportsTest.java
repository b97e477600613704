package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static poolshift.control.Rig.HOUR;
import static poolshift.control.Rig.feeder;
import static poolshift.control.Rig.pump;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.EventRecord;
import poolshift.control.api.EventRecord.State;
import poolshift.control.api.Input;
import poolshift.control.api.Preview;
import poolshift.model.EventTerms;
import poolshift.model.Group;

/** Ten pumps of 1 kW on the feeder "f1" would run from 14:00 to 18:00, with the sun. */
class EventReportsTest {
    private static Rig rig(int openHour, int closeHour) {
        return Rig.at("05:00", feeder("f1", 10, 4, openHour, closeHour)).sun(14, 18, 10);
    }

    private static double trueKwh(Rig rig, String from, String until) {
        return rig.pumps().stream()
                .mapToDouble(pump -> pump.hours(rig.today(from), rig.today(until)))
                .sum();
    }

    private static Preview.Result preview(Rig rig, EventTerms terms) {
        return rig.send(new Input.PreviewEvent("test", terms))
                .lastReply()
                .preview()
                .solve();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theReportHasWhatThePumpsDidAlsoWhileTheGatewayWasDown(boolean killed) {
        Rig rig = rig(14, 23);
        rig.event(rig.shed("peak", "f1", "16:00", "18:00", 4));
        assertThat(rig.report("peak").state()).isEqualTo(State.SCHEDULED);
        assertThat(rig.until("16:20").report("peak").state()).isEqualTo(State.ACTIVE);
        if (killed) {
            rig.kill().until("16:50").start();
        }
        EventRecord done = rig.until("23:30").report("peak");

        assertThat(done.state()).isEqualTo(State.DONE);
        assertThat(done.settled()).isTrue();
        assertThat(done.report().baselineKwh()).isCloseTo(20, within(1e-6));
        assertThat(done.report().loadKwh())
                .isCloseTo(trueKwh(rig, "16:00", "18:00"), within(0.05))
                .isGreaterThan(6);
        assertThat(done.report().peakKw()).isCloseTo(4, within(0.01));
        assertThat(done.report().reboundKw())
                .isEqualTo(rig.peakKw("f1", "18:02", "18:14"), within(1.0))
                .isPositive();
        assertThat(done.report().historyBaselineKwh()).isNull();
        assertThat(done.slots().get(0))
                .isEqualTo(new EventRecord.Slot(
                        rig.today("16:00"),
                        rig.today("16:15"),
                        10_000,
                        done.slots().get(0).loadW()));
        assertThat(done.slots().get(done.slots().size() - 1).endMs()).isEqualTo(rig.today("19:00"));
    }

    @Test
    void theBaselineOfAnEventAnnouncedDaysAheadFollowsThatDaysForecastUntilThePumpsBegin() {
        Rig rig = rig(6, 23);
        LocalDate then = rig.date().plusDays(2);
        rig.event(rig.shed("peak", "f1", rig.time(then, "16:00"), rig.time(then, "19:00"), 0));
        rig.pass(2 * 24 * HOUR).sun(15, 19, 10).until("15:30").sun(15, 19, 2).until("23:30");
        assertThat(rig.report("peak").report().shedKwh()).isCloseTo(30, within(1e-6));
    }

    @Test
    void anEventThatBeginsAtOnceHasNoPeakFromTheMomentThatPumpsNeedToHearOfIt() {
        EventRecord.Report report = rig(14, 23)
                .until("15:00")
                .limit(2, 60)
                .until("16:30")
                .report("limit")
                .report();
        assertThat(report.peakKw()).isEqualTo(2);
        assertThat(report.shedKwh()).isCloseTo(8, within(0.1));
    }

    @Test
    void aRatingThatNeverBindsIsNotCreditedWithWhatAnotherEventDoes() {
        Rig rig = rig(14, 19);
        rig.event(new EventTerms("rating", null, null, null, new Group("f1"), 12.0, null, false, null))
                .until("14:30");
        rig.event(rig.shed("peak", "", "16:00", "19:00", 0)).until("23:00");
        assertThat(rig.report("peak").report().pumpsShort()).isEqualTo(10);
        assertThat(rig.report("rating").report().pumpsShort()).isZero();
        assertThat(rig.report("rating").report().shedKwh()).isCloseTo(0, within(0.5));
    }

    @Test
    void theSameIdReplacesARunningEventAndItsReportGoesOn() {
        Rig rig = rig(14, 23);
        rig.event(rig.shed("peak", "f1", "15:00", "16:00", 0)).until("15:30");
        rig.event(rig.shed("peak", "f1", "15:00", "17:00", 0)).until("20:00");
        assertThat(rig.notebook.events).hasSize(1);
        assertThat(rig.report("peak").report().shedKwh()).isCloseTo(20, within(1e-6));
    }

    @Test
    void aCancelledEventReportsTheTimeThatItRanAndItsIdCanBeUsedAgain() {
        Rig rig = rig(14, 23);
        rig.event(rig.shed("peak", "f1", "15:00", "17:00", 0))
                .until("15:36")
                .send(new Input.CancelEvent("test", "peak"));
        rig.event(rig.shed("peak", "f1", "22:50", "23:00", 50)).until("23:30");
        EventRecord first = rig.notebook.events.firstEntry().getValue();
        assertThat(first.state()).isEqualTo(State.CANCELLED);
        assertThat(first.event().endMs()).isEqualTo(rig.today("15:36"));
        assertThat(first.report().shedKwh()).isCloseTo(6, within(1e-6));
        assertThat(rig.report("peak").state()).isEqualTo(State.DONE);
    }

    /** 21 June 2024 is a Friday, so the tenth weekday after it is 5 July. */
    @Test
    void theHistoryBaselineNeedsTenLikeDaysWithoutAnEvent() {
        Rig rig = Rig.at("05:00", feeder("f1", 2, 4, 14, 18));
        List<Double> baselines = new ArrayList<>();
        for (int day = 0; day <= 18; day++) {
            if (List.of(0, 14, 15, 18).contains(day)) {
                baselines.add(rig.event(rig.shed("peak", "f1", "16:00", "17:00", 0))
                        .until("17:30")
                        .report("peak")
                        .report()
                        .historyBaselineKwh());
            }
            rig.until("05:00").restart();
        }
        // None before; nine weekdays; four weekend days; ten weekdays, and two with an event.
        assertThat(baselines).containsExactly(null, null, null, 2.0);
    }

    @Test
    void aPreviewSaysWhatTheEventThenDoesAndChangesNothing() {
        Rig rig = rig(14, 20);
        EventTerms terms = rig.shed("peak", "f1", "16:00", "19:00", 0);
        Preview.Result result = preview(rig, terms);
        assertThat(rig.snapshot().events()).isEmpty();
        assertThat(rig.notebook.audit).isEmpty();
        // Each lacks one hour, and ten hours fit into three under 4 kW but not under 3.
        assertThat(result).isEqualTo(new Preview.Result(20, 10, 10, 4.0));

        rig.event(terms).until("23:00");
        assertThat(rig.shortToday()).hasSize(10);
        assertThat(rig.report("peak").report().shedKwh()).isCloseTo(20, within(1e-6));
    }

    @Test
    void theLeastLimitOfAPreviewForNextWeekLeavesNoPoolShort() {
        Rig rig = rig(14, 20);
        LocalDate then = rig.date().plusDays(7);
        double leastKw = preview(rig, rig.shed("peak", "f1", rig.time(then, "16:00"), rig.time(then, "19:00"), 0))
                .leastLimitKw();
        assertThat(leastKw).isEqualTo(4);
        assertThat(rig.event(rig.shed("peak", "f1", "16:00", "19:00", leastKw))
                        .until("23:00")
                        .shortToday()
                        .values())
                .as("no more than the turns at its edges cost")
                .allMatch(hours -> hours < 0.05);
    }

    @Test
    void aPreviewOfAChangeIsHeldAgainstNoEventAtAll() {
        Rig rig = rig(6, 23);
        rig.event(rig.shed("peak", "f1", "16:00", "19:00", 0));
        assertThat(preview(rig, rig.shed("peak", "f1", "16:00", "17:00", 0)))
                .isEqualTo(new Preview.Result(10, 0, 0, 0.0));
    }
}
