package poolshift.proof;

import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Story.AT_ONCE_MS;
import static poolshift.proof.Story.METER_ERROR;
import static poolshift.proof.Story.TURN_MS;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.control.api.EventRecord;
import poolshift.control.api.GroupView;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.plan.Policy;
import poolshift.proof.Facts.Shown;

/** What the gateway tells its users of events, plans and pools at risk, against what was ordered and what came to pass. */
final class ClaimsCheck {
    private static final double WATT_MS_PER_KWH = 3.6e9;
    /** Pumps need so long to hear of an event, and their load until then is no peak under it. */
    private static final long HEARD_MS = 15_000;

    private final List<Story> fleet;
    private final List<Event> events;
    private final Verdict verdict;
    private final Story any;
    private final Facts facts;
    private final long slotMs;

    ClaimsCheck(List<Story> fleet, List<Event> events, Verdict verdict) {
        this.fleet = fleet;
        this.events = events;
        this.verdict = verdict;
        any = fleet.get(0);
        facts = any.all;
        slotMs = any.scenario.settings().slotMs();
    }

    void check() {
        if (facts.shown.isEmpty()) {
            return;
        }
        for (Event event : events) {
            isListed(event);
            if (event.isLimit()) {
                isPlannedFor(event);
            }
        }
        if (any.scenario.incidents().isEmpty()) {
            events.forEach(this::isReported);
            fleet.forEach(this::isForetold);
        }
    }

    /** From its call to its end, whatever befalls the gateway, and not once it is cancelled. */
    private void isListed(Event event) {
        for (Shown shown : facts.shown) {
            long timeMs = shown.timeMs();
            boolean listed = shown.snapshot().events().stream()
                    .anyMatch(each -> each.event().id().equals(event.id())
                            && !each.state().isOver());
            boolean toCome = event.call().timeMs() < timeMs && event.surely().meets(timeMs, Long.MAX_VALUE);
            boolean over = events.stream()
                    .noneMatch(same -> same.id().equals(event.id())
                            && (timeMs <= same.endMs() || same.maybe().meets(timeMs, Long.MAX_VALUE)));
            if (listed ? over : toCome) {
                verdict.breach(any, timeMs, "event " + event.id() + (listed ? " outlived its end" : " was forgotten"));
                return;
            }
        }
    }

    /** The group's plan for the present, and the fleet's for every interval to come that the limit touches. */
    private void isPlannedFor(Event limit) {
        // What could not be moved in a part of an interval counts in all of it.
        List<Spans> unmovable = fleet.stream()
                .map(story -> story.maybeExempt(limit).or(story.outOfTouch).plus(slotMs + TURN_MS))
                .toList();
        List<Spans> members =
                fleet.stream().map(story -> story.in(limit.path())).toList();
        Spans unsettled = Story.spans(facts.gatewayDown).or(any.wrongClock()).plus(TURN_MS);
        for (Shown shown : facts.shown) {
            long timeMs = shown.timeMs();
            if (timeMs < limit.call().timeMs() + TURN_MS || timeMs >= limit.endMs() || unsettled.holds(timeMs)) {
                continue;
            }
            long unmovableW = IntStream.range(0, fleet.size())
                    .filter(i ->
                            members.get(i).holds(timeMs) && unmovable.get(i).holds(timeMs))
                    .mapToLong(i -> fleet.get(i).mostW())
                    .sum();
            double plannedKw = plannedKw(shown, limit);
            verdict.count("looks at the plan under a limit");
            if (Math.round(plannedKw * 1000) > Math.max(limit.watts(), unmovableW)) {
                verdict.breach(any, timeMs, "planned_kw (" + plannedKw + ") lay above the limit " + limit.id());
                return;
            }
        }
    }

    private double plannedKw(Shown shown, Event limit) {
        Snapshot.Plan plan = shown.snapshot().plan();
        boolean inForce = limit.surely().holds(shown.timeMs());
        if (!limit.path().isEmpty()) {
            return shown.snapshot().groups().stream()
                    .filter(group -> inForce && group.group().path().equals(limit.path()))
                    .mapToDouble(GroupView::plannedKw)
                    .sum();
        }
        double mostKw = inForce ? shown.snapshot().fleet().plannedKw() : 0;
        for (int slot = 0; slot < plan.plannedKw().size(); slot++) {
            long fromMs = plan.horizon().start().toEpochMilli() + slot * slotMs;
            if (fromMs > shown.timeMs() && limit.surely().meets(fromMs, fromMs + slotMs - 1)) {
                mostKw = Math.max(mostKw, plan.plannedKw().get(slot));
            }
        }
        return mostKw;
    }

