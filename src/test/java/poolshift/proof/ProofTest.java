package poolshift.proof;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.SavedState;
import poolshift.proof.Facts.Move;
import poolshift.proof.Scenario.Incident;
import poolshift.sim.pump.Cause;

class ProofTest {
    /** {@code SeedsTest} has a few more, which the mutation tests run too. The later ones once showed faults. */
    @Test
    void theFirstSeedsBreakNoRule() {
        Verdict verdict = new Verdict();
        LongStream.concat(LongStream.rangeClosed(6, 20), LongStream.of(51, 70, 100, 110, 347, 397, 706, 793, 939))
                .forEach(seed -> verdict.add(Proof.run(seed, null)));
        assertEquals(List.of(), verdict.breaches());
        assertTrue(verdict.counts().get("gateway crashes") > 20);
    }

    @Test
    void aSeedReplaysExactly() {
        List<String> first = new ArrayList<>();
        List<String> second = new ArrayList<>();
        Proof.run(3, first::add);
        Proof.run(3, second::add);
        assertEquals(first, second);
    }

    @Test
    void theCheckerCatchesAGatewayThatForgetsInACrash() {
        Scenario scenario = quiet();
        for (int day = 0; day < Scenario.DAYS; day++) {
            long timeMs = scenario.startMs() + (24 * day + 14) * Scenario.HOUR;
            scenario.incidents().add(new Incident(Scenario.Kind.CRASH, 0, timeMs, Scenario.MINUTE, 0));
        }
        Facts facts = Proof.play(scenario, null, world -> world.onRestore = memory -> SavedState.BLANK);
        assertBroken(scenario, facts, "hours repeated");
    }

    @Test
    void theCheckerCatchesAPumpThatOnlyStutters() {
        Scenario scenario = quiet();
        Facts facts = Proof.play(scenario, null, world -> {});
        for (Facts.OfPump pump : facts.pumps) {
            pump.moves.clear();
            for (int move = 0; move < 200; move++) {
                long timeMs = scenario.startMs() + (move / 4 * 60 + move % 4 + 5) * Scenario.MINUTE;
                pump.moves.add(new Move(timeMs, move % 2 == 0, Cause.COMMAND, timeMs));
            }
        }
        assertBroken(
                scenario,
                facts,
                "hours lost",
                "run too short",
                "pause too short",
                "too many starts",
                "outside its window");
    }

    @Test
    void theCheckerCatchesOrdersThatWereIgnored() {
        Scenario scenario = quiet();
        Facts facts = Proof.play(scenario, null, world -> {});
        facts.calls.add(World.plainLimit(scenario.startMs(), 0, Duration.ofDays(2)));
        facts.frosts.add(new Spans.Span(scenario.endMs() - 24 * Scenario.HOUR, scenario.endMs()));
        facts.pumps.get(0).orders.add(new Facts.Order(scenario.startMs(), poolshift.control.api.Mode.SERVICE, 1));
        assertBroken(scenario, facts, "broke its limit", "stood while held on", "ran while held off");
    }

    private static Scenario quiet() {
        Scenario scenario = Scenario.of(62);
        scenario.incidents().clear();
        return scenario;
    }

    private static void assertBroken(Scenario scenario, Facts facts, String... rules) {
        String breaches = Proof.judge(scenario, facts).breaches().toString();
        for (String rule : rules) {
            assertTrue(breaches.contains(rule), rule);
        }
    }
}
