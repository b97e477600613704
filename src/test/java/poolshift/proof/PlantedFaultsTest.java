package poolshift.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;
import poolshift.proof.Scenario.Incident;
import poolshift.proof.Scenario.Kind;

/** A checker that cannot fail proves nothing. Each test plants one fault in the gateway, in days that are sound without it. */
class PlantedFaultsTest {
    private static final long MIDDAY_MS = 36 * HOUR;

    /** Three native pumps of 1 kW, due 8 hours from 08:00 to 18:00. */
    private static Scenario scenario(Duration stagger, Incident... incidents) {
        ControlSettings settings = new ControlSettings(
                ZoneOffset.UTC,
                Duration.ofMinutes(30),
                Policy.EDP_PLUS,
                true,
                stagger,
                ControlSettings.Pace.REAL,
                ControlSettings.Protection.DEFAULT);
        List<Pump> fleet = Stream.of("p0", "p1", "p2")
                .map(id -> Pump.of(id, 1000, Duration.ofHours(8), Window.ofHours(8, 18)))
                .toList();
        return new Scenario(1, settings, LocalDate.EPOCH, fleet, Map.of(), List.of(incidents), Programme.NONE);
    }

    private static Scenario scenario(Incident... incidents) {
        return scenario(ControlSettings.DEFAULT_STAGGER, incidents);
    }

    /** To the first pump, from midday of the second day or so much later. */
    private static Incident incident(Kind kind, long laterMs, long lengthMs, double share) {
        return new Incident(kind, 0, MIDDAY_MS + laterMs, lengthMs, share);
    }

    private static void assertCaught(Scenario scenario, Consumer<World> fault, String rule) {
        assertThat(breaches(scenario, world -> {})).isEmpty();
        assertThat(breaches(scenario, fault)).anyMatch(breach -> breach.contains(rule));
    }

    private static List<String> breaches(Scenario scenario, Consumer<World> fault) {
        return Proof.judge(
                        scenario,
                        Proof.play(
                                scenario,
                                null,
                                fault.andThen(world -> world.facts.pumps.forEach(pump -> pump.metered = true))))
                .breaches();
    }

    private static Command with(Command sent, long leaseS, Command.Fallback fallback) {
        return new Command(
                sent.pump(), sent.on(), sent.seq(), leaseS, sent.issued(), fallback, sent.retry(), sent.frost());
    }

    @Test
    void anyLimitShedsEveryPump() {
        assertCaught(
                scenario(incident(Kind.LIMIT, 0, 6 * HOUR, 0.5)),
                world -> world.onInput = input ->
                        input instanceof Input.SetLimit set ? new Input.SetLimit(set.origin(), 0, set.length()) : input,
                "shed although the limit had room");
    }

    @Test
    void aPumpInServiceIsSentItsFallbackRun() {
        assertCaught(
                scenario(incident(Kind.SERVICE, 0, HOUR, 0)),
                world ->
                        world.onCommand = sent -> with(sent, sent.leaseS(), new Command.Fallback(86_400, 90_000, 3600)),
                "a fallback run for a pump that is held off");
    }

    @Test
    void aDryRunStopIsForgottenAtARestart() {
        assertCaught(
                scenario(incident(Kind.DRY, 0, HOUR, 0.9), incident(Kind.CRASH, 2 * HOUR, MINUTE, 0)),
                world -> world.onRestore = saved -> new SavedState(
                        saved.fleet(), List.of(), saved.forecasts(), saved.intervals(), List.of(), List.of()),
                "started while held off");
    }

    @Test
    void aDryRunStopClearsItself() {
        Input unordered = new Input.SetMode(World.NOBODY, "p0", Mode.AUTO, null);
        assertCaught(
                scenario(incident(Kind.DRY, 0, HOUR, 0.9)),
                world -> world.agenda.at(MIDDAY_MS + 2 * HOUR, () -> world.host.step(List.of(unordered))),
                "started while held off");
    }

    @Test
    void leasesAreADayTooLong() {
        assertCaught(
                scenario(),
                world -> world.onCommand = sent -> with(sent, sent.on() ? sent.leaseS() + 86_400 : 0, sent.fallback()),
                "a lease too long");
    }

    @Test
    void thereIsNoStagger() {
        assertThat(breaches(scenario(Duration.ZERO), world -> {}))
                .anyMatch(breach -> breach.contains("switched as one"));
    }

    @Test
    void aRemovedPumpIsLeftRunning() {
        assertCaught(
                scenario(incident(Kind.REMOVAL, 0, HOUR, 0)),
                world -> world.onCommand = sent -> sent.pump().closed()
                        ? new Command(sent.pump(), true, sent.seq(), 600, sent.issued(), null, false, false)
                        : sent,
                "was left running");
    }

    @Test
    void theResetsOfARelayAreIgnored() {
        assertCaught(
                scenario(incident(Kind.BROWN_OUT, -6 * HOUR, 12 * HOUR, 0)),
                world -> world.onInput = input -> input instanceof Input.Status || input instanceof Input.Presence
                        ? new Input.Trouble(Alert.Kind.BROKER, null)
                        : input,
                "kept starting a motor");
    }
}
