package poolshift.cli.operate;

import static poolshift.model.Figures.count;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.RunOptions;
import poolshift.cli.output.LibraryLogs;
import poolshift.cli.output.Output;
import poolshift.commission.BrokerCheck;
import poolshift.commission.BrokerProbe;
import poolshift.commission.DataCheck;
import poolshift.commission.Finding;
import poolshift.commission.ForecastCheck;
import poolshift.commission.PumpCheck;
import poolshift.device.DeviceTopics;
import poolshift.feed.Feed;
import poolshift.fleet.FleetFile;
import poolshift.forecast.ForecastReader;
import poolshift.model.BadInput;
import poolshift.model.Failure;
import poolshift.model.Forecast;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.security.BrokerLogin;

@Command(
        name = "doctor",
        description = {
            "Check the settings, files, ports, broker and pumps that 'run' would use, and say how to mend each fault.",
            "It switches nothing. Exit status: 0 sound, 2 bad settings or files, 4 any other fault."
        })
public final class DoctorCommand implements Callable<Integer> {
    @Mixin
    RunOptions options;

    @Option(names = "--seconds", paramLabel = "N", description = "How long to wait for answers. Default: 5.")
    double seconds = 5;

    @Mixin
    Output output;

    private final List<Finding> findings = new ArrayList<>();
    private List<Pump> fleet = List.of();

    @Override
    public Integer call() {
        LibraryLogs.quiet();
        Duration patience = DiscoverCommand.patience(seconds);
        boolean running = DataCheck.isInUse(options.data);
        attempt("settings", this::checkSettings);
        attempt("fleet", this::checkFleet);
        attempt(ForecastCheck.SUBJECT, this::checkForecast);
        findings.add(DataCheck.of(options.data));
        attempt("ports", () -> checkPorts(running));
        attempt(BrokerCheck.SUBJECT, () -> checkBroker(running, patience));
        DoctorReport report = new DoctorReport(findings);
        output.print(report::writeJson, report::print);
        return report.exitStatus();
    }

    /** One failed check does not hide the next. */
    private void attempt(String subject, Runnable check) {
        try {
            check.run();
        } catch (BadInput e) {
            e.faults().stream()
                    .filter(fault ->
                            findings.stream().noneMatch(told -> told.message().equals(fault)))
                    .forEach(fault -> findings.add(Finding.invalid(subject, fault)));
        } catch (Failure e) {
            findings.add(Finding.fault(subject, String.valueOf(e.getMessage()), null));
        }
    }

    private void checkSettings() {
        options.doubts().forEach(doubt -> findings.add(Finding.warning("settings", doubt, null)));
        options.control.settings(options.calendar, options.speed, false, false);
        options.homeAssistantPumps();
        findings.add(Finding.ok(
                "settings",
                "Today is %s in %s, in intervals of %d minutes."
                        .formatted(today(), options.calendar.zone, options.calendar.slot.toMinutes())));
        if (options.control.makeUp) {
            findings.add(Finding.ok("settings", "Hours that a pool misses are added to its next day."));
        }
        if (options.speed > 1) {
            findings.add(Finding.warning("settings", "A fast clock wears real relays.", "Keep --speed for a bench."));
        }
    }

    private void checkFleet() {
        if (options.fleet == null) {
            throw new BadInput("The gateway needs --fleet FILE. 'poolshift discover' writes one for your relays.");
        }
        fleet = FleetFile.read(
                options.fleet, options.calendar.slot, warning -> findings.add(Finding.warning("fleet", warning, null)));
        int groups = Group.allOf(fleet).size();
        findings.add(Finding.ok(
                "fleet",
                options.fleet + " has " + count(fleet.size(), "pump")
                        + (groups == 0 ? "" : " and " + count(groups, "group")) + "."));
        long ungrouped = fleet.stream().filter(pump -> pump.group().isFleet()).count();
        if (groups > 0 && ungrouped > 0) {
            findings.add(Finding.warning(
                    "fleet",
                    "Only events for the whole fleet reach " + count(ungrouped, "pump") + " with no group.",
                    "Fill in the group of each that hangs on a limited feeder."));
        }
        long closed = fleet.stream().filter(Pump::closed).count();
        if (closed > 0) {
            findings.add(Finding.warning(
                    "fleet",
                    "With hours at 0, " + count(closed, "pump") + " would be held off, even in a frost.",
                    "Give each its hours, unless its pool is closed."));
        }
    }

    private void checkForecast() {
        ForecastReader reader = options.reading.reader(options.calendar.zone, options.control.fit);
        List<Feed> feeds =
                options.feeds(warning -> findings.add(Finding.warning(ForecastCheck.SUBJECT, warning, null)));
        if (feeds.isEmpty()) {
            findings.add(Finding.warning(
                    ForecastCheck.SUBJECT,
                    "None is set, so the plan follows a fallback shape until one is sent.",
                    "Give --forecast a file or a URL, unless one comes by MQTT, CoAP or HTTP."));
            return;
        }
        ZonedDateTime now = options.clockOrigin().atZone(options.calendar.zone);
        List<Forecast> forecasts = new ArrayList<>();
        for (Feed feed : feeds) {
            attempt(ForecastCheck.SUBJECT, () -> {
                Feed.Delivery delivery = feed.read(reader);
                forecasts.add(delivery.reading().forecast());
                findings.addAll(
                        ForecastCheck.ofSource(feed.name(), delivery, feeds.size() == 1, now, options.calendar.slot));
            });
        }
        if (forecasts.size() == feeds.size()) {
            findings.addAll(ForecastCheck.of(
                    Forecast.sum(forecasts),
                    fleet,
                    today(),
                    options.calendar.slot,
                    options.calendar.zone,
                    options.control.fit));
        }
    }

    private void checkPorts(boolean running) {
        try {
            options.listen.open(options.broker.url == null, false);
            findings.add(Finding.ok("ports", "Each is free."));
        } catch (Failure e) {
            if (!running) {
                throw e;
            }
            findings.add(Finding.ok("ports", "They are in use, and a gateway is running on this data directory."));
        }
    }

    private void checkBroker(boolean running, Duration patience) {
        if (options.broker.url == null && !running) {
            findings.add(Finding.warning(
                    BrokerCheck.SUBJECT,
                    "The gateway would start its own, so no pump can be checked yet.",
                    "Give --broker, or check again while the gateway runs."));
            return;
        }
        BrokerLogin login = options.broker.url == null ? embeddedLogin() : options.broker.login(options.broker.url);
        try (BrokerProbe probe = new BrokerProbe(login)) {
            findings.add(Finding.ok(BrokerCheck.SUBJECT, login.url() + " accepts the login."));
            findings.addAll(BrokerCheck.of(probe, options.broker.prefix, patience));
            DeviceTopics topics = new DeviceTopics(options.broker.prefix, options.broker.zigbeeBase);
            findings.addAll(PumpCheck.of(probe, fleet, topics, patience));
        }
    }

    private BrokerLogin embeddedLogin() {
        String host =
                options.listen.mqttHost.contains(":") ? "[" + options.listen.mqttHost + "]" : options.listen.mqttHost;
        Integer port = options.listen.mqttPort;
        return BrokerLogin.anonymous("tcp://" + host + (port == null ? "" : ":" + port));
    }

    private LocalDate today() {
        return LocalDate.ofInstant(options.clockOrigin(), options.calendar.zone);
    }
}
