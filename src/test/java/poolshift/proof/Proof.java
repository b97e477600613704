package poolshift.proof;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Plays a seed through the real controller and store, and has the checker judge what the pumps did. */
public final class Proof {
    public static final int DAYS_A_SEED = Scenario.DAYS;
    public static final long FIRST_SEED_WITH_EVENTS = Scenario.FIRST_SEED_WITH_EVENTS;

    private Proof() {}

    /** The tracer gets a line for all that happens, and may be null. */
    public static Verdict run(long seed, Consumer<String> tracer) {
        Scenario scenario = Scenario.of(seed);
        if (tracer != null) {
            tracer.accept(scenario.settings().toString());
            scenario.fleet().forEach(pump -> tracer.accept(pump + " draws " + scenario.drawW(pump) + " W"));
        }
        try {
            return judge(scenario, play(scenario, tracer, world -> {}));
        } catch (RuntimeException e) {
            throw new IllegalStateException("seed " + seed, e);
        }
    }

    static Facts play(Scenario scenario, Consumer<String> tracer, Consumer<World> sabotage) {
        try {
            Path directory = Files.createTempDirectory("poolshift-proof");
            try {
                World world = new World(scenario, directory, tracer);
                sabotage.accept(world);
                return world.play();
            } finally {
                delete(directory);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Verdict judge(Scenario scenario, Facts facts) {
        Verdict verdict = new Verdict();
        facts.mishaps.forEach(mishap -> verdict.breaches().add("seed " + scenario.seed() + ": " + mishap));
        scenario.incidents().forEach(incident -> verdict.count("incidents"));
        facts.gatewayDown.forEach(down -> verdict.count("gateway crashes"));
        List<Event> events = Event.allOf(scenario, facts);
        List<Story> fleet = IntStream.range(0, scenario.fleet().size())
                .mapToObj(index -> new Story(scenario, facts, events, index))
                .toList();
        for (Story story : fleet) {
            PrecedenceCheck.check(story, verdict);
            CommandCheck.check(story, verdict);
            new MotorCheck(story, verdict).check();
            new HoursCheck(story, verdict).check();
        }
        FleetCheck.check(fleet, events, verdict);
        new LimitCheck(fleet, events, verdict).check();
        new ClaimsCheck(fleet, events, verdict).check();
        return verdict;
    }

    private static void delete(Path directory) throws IOException {
        try (Stream<Path> paths = Files.walk(directory)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
