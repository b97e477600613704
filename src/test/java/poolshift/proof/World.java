package poolshift.proof;

import static poolshift.proof.Scenario.HOUR;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import poolshift.control.Agenda;
import poolshift.control.Controller;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reply;
import poolshift.control.api.SavedState;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.proof.Scenario.Incident;
import poolshift.proof.Spans.Span;

/** Plays one scenario through, and notes the facts. */
final class World {
    private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("MM-dd HH:mm:ss.SSS");

    final Scenario scenario;
    final Agenda agenda;
    final SplittableRandom random;
    final Facts facts = new Facts();
    final Host host;
    boolean brokerUp = true;

    /** Stands between the store and the controller, for tests that sabotage the gateway. */
    UnaryOperator<SavedState> tampering = UnaryOperator.identity();

    private final Map<String, FieldPump> pumps = new LinkedHashMap<>();
    private final Consumer<String> tracer;
    private final Map<String, String> tracedViews = new HashMap<>();
    private long coldUntilMs;
    private boolean frostReported;

    /** The tracer may be null. */
    World(Scenario scenario, Path directory, Consumer<String> tracer) {
        this.scenario = scenario;
        this.tracer = tracer;
        agenda = new Agenda(scenario.startMs());
        random = new SplittableRandom(~scenario.seed());
        host = new Host(this, directory);
        scenario.fleet().forEach(pump -> pumps.put(pump.id(), new FieldPump(this, pump)));
        pumps.values().forEach(pump -> facts.pumps.add(pump.facts));
    }

    Facts play() {
        scenario.incidents().forEach(incident -> agenda.at(incident.fromMs(), () -> strike(incident)));
        for (int day = 0; day < Scenario.DAYS; day++) {
            LocalDate date = scenario.firstDay().plusDays(day);
            for (int issues = random.nextInt(4); issues > 0; issues--) {
                agenda.at(scenario.midnightMs(date) + random.nextLong(-12 * HOUR, 14 * HOUR), () -> forecast(date));
            }
        }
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

    private void strike(Incident incident) {
        FieldPump pump = pump("p" + incident.pump());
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
            case DRY -> runDry(pump, lengthMs);
        }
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
        host.step(List.of(new Input.BrokerLink(up)));
    }

    /** The operator refills the pool, and a little later clears the stop. */
    private void runDry(FieldPump pump, long lengthMs) {
        if (!Spans.of(pump.facts.dry, span -> span).holds(nowMs())) {
            pump.facts.dry.add(new Span(nowMs(), nowMs() + lengthMs));
            pump.motor.setDry(true, nowMs());
            agenda.after(lengthMs, () -> pump.motor.setDry(false, nowMs()));
            agenda.after(lengthMs + 10 * Scenario.MINUTE, () -> order(pump, Mode.AUTO, 1));
        }
    }

    private void order(FieldPump pump, Mode mode, long lengthMs) {
        host.step(List.of(new Input.SetMode("operator", pump.motor.id(), mode, Duration.ofMillis(lengthMs))));
    }

    void answered(Reply reply) {
        if (reply.answersOrder()) {
            trace(reply.message());
        }
        if (reply.accepted() && reply.request() instanceof Input.SetMode set) {
            pump(set.pumpId())
                    .facts
                    .orders
                    .add(new Facts.Order(nowMs(), set.mode(), set.length().toMillis()));
        } else if (reply.request() instanceof Input.SetLimit set) {
            facts.limits.add(new Facts.Limit(
                    nowMs(), Math.round(set.kw() * 1000), set.length().toMillis()));
        }
    }

    private void measureWeather() {
        boolean cold = nowMs() < coldUntilMs;
        if (host.step(List.of(new Input.Temperature(cold ? -1 : 9))) && cold != frostReported) {
            frostReported = cold;
            trace(cold ? "frost" : "thaw");
            long sinceMs = cold
                    ? nowMs()
                    : facts.frosts.remove(facts.frosts.size() - 1).fromMs();
            facts.frosts.add(new Span(sinceMs, cold ? scenario.endMs() : nowMs()));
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

    FieldPump pump(String id) {
        return pumps.get(id);
    }

    void resendRetained() {
        pumps.values().forEach(FieldPump::resendRetained);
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
