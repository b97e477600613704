package poolshift.proof;

import static poolshift.proof.Scenario.HOUR;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import poolshift.control.Agenda;
import poolshift.control.Controller;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.device.Model;
import poolshift.model.DeviceKind;
import poolshift.model.EventTerms;
import poolshift.model.Forecast;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.proof.Scenario.Incident;
import poolshift.proof.Spans.Span;
import poolshift.sim.device.PoolCondition;

/** Plays one scenario through, and notes the facts. */
final class World {
    /** The origin of an order that no operator gave. */
    static final String NOBODY = "nobody";

    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("MM-dd HH:mm:ss.SSS");

    final Scenario scenario;
    final Agenda agenda;
    final SplittableRandom random;
    final Facts facts = new Facts();
    final Host host;
    boolean brokerUp = true;

    /** What the controller restores, takes in and sends passes these, for tests that plant a fault in the gateway. */
    UnaryOperator<SavedState> onRestore = UnaryOperator.identity();

    UnaryOperator<Input> onInput = UnaryOperator.identity();
    UnaryOperator<Command> onCommand = UnaryOperator.identity();

    private final Map<String, FieldPump> pumps = new LinkedHashMap<>();
    private final Consumer<String> tracer;
    private final Map<String, String> tracedViews = new HashMap<>();
    private long coldUntilMs;
    private boolean frostReported;
    private boolean spikes;

    /** The tracer may be null. */
    World(Scenario scenario, Path directory, Consumer<String> tracer) {
        this.scenario = scenario;
        this.tracer = tracer;
        agenda = new Agenda(scenario.startMs());
        random = new SplittableRandom(~scenario.seed());
        host = new Host(this, directory);
        for (Pump row : scenario.fleet()) {
            Model relay = scenario.relays().get(row.id());
            Pump motor = edited(row, row.id(), scenario.drawW(row));
            FieldPump pump = relay == null ? new NativeFieldPump(this, motor) : RelayFieldPump.of(this, motor, relay);
            pump.row = row;
            pump.facts.groups.add(
                    new Facts.Filed(scenario.startMs(), row.group().path()));
            pumps.put(row.relayKey(), pump);
            facts.pumps.add(pump.facts);
        }
    }

    Facts play() {
        scenario.incidents().forEach(incident -> agenda.at(incident.fromMs(), () -> strike(incident)));
        for (int day = 0; day < Scenario.DAYS; day++) {
            LocalDate date = scenario.firstDay().plusDays(day);
            for (int issues = random.nextInt(4); issues > 0; issues--) {
                agenda.at(scenario.midnightMs(date) + random.nextLong(-12 * HOUR, 14 * HOUR), () -> forecast(date));
            }
        }
        schedule(scenario.programme());
        host.start();
        try {
            pumps.values().forEach(FieldPump::connect);
            measureWeather();
            agenda.runUntil(scenario.endMs());
        } finally {
            if (host.isUp()) {
                host.stop();
            }
        }
        return facts;
    }

    private void schedule(Programme programme) {
        for (Programme.Call call : programme.calls()) {
            Input order = call.terms() == null
                    ? new Input.CancelEvent("utility", call.id())
                    : new Input.SetEvent("utility", call.terms());
            agenda.at(call.timeMs(), () -> host.step(List.of(order)));
        }
        programme.optOuts().forEach(optOut -> agenda.at(optOut.timeMs(), () -> optOut(optOut)));
        programme.regroupings().forEach(regrouping -> agenda.at(regrouping.timeMs(), () -> regroup(regrouping)));
        if (!programme.calls().isEmpty()) {
            look();
        }
    }

    private void optOut(Programme.OptOut optOut) {
        FieldPump pump = pump(scenario.fleet().get(optOut.pump()));
        Duration length = optOut.hasLength() ? Duration.ofMillis(optOut.lengthMs()) : null;
        host.step(List.of(new Input.SetMode("customer", pump.row.id(), Mode.OPT_OUT, length)));
        if (length == null) {
            agenda.after(optOut.lengthMs(), () -> order(pump, Mode.AUTO, 1));
        }
    }

    private void regroup(Programme.Regrouping regrouping) {
        FieldPump pump = pump(scenario.fleet().get(regrouping.pump()));
        trace(pump.motor.id() + " is moved to " + regrouping.group());
        pump.row = pump.row.withGroup(regrouping.group());
        pump.facts.groups.add(new Facts.Filed(nowMs(), regrouping.group().path()));
        editFleet();
    }

    /** Someone looks at the dashboard, at times that drift through the intervals. */
    private void look() {
        if (host.step(List.of())) {
            host.snapshot().ifPresent(snapshot -> facts.shown.add(new Facts.Shown(nowMs(), snapshot)));
        }
        agenda.after(41 * Scenario.MINUTE + 7001, this::look);
    }

