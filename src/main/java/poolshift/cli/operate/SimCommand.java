package poolshift.cli.operate;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.BrokerOptions;
import poolshift.cli.option.CalendarOptions;
import poolshift.cli.output.LibraryLogs;
import poolshift.cli.output.Output;
import poolshift.fleet.FleetFile;
import poolshift.gateway.Signals;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Figures;
import poolshift.model.Pump;
import poolshift.security.CoapKeys;
import poolshift.security.Secret;
import poolshift.security.Secrets;
import poolshift.sim.SimSettings;
import poolshift.sim.Simulator;
import poolshift.sim.clock.LearntClock;
import poolshift.sim.fault.Scenario;
import poolshift.sim.net.Access;
import poolshift.sim.report.FleetReport;
import poolshift.sim.report.ReportPrinter;
import poolshift.table.Names;

@Command(
        name = "sim",
        description = "Plays a fleet's pumps and relays over real sockets, and reports what each really did.")
public final class SimCommand implements Runnable {
    private static final String LOCAL_BROKER = "tcp://127.0.0.1:1883";
    private static final int MAX_SPEED = 100_000;
    private static final Duration FOREVER = Duration.ofDays(10_000);

    @Option(names = "--fleet", required = true, paramLabel = "FILE", description = "The fleet file.")
    Path fleetFile;

    @Option(names = "--only", split = ",", paramLabel = "ID", description = "Play only these pumps.")
    List<String> only = List.of();

    @Option(
            names = "--scenario",
            paramLabel = "FILE",
            description = "Faults and grid events to play; see device-sim/scenarios.")
    @Nullable
    Path scenarioFile;

    @Option(names = "--speed", paramLabel = "N", description = "The gateway's --speed. Default: 1.")
    double speed = 1;

    @Option(
            names = "--sim-clock",
            paramLabel = "INSTANT",
            description = "The gateway's --sim-clock. Without it, the time is taken from the gateway's messages.")
    @Nullable
    String simClock;

    @Option(
            names = "--until",
            paramLabel = "INSTANT",
            description = "Stop and report at this simulated time. Default: at Ctrl-C or SIGTERM.")
    @Nullable
    String until;

    @Option(names = "--record", paramLabel = "FILE", description = "Keep each start and stop in this CSV file.")
    @Nullable
    Path recordFile;

    @Option(names = "--seed", paramLabel = "N", description = "For meter noise and a scenario's chances. Default: 1.")
    long seed = 1;

    @Option(
            names = "--coap",
            paramLabel = "URL",
            description = "The gateway: coap://host:5683, or coaps://host:5684 for DTLS. Default: on this machine.")
    URI coap = URI.create("coap://127.0.0.1:5683");

    @Option(names = "--coap-keys", paramLabel = "FILE", description = "For DTLS: a line of id and key for each pump.")
    @Nullable
    Path coapKeys;

    @Mixin
    BrokerOptions broker;

    @Option(
            names = "--mqtt-pump-passwords",
            paramLabel = "FILE",
            description = "A line of id and password for each pump that logs in as itself.")
    @Nullable
    Path pumpPasswords;

    @Mixin
    CalendarOptions calendar;

    @Mixin
    Output output;

    @Override
    public void run() {
        List<Pump> fleet = FleetFile.read(fleetFile, calendar.slot, output::warn);
        List<Pump> played = played(fleet);
        SimSettings settings = settings(fleet, played);
        LibraryLogs.quiet();
        Simulator simulator = Simulator.start(played, settings);
        // A signal is the usual end, so it must give the report and not a signal's exit status.
        Signals.onStop(simulator::close, "TERM", "INT", "HUP");
        play(simulator, played);
    }

    private void play(Simulator simulator, List<Pump> played) {
        try (simulator) {
            if (simulator.awaitBroker(FOREVER)) {
                output.err()
                        .println("Simulating " + Figures.count(played.size(), "pump") + ". Ctrl-C ends with a report.");
            }
            if (simulator.awaitConnected(FOREVER)) {
                output.err().println("All pumps are connected.");
            }
            simulator.awaitEnd();
        }
        FleetReport report = simulator.report(calendar.slot, calendar.zone);
        if (!report.timeKnown()) {
            output.warn("the gateway never told the time, so the report's times are a guess and no fault was played");
        }
        ReportPrinter printer = new ReportPrinter(report, calendar.zone);
        output.print(printer::writeFields, printer::print);
    }

    private List<Pump> played(List<Pump> fleet) {
        Set<String> ids = fleet.stream().map(Pump::id).collect(Collectors.toSet());
        Set<String> wanted = only.stream().map(String::strip).collect(Collectors.toSet());
        refuse(wanted.stream().filter(id -> !ids.contains(id)).toList(), fleetFile + " has no such pump");
        return fleet.stream()
                .filter(pump -> wanted.isEmpty() || wanted.contains(pump.id()))
                .toList();
    }

    private SimSettings settings(List<Pump> fleet, List<Pump> played) {
        if (!(speed >= 1 && speed <= MAX_SPEED)) {
            throw new BadInput("--speed must be from 1 to " + MAX_SPEED + ".");
        }
        Access access = access(played);
        Instant origin = simClock == null ? null : calendar.instant("--sim-clock:", simClock);
        return new SimSettings(
                access,
                broker.prefix,
                broker.zigbeeBase,
                speed,
                seed,
                new LearntClock(speed, origin, Instant.now(), System::nanoTime, output::warn),
                scenarioFile == null ? Scenario.NONE : Scenario.read(scenarioFile, fleet, calendar.zone, seed),
                until == null ? null : calendar.instant("--until:", until),
                recordFile == null ? null : new SimSettings.Recording(recordFile, calendar.zone),
                output::warn);
    }

    private Access access(List<Pump> played) {
        List<String> overCoap = played.stream()
                .filter(pump -> pump.device().kind() == DeviceKind.COAP)
                .map(Pump::id)
                .toList();
        CoapKeys keys = coapKeys == null ? null : CoapKeys.read(coapKeys);
        if (keys != null) {
            refuse(overCoap.stream().filter(id -> keys.key(id).isEmpty()).toList(), coapKeys + " has no key for");
        }
        Map<String, Secret> passwords = pumpPasswords == null ? Map.of() : Secrets.byName(pumpPasswords);
        String url = broker.url != null || overCoap.size() == played.size() ? broker.url : LOCAL_BROKER;
        return new Access(url == null ? null : broker.login(url), passwords, coap, keys);
    }

    private static void refuse(List<String> ids, String fault) {
        if (!ids.isEmpty()) {
            throw new BadInput(fault + ": " + Names.joined(ids.stream().sorted().toList(), 10));
        }
    }
}
