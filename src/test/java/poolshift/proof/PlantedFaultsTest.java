package poolshift.proof;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.proof.Scenario.HOUR;
import static poolshift.proof.Scenario.MINUTE;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.SavedState;
import poolshift.model.EventTerms;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;
import poolshift.proof.Scenario.Incident;
import poolshift.proof.Scenario.Kind;

/** A checker that cannot fail proves nothing. Each test plants one fault in the gateway, in days that are sound without it. */
class PlantedFaultsTest {
    private static final long MIDDAY_MS = 36 * HOUR;

    /** Three native pumps of 1 kW below north, due 8 hours from 08:00 to 18:00. */
    private static Scenario scenario(Duration stagger, Incident... incidents) {
        ControlSettings settings = new ControlSettings(
                ZoneOffset.UTC,
                Duration.ofMinutes(30),
                Policy.EDP_PLUS,
                true,
                stagger,
                ControlSettings.Pace.REAL,
                ControlSettings.Protection.DEFAULT);
        List<Pump> fleet = List.of(pump("p0", "north/a"), pump("p1", "north/a"), pump("p2", "north/b"));
        return new Scenario(1, settings, LocalDate.EPOCH, fleet, Map.of(), List.of(incidents), Programme.NONE);
    }

    private static Pump pump(String id, String group) {
        return Pump.of(id, 1000, Duration.ofHours(8), Window.ofHours(8, 18)).withGroup(new Group(group));
    }

    private static Scenario scenario(Incident... incidents) {
        return scenario(ControlSettings.DEFAULT_STAGGER, incidents);
    }

    /** To the first pump, from midday of the second day or so much later. */
    private static Incident incident(Kind kind, long laterMs, long lengthMs, double share) {
        return new Incident(kind, 0, MIDDAY_MS + laterMs, lengthMs, share);
    }

    private static void assertCaught(Scenario scenario, Consumer<World> fault, String... rules) {
        assertThat(breaches(scenario, world -> {})).isEmpty();
        assertThat(String.join("\n", breaches(scenario, fault))).contains(rules);
    }

    private static List<String> breaches(Scenario scenario, Consumer<World> fault) {
        return Proof.judge(scenario, play(scenario, fault)).breaches();
    }

    private static Facts play(Scenario scenario, Consumer<World> fault) {
        return Proof.play(
                scenario, null, fault.andThen(world -> world.facts.pumps.forEach(pump -> pump.metered = true)));
    }

    /** A limit from midday of the second day. */
    private static EventTerms shed(String group, double kw, long lengthMs, long returnMs) {
        return new EventTerms(
                "shed",
                Instant.ofEpochMilli(MIDDAY_MS),
                null,
                Duration.ofMillis(lengthMs),
                new Group(group),
                kw,
                null,
                false,
                Duration.ofMillis(returnMs));
    }

    /** It is announced the day before. */
    private static Scenario announcing(EventTerms terms, Incident... incidents) {
        return scenario(incidents)
                .with(new Programme(
                        Map.of(),
                        List.of(new Programme.Call(12 * HOUR, terms.id(), terms)),
                        new ArrayList<>(),
                        List.of()));
    }

    private static Consumer<World> takesEventsFor(EventTerms other) {
        return world -> world.onInput =
                input -> input instanceof Input.SetEvent set ? new Input.SetEvent(set.origin(), other) : input;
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

    @Test
    void aGroupEscapesTheLimitOfTheOneAboveIt() {
        assertCaught(
                announcing(shed("north", 0, 3 * HOUR, 0)),
                takesEventsFor(shed("north/a", 0, 3 * HOUR, 0)),
                "broke its limit",
                "planned_kw",
                "load_kwh",
                "peak_kw");
    }

    @Test
    void aLimitBindsTheGroupNextToItsOwn() {
        assertCaught(
                announcing(shed("north/a", 0, 3 * HOUR, 0)),
                takesEventsFor(shed("north", 0, 3 * HOUR, 0)),
                "hours lost",
                "shown as shed although the limit had room");
    }

    @Test
    void eventsAreForgottenAtARestart() {
        assertCaught(
                announcing(shed("north", 1, 3 * HOUR, 0), incident(Kind.CRASH, -6 * HOUR, MINUTE, 0)),
                world -> world.onRestore = saved -> new SavedState(
                        saved.fleet(),
                        saved.pumps(),
                        saved.forecasts(),
                        saved.intervals(),
                        List.of(),
                        saved.groupDays()),
                "was forgotten",
                "broke its limit");
    }

    @Test
    void leasesAreNotCutForALimit() {
        assertCaught(
                announcing(shed("north", 0, 2 * HOUR, 0), incident(Kind.CRASH, -10 * MINUTE, HOUR, 0)),
                world -> world.onCommand = sent -> with(sent, sent.on() ? sent.leaseS() + 20 : 0, sent.fallback()),
                "leases ran on into the limit");
    }

    @Test
    void allComeBackAtOnce() {
        Scenario scenario = announcing(shed("north", 0, HOUR / 2, HOUR / 2));
        assertCaught(scenario, takesEventsFor(shed("north", 0, HOUR / 2, 0)), "came back all at once");
    }

    @Test
    void anOptOutIsIgnored() {
        Scenario scenario = announcing(shed("north", 0, 3 * HOUR, 0));
        scenario.programme().optOuts().add(new Programme.OptOut(24 * HOUR, 0, 24 * HOUR, true));
        assertCaught(
                scenario,
                world -> world.onInput = input -> input instanceof Input.SetMode set
                        ? new Input.SetMode(set.origin(), set.pumpId(), Mode.AUTO, null)
                        : input,
                "shed although the limit had room");
    }

    @Test
    void whatAMeterSaysIsIgnored() {
        Scenario rated = announcing(shed("north", 2.2, 3 * HOUR, 0));
        assertCaught(
                rated.with(new Programme(Map.of("p0", 2000), rated.programme().calls(), List.of(), List.of())),
                world -> world.onInput = input -> input instanceof Input.Status told
                        ? new Input.Status(told.pumpId(), told.on(), null, told.seq(), told.cause(), told.uptimeS())
                        : input,
                "broke its limit");
    }

    @Test
    void poolsGoShortThatWereNotNamed() {
        Scenario scenario = announcing(shed("north", 0, 3 * HOUR, 0));
        Facts facts = play(scenario, world -> {});
        assertThat(Proof.judge(scenario, facts).breaches()).isEmpty();

        facts.shown.clear();
        facts.shown.addAll(play(announcing(shed("north", 0, HOUR, 0)), world -> {}).shown);

        assertThat(Proof.judge(scenario, facts).breaches()).anyMatch(breach -> breach.contains("not named at risk"));
    }

    @Test
    void aPoolWaitsForItsTurnUntilItGoesShort() {
        assertCaught(
                announcing(shed("north", 0, HOUR, HOUR * 3)),
                takesEventsFor(shed("north", 0, 3 * HOUR, 0)),
                "shed although the limit had room");
    }
}