    private void strike(Incident incident) {
        FieldPump pump = pump(scenario.fleet().get(incident.pump()));
        long lengthMs = incident.lengthMs();
        trace("%s for %d s (at %s, if at a pump)".formatted(incident.kind(), lengthMs / 1000, pump.motor.id()));
        switch (incident.kind()) {
            case NOISE -> pump.noise(lengthMs);
            case PARTITION, LONG_PARTITION -> pump.partition(lengthMs);
            case POWER_CUT -> pump.powerCut(lengthMs);
            case BROKER_DOWN -> stopBroker(lengthMs);
            case CRASH, CRASH_BEFORE_STORE, CRASH_BEFORE_SEND, BOOT_WITHOUT_CLOCK -> host.crash(incident);
            case WRONG_CLOCK -> host.upsetClock(incident);
            case PRESS -> pump.press();
            case ORDER_ON -> order(pump, Mode.ON, lengthMs);
            case ORDER_OFF -> order(pump, Mode.OFF, lengthMs);
            case SERVICE -> {
                order(pump, Mode.SERVICE, lengthMs);
                agenda.after(lengthMs, () -> order(pump, Mode.AUTO, 1));
            }
            case LIMIT ->
                host.step(List.of(new Input.SetLimit(
                        "operator", Math.round(incident.share() * 8) / 2.0, Duration.ofMillis(lengthMs))));
            case FROST -> coldUntilMs = nowMs() + lengthMs;
            case DRY -> runDry(pump, incident);
            case REMOVAL -> pump.during(pump.facts.removed, lengthMs, removed -> editFleet());
            case RENAME -> rename(pump);
            case STORE_FAULT -> failStore(pump, incident);
            case BROWN_OUT -> pump.brownOut(lengthMs, incident.share() < 0.7);
            case DISOBEDIENCE -> pump.disobey(lengthMs);
            case OPEN_BREAKER -> pump.openBreaker(lengthMs);
            case LYING_METER -> pump.lie(lengthMs, incident.share() < 0.7 ? 0 : 10);
            case LYING_WEATHER -> lieAboutWeather(incident);
            case FREEZE, SPA, SERVICE_MODE, HEATING ->
                poolController()
                        .ifPresent(pool ->
                                pool.set(PoolCondition.valueOf(incident.kind().name()), lengthMs));
            case CLEAN_RESTART -> poolController().ifPresent(pool -> pool.restart(lengthMs));
        }
    }

    private Optional<RelayFieldPump> poolController() {
        return pumps.values().stream()
                .filter(pump -> pump.row.device().kind() == DeviceKind.NJSPC)
                .map(RelayFieldPump.class::cast)
                .findFirst();
    }

    private void stopBroker(long lengthMs) {
        if (brokerUp) {
            setBroker(false);
            agenda.after(lengthMs, () -> setBroker(true));
            pumps.values().forEach(pump -> pump.brokerDown(lengthMs));
        }
    }

    private void setBroker(boolean up) {
        brokerUp = up;
        if (host.step(List.of(new Input.BrokerLink(up))) && up) {
            pumps.values().forEach(FieldPump::gatewayConnected);
        }
    }

    /** The operator refills the pool, and clears the stop a little later or much later. */
    private void runDry(FieldPump pump, Incident incident) {
        if (pump.runDry(incident.lengthMs())) {
            long laterMs = 10 * Scenario.MINUTE + (long) (Math.pow(incident.share(), 3) * 30 * HOUR);
            agenda.after(incident.lengthMs() + laterMs, () -> order(pump, Mode.AUTO, 1));
        }
    }

    private void rename(FieldPump pump) {
        if (!pump.row.device().kind().isNative()) {
            pump.row = edited(pump.row, pump.row.id() + "x", pump.row.powerW());
            editFleet();
        }
    }

    private static Pump edited(Pump row, String id, int powerW) {
        return new Pump(
                id,
                row.name(),
                powerW,
                row.minRun(),
                row.maxRun(),
                row.window(),
                row.limits(),
                row.device(),
                row.frost(),
                row.dryRunStop(),
                row.group());
    }

    /** A gateway that is down reads the file when it starts. */
    private void editFleet() {
        host.step(List.of(new Input.FleetChanged(fleetFile())));
    }

    List<Pump> fleetFile() {
        return pumps.values().stream()
                .filter(pump -> !pump.isDuring(pump.facts.removed))
                .map(pump -> pump.row)
                .toList();
    }

    private void failStore(FieldPump pump, Incident incident) {
        host.failWrites(incident.lengthMs());
        if (incident.share() < 0.3) {
            long crashMs = incident.lengthMs() + 15 * Scenario.SECOND;
            order(pump, Mode.SERVICE, 1);
            agenda.after(crashMs, () -> host.crash(new Incident(Scenario.Kind.CRASH, 0, nowMs(), Scenario.MINUTE, 0)));
            agenda.after(crashMs + 3 * HOUR, () -> order(pump, Mode.AUTO, 1));
        }
    }