    /** Within the meters' error. A pump counts as rated until it has been read after priming, and always without a meter. */
    private void isReported(Event event) {
        boolean alone =
                events.stream().filter(same -> same.id().equals(event.id())).count() == 1;
        if (!alone || event.surely().lengthMs() == 0 || event.endMs() >= any.scenario.endMs()) {
            return;
        }
        List<Spans> runs = fleet.stream()
                .map(story -> story.running.and(story.in(event.path())))
                .toList();
        List<LimitCheck.Load> least = new ArrayList<>();
        List<LimitCheck.Load> most = new ArrayList<>();
        for (int i = 0; i < fleet.size(); i++) {
            Story story = fleet.get(i);
            double share = story.facts.metered ? 1 - METER_ERROR : 1;
            long moreW = story.facts.metered ? story.scenario.drawW(story.pump) - story.pump.powerW() : 0;
            least.add(new LimitCheck.Load(runs.get(i).after(AT_ONCE_MS), Math.round(share * story.pump.powerW())));
            least.add(new LimitCheck.Load(runs.get(i).after(slotMs + 3 * MINUTE), Math.round(share * moreW)));
            most.add(new LimitCheck.Load(runs.get(i).plus(AT_ONCE_MS), story.mostW()));
        }
        EventRecord.Report report = facts.lastReports.get(event.id()).report();
        verdict.count("reports held against the truth");
        Spans time = event.surely();
        if (report.loadKwh() < kwh(least, time) - 1e-6 || report.loadKwh() > kwh(most, time) + 1e-6) {
            verdict.breach(
                    any,
                    event.endMs(),
                    "load_kwh of %s is %.3f, not %.3f to %.3f"
                            .formatted(event.id(), report.loadKwh(), kwh(least, time), kwh(most, time)));
        }
        long peakW = Math.round(report.peakKw() * 1000);
        Spans heard = time.between(event.call().timeMs() + HEARD_MS, Long.MAX_VALUE);
        if (LimitCheck.above(heard, least, peakW).lengthMs() > 0
                || LimitCheck.above(time, most, peakW - 1).lengthMs() == 0) {
            verdict.breach(any, event.endMs(), "peak_kw of " + event.id() + " is not " + report.peakKw());
        }
    }

    private static double kwh(List<LimitCheck.Load> loads, Spans time) {
        return loads.stream()
                        .mapToDouble(load ->
                                (double) load.watts() * load.times().and(time).lengthMs())
                        .sum()
                / WATT_MS_PER_KWH;
    }

    /** Once the last news before its window's close is in, a pool is named at risk if and only if it will go short. */
    private void isForetold(Story story) {
        if (story.scenario.settings().policy() != Policy.EDP_PLUS) {
            // Only that policy knows the motors' limits, which may cost a pool the hours that another had planned.
            return;
        }
        long toleranceMs = slotMs / 10;
        for (Story.Day day : story.days) {
            if (day.startMs() < story.scenario.startMs() || day.endMs() > story.scenario.endMs()) {
                continue;
            }
            long settledMs = Math.max(day.openMs(), lastNewsMs(day.closeMs()) + TURN_MS);
            for (Shown shown : facts.shown) {
                if (shown.timeMs() < settledMs || shown.timeMs() >= day.closeMs()) {
                    continue;
                }
                PumpView view = story.viewIn(shown).orElseThrow();
                long shortMs = Math.round(view.hoursDue() * Scenario.HOUR)
                        - story.running.between(day.startMs(), day.endMs()).lengthMs();
                verdict.count(view.atRisk() ? "pools shown at risk" : "pools shown as safe");
                if (view.atRisk() ? shortMs < toleranceMs / 2 : shortMs > 2 * toleranceMs) {
                    verdict.breach(
                            story,
                            shown.timeMs(),
                            (view.atRisk() ? "named" : "not named") + " at risk, and went short by " + shortMs / 1000
                                    + " s");
                    break;
                }
            }
        }
    }

    /** An order, a forecast, an edit, or a motor that turns out to draw more than its row says. */
    private long lastNewsMs(long beforeMs) {
        Stream<Long> ofPumps = fleet.stream().flatMap(story -> Stream.of(
                        story.facts.orders.stream().map(Facts.Order::timeMs),
                        story.facts.groups.stream().map(Facts.Filed::timeMs),
                        story.facts.readings.stream()
                                .filter(reading -> reading.watts() > (1 + METER_ERROR) * story.pump.powerW()
                                        && story.running.after(2 * MINUTE).holds(reading.arrivedMs()))
                                .map(Facts.Reading::arrivedMs)
                                .limit(1))
                .flatMap(times -> times));
        return Stream.of(ofPumps, facts.calls.stream().map(Programme.Call::timeMs), facts.forecastsMs.stream())
                .flatMap(times -> times)
                .filter(timeMs -> timeMs < beforeMs)
                .reduce(0L, Math::max);
    }
}
