package poolshift.proof;

import static poolshift.proof.Scenario.DAYS;
import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;
import static poolshift.proof.Scenario.SECOND;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import poolshift.model.EventTerms;
import poolshift.model.Group;
import poolshift.model.Pump;

/**
 * What a utility and its customers do with a fleet, and how its motors differ from their rows.
 *
 * @param drawsW by the pump's id, for those that draw more than they are rated
 */
record Programme(Map<String, Integer> drawsW, List<Call> calls, List<OptOut> optOuts, List<Regrouping> regroupings) {
    static final Programme NONE = new Programme(Map.of(), List.of(), List.of(), List.of());

    /** One name begins with another, and is not below it. */
    private static final List<String> PATHS =
            List.of("", "north", "north/a", "north/a", "north/a/x", "north/b", "northeast", "south/a");

    /** An event is made or replaced, or without terms cancelled. */
    record Call(long timeMs, String id, EventTerms terms) {}

    /** Without a length, it lasts until the pump is set to auto. */
    record OptOut(long timeMs, int pump, long lengthMs, boolean hasLength) {}

    record Regrouping(long timeMs, int pump, Group group) {}

    static Group group(SplittableRandom random) {
        return new Group(PATHS.get(random.nextInt(PATHS.size())));
    }

    static Programme draw(Scenario days, SplittableRandom random) {
        Programme drawn = new Programme(new HashMap<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        int pumps = days.fleet().size();
        for (Pump pump : days.fleet()) {
            if (random.nextInt(6) == 0) {
                drawn.drawsW.put(pump.id(), pump.powerW() * Scenario.pick(random, 115, 130, 130, 200) / 100);
            }
        }
        for (int left = random.nextInt(1, 9); left > 0; left--) {
            drawn.drawEvent("e" + left, days, random);
        }
        for (int left = Scenario.pick(random, 0, 0, 1, 2, 5); left > 0; left--) {
            long lengthMs = random.nextLong(10 * MINUTE, 30 * HOUR);
            drawn.optOuts.add(
                    new OptOut(anyTimeMs(days, random), random.nextInt(pumps), lengthMs, random.nextBoolean()));
        }
        for (int left = Scenario.pick(random, 0, 0, 1, 4); left > 0; left--) {
            drawn.regroupings.add(new Regrouping(anyTimeMs(days, random), random.nextInt(pumps), group(random)));
        }
        return drawn;
    }

    private static long anyTimeMs(Scenario days, SplittableRandom random) {
        return random.nextLong(days.startMs() + MINUTE, days.endMs());
    }

    /** Most begin by day, half of them with an interval. Some have a second on their heels, or are changed. */
    private void drawEvent(String id, Scenario days, SplittableRandom random) {
        long grainMs = random.nextBoolean() ? days.settings().slotMs() : SECOND;
        long dayMs = days.midnightMs(days.firstDay().plusDays(random.nextInt(DAYS)));
        long sinceMidnightMs =
                random.nextInt(4) == 0 ? random.nextLong(HOUR, 23 * HOUR) : random.nextLong(8 * HOUR, 18 * HOUR);
        long startMs = dayMs + sinceMidnightMs / grainMs * grainMs;
        long lengthMs = (1 + random.nextLong(Scenario.pick(random, 1, 3, 3, 8) * HOUR) / grainMs) * grainMs;
        long noticeMs =
                switch (random.nextInt(6)) {
                    case 0 -> 0;
                    case 1 -> random.nextLong(3 * MINUTE);
                    case 2 -> random.nextLong(HOUR);
                    default -> random.nextLong(30 * HOUR);
                };
        long calledMs = Math.max(days.startMs() + MINUTE, startMs - noticeMs);
        Group group = pumpsGroupOrAbove(days, random);
        boolean standing = random.nextInt(8) == 0;
        call(calledMs, id, group, startMs, standing ? 0 : lengthMs, random);
        if (random.nextInt(5) == 0) {
            Group next = random.nextBoolean() ? group : pumpsGroupOrAbove(days, random);
            call(calledMs + 1, id + "-next", next, startMs + lengthMs, random.nextLong(MINUTE, 3 * HOUR), random);
        }
        long changedMs = random.nextLong(random.nextInt(3) == 0 ? calledMs : startMs, startMs + lengthMs) + 2;
        switch (random.nextInt(8)) {
            case 0 -> calls.add(new Call(changedMs, id, null));
            case 1 -> call(changedMs, id, group, startMs, lengthMs + random.nextLong(2 * HOUR) + MINUTE, random);
            case 2 -> {
                long laterMs = random.nextBoolean() ? 0 : random.nextLong(2 * HOUR);
                call(changedMs, id, pumpsGroupOrAbove(days, random), changedMs + laterMs, lengthMs, random);
            }
            default -> {}
        }
    }

    private static Group pumpsGroupOrAbove(Scenario days, SplittableRandom random) {
        Group group = days.fleet().get(random.nextInt(days.fleet().size())).group();
        while (random.nextInt(3) == 0) {
            group = group.parent();
        }
        return group;
    }

    /** With a length of 0 it stands until it is cancelled. */
    private void call(long timeMs, String id, Group group, long startMs, long lengthMs, SplittableRandom random) {
        boolean target = group.isFleet() && random.nextInt(5) == 0;
        boolean byEnd = random.nextBoolean();
        double kw = Scenario.pick(random, 0, 0, 800, 1000, 1100, 1600, 2000, 2200, 2700, 3300) / 1000.0;
        EventTerms terms = new EventTerms(
                id,
                startMs == timeMs ? null : Instant.ofEpochMilli(startMs),
                lengthMs > 0 && byEnd ? Instant.ofEpochMilli(startMs + lengthMs) : null,
                lengthMs > 0 && !byEnd ? Duration.ofMillis(lengthMs) : null,
                group,
                target ? null : kw,
                target ? kw : null,
                random.nextInt(4) == 0,
                random.nextBoolean() ? null : Duration.ofMinutes(Scenario.pick(random, 0, 20, 30, 90)));
        calls.add(new Call(timeMs, id, terms));
    }
}