    private void lieAboutWeather(Incident incident) {
        for (long afterMs = 0; afterMs < incident.lengthMs(); afterMs += 10 * Scenario.MINUTE) {
            agenda.after(afterMs, () -> host.step(List.of(new Input.Generation(incident.share() < 0.5 ? 0 : 500))));
        }
        spikes = true;
    }

    private void order(FieldPump pump, Mode mode, long lengthMs) {
        host.step(List.of(new Input.SetMode("operator", pump.row.id(), mode, Duration.ofMillis(lengthMs))));
    }

    void answered(Input request, Reply reply) {
        if (reply.answersOrder()) {
            trace(reply.message());
        }
        if (!reply.accepted()) {
            return;
        }
        if (request instanceof Input.SetMode set && !set.origin().equals(NOBODY)) {
            long lengthMs =
                    set.length() == null ? Scenario.FOR_EVER_MS : set.length().toMillis();
            pump(set.pumpId()).facts.orders.add(new Facts.Order(nowMs(), set.mode(), lengthMs));
        } else if (request instanceof Input.SetLimit set) {
            facts.calls.add(plainLimit(nowMs(), set.kw(), set.length()));
        } else if (request instanceof Input.SetEvent set) {
            trace(set.terms().toString());
            facts.calls.add(new Programme.Call(nowMs(), set.terms().id(), set.terms()));
        } else if (request instanceof Input.CancelEvent cancel) {
            facts.calls.add(new Programme.Call(nowMs(), cancel.id(), null));
        } else if (request instanceof Input.ForecastReceived) {
            facts.forecastsMs.add(nowMs());
        }
    }

    static Programme.Call plainLimit(long timeMs, double kw, Duration length) {
        return new Programme.Call(
                timeMs,
                "limit",
                new EventTerms("limit", null, null, length, Group.FLEET, kw, null, true, Duration.ZERO));
    }

    private void measureWeather() {
        boolean cold = nowMs() < coldUntilMs;
        boolean heard = host.step(List.of(new Input.Temperature(cold ? -1 : 9)));
        if (heard && cold != frostReported) {
            frostReported = cold;
            trace(cold ? "frost" : "thaw");
            long sinceMs = cold
                    ? nowMs()
                    : facts.frosts.remove(facts.frosts.size() - 1).fromMs();
            facts.frosts.add(new Span(sinceMs, cold ? scenario.endMs() : nowMs()));
        }
        if (heard && spikes) {
            // Between two true readings, with nothing to keep the gateway from hearing all three.
            host.step(List.of(new Input.Temperature(cold ? 25 : -16.7)));
            host.step(List.of(new Input.Temperature(cold ? -1 : 9)));
            spikes = false;
        }
        agenda.after(37 * Scenario.MINUTE, this::measureWeather);
    }

    private void forecast(LocalDate date) {
        Horizon day =
                Horizon.ofDay(date, Duration.ofHours(1), scenario.settings().zone());
        double peakKw = random.nextDouble() * 1.5 * pumps.size();
        double cloud = random.nextDouble();
        double[] kw = new double[day.slots()];
        for (int hour = 6; hour < 19; hour++) {
            kw[hour] = peakKw * Math.sin((hour - 5.5) / 13 * Math.PI) * (1 - cloud * random.nextDouble());
        }
        trace("a forecast for " + date);
        host.step(List.of(new Input.ForecastReceived(Forecast.of(day, kw), "forecast")));
    }

    long nowMs() {
        return agenda.nowMs();
    }

    FieldPump pump(Pump row) {
        return pumps.get(row.relayKey());
    }

    private FieldPump pump(String id) {
        return pumps.values().stream()
                .filter(pump -> pump.row.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    Collection<FieldPump> pumps() {
        return pumps.values();
    }

    boolean isTraced() {
        return tracer != null;
    }

    void trace(String line) {
        if (isTraced()) {
            tracer.accept(stamp(scenario, nowMs()) + " " + line);
        }
    }

    void traceViews(Controller controller) {
        if (isTraced()) {
            for (PumpView view : controller.snapshot().pumps()) {
                if (!view.explanation().equals(tracedViews.put(view.pump().id(), view.explanation()))) {
                    trace("%s shows %s h, %d starts: %s"
                            .formatted(view.pump().id(), view.hoursDone(), view.starts(), view.explanation()));
                }
            }
        }
    }

    static String stamp(Scenario scenario, long timeMs) {
        return STAMP.format(
                Instant.ofEpochMilli(timeMs).atZone(scenario.settings().zone()));
    }
}
