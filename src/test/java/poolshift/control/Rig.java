package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.ControlSettings.Pace;
import poolshift.control.api.ControlSettings.Protection;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Moment;
import poolshift.control.api.PlanRequest;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reply;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.model.EventTerms;
import poolshift.model.Forecast;
import poolshift.model.Group;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;

/** A controller wired to simple pumps on a simulated clock: time passes, this comes in, that goes out. */
public final class Rig {
    public static final ZoneId LOS_ANGELES = ZoneId.of("America/Los_Angeles");
    static final long SECOND = 1000;
    static final long MINUTE = 60 * SECOND;
    static final long HOUR = 60 * MINUTE;

    /** A command, and the true time at which it left. */
    record Sent(long timeMs, Command command) {}

    final ControlSettings settings;
    final Agenda agenda;
    final Notebook notebook = new Notebook();
    final List<Sent> sent = new ArrayList<>();
    final List<Reply> replies = new ArrayList<>();

    /** One way, in real time. */
    long latencyRealMs = 5;

    long planningRealMs = 20;
    Function<PlanRequest, Input> planner = PlanRequest::solve;
    long clockAheadMs;
    List<Pump> served;
    PlanRequest lastPlanRequest;

    private final Map<String, RigPump> pumps = new LinkedHashMap<>();
    private final Map<String, RigPump> relays = new HashMap<>();
    private List<Pump> fleet;
    private Controller controller;
    private long steps;

    /** The gateway is not yet started. */
    Rig(ControlSettings settings, String localTime, List<Pump> fleet) {
        this.settings = settings;
        agenda = new Agenda(LocalDateTime.parse(localTime)
                .atZone(settings.zone())
                .toInstant()
                .toEpochMilli());
        install(fleet);
    }

    /** A started gateway with the default settings, at a time on 21 June 2024 in Los Angeles. */
    static Rig at(String clock, Pump... fleet) {
        return at(clock, List.of(fleet));
    }

    static Rig at(String clock, List<Pump> fleet) {
        return new Rig(settings(LOS_ANGELES, 15, Policy.EDP_PLUS, 1), "2024-06-21T" + clock, fleet).start();
    }

    /** Pump "a" is due 4 hours from 08:00 to 18:00, the sun shines from 10:00 to 14:00, and it is now this time. */
    static Rig sunny(String clock) {
        return at("06:00", pump("a", 4, 8, 18)).sun(10, 14, 1).until(clock);
    }

    public static ControlSettings settings(ZoneId zone, int slotMinutes, Policy policy, double speed) {
        return new ControlSettings(
                zone,
                Duration.ofMinutes(slotMinutes),
                policy,
                false,
                ControlSettings.DEFAULT_STAGGER,
                new Pace(speed, speed != 1, false),
                Protection.DEFAULT);
    }

    /** A pump of 1 kW with the default motor limits. */
    static Pump pump(String id, double hours, int fromHour, int untilHour) {
        return Pump.of(id, 1000, Duration.ofMinutes(Math.round(hours * 60)), Window.ofHours(fromHour, untilHour));
    }

    static List<Pump> pumps(int count, double hours, int fromHour, int untilHour) {
        return IntStream.range(0, count)
                .mapToObj(i -> pump("p" + i, hours, fromHour, untilHour))
                .toList();
    }

    /** Pumps named after their group, such as {@code north/f1} with {@code f1-0}. */
    static List<Pump> feeder(String group, int count, double hours, int fromHour, int untilHour) {
        return IntStream.range(0, count)
                .mapToObj(i -> pump(group.replaceAll(".*/", "") + "-" + i, hours, fromHour, untilHour)
                        .withGroup(new Group(group)))
                .toList();
    }

    // The gateway's life

    Rig start() {
        controller = new Controller(settings, fleet, notebook.saved(), moment());
        step(List.of());
        return this;
    }

    Rig kill() {
        controller = null;
        return this;
    }

    Rig restart() {
        return kill().start();
    }

    Rig reload(Pump... edited) {
        install(List.of(edited));
        return send(new Input.FleetChanged(fleet));
    }

    private void install(List<Pump> newFleet) {
        fleet = newFleet;
        for (Pump pump : fleet) {
            pumps.put(pump.id(), relays.computeIfAbsent(pump.relayKey(), key -> new RigPump(this, pump)));
        }
    }

    // Time passes

    long nowMs() {
        return agenda.nowMs();
    }

    Rig pass(long lengthMs) {
        agenda.runUntil(nowMs() + lengthMs);
        return this;
    }

    /** Until the clocks next show this time. */
    Rig until(String clock) {
        long thenMs = today(clock);
        return pass((thenMs > nowMs() ? thenMs : time(date().plusDays(1), clock)) - nowMs());
    }

    LocalDate date() {
        return LocalDate.ofInstant(Instant.ofEpochMilli(nowMs()), settings.zone());
    }

    long today(String clock) {
        return time(date(), clock);
    }

    long time(LocalDate date, String clock) {
        return date.atTime(LocalTime.parse(clock))
                .atZone(settings.zone())
                .toInstant()
                .toEpochMilli();
    }

    Rig jumpClock(long byMs) {
        clockAheadMs += byMs;
        step(List.of());
        return this;
    }

    long real(long realMs) {
        return Math.round(realMs * settings.pace().speed());
    }

    // This comes in

    /** Delivers events, and lets a second pass for what follows from them. */
    Rig send(Input... inputs) {
        step(List.of(inputs));
        return pass(SECOND);
    }

    /** A forecast for today: so much from one hour until another, and nothing otherwise. */
    Rig sun(int fromHour, int untilHour, double kw) {
        return sun(date(), fromHour, untilHour, kw);
    }

    Rig sun(LocalDate date, int fromHour, int untilHour, double kw) {
        Horizon day = Horizon.ofDay(date, settings.slot(), settings.zone());
        return forecast(Forecast.of(
                day,
                IntStream.range(0, day.slots())
                        .map(slot -> day.localStartOf(slot).getHour())
                        .mapToDouble(hour -> fromHour <= hour && hour < untilHour ? kw : 0)
                        .toArray()));
    }

    Rig forecast(Forecast forecast) {
        return send(new Input.ForecastReceived(forecast, "test"));
    }

    Rig order(String id, Mode mode) {
        return send(new Input.SetMode("test", id, mode, null));
    }

    Rig order(String id, Mode mode, int minutes) {
        return send(new Input.SetMode("test", id, mode, Duration.ofMinutes(minutes)));
    }

    Rig limit(double kw, int minutes) {
        return send(new Input.SetLimit("test", kw, Duration.ofMinutes(minutes)));
    }

    Rig event(EventTerms terms) {
        return send(new Input.SetEvent("test", terms));
    }

    /** A limit between two times of today, which is no emergency. */
    EventTerms shed(String id, String group, String from, String until, double kw) {
        return shed(id, group, today(from), today(until), kw);
    }

    EventTerms shed(String id, String group, long fromMs, long untilMs, double kw) {
        return new EventTerms(
                id,
                Instant.ofEpochMilli(fromMs),
                Instant.ofEpochMilli(untilMs),
                null,
                new Group(group),
                kw,
                null,
                false,
                null);
    }

    Rig temperature(double celsius) {
        return send(new Input.Temperature(celsius));
    }

    void fromPump(Input input) {
        agenda.after(real(latencyRealMs), () -> step(List.of(input)));
    }

    // That goes out

    RigPump pump(String id) {
        return pumps.get(id);
    }

    List<RigPump> pumps() {
        return List.copyOf(pumps.values());
    }

    Snapshot snapshot() {
        step(List.of());
        return controller.snapshot();
    }

    PumpView view(String id) {
        return snapshot().pumps().stream()
                .filter(view -> view.pump().id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    /** Each as its kind, and its pump if it has one: {@code "offline p1"}. */
    List<String> alerts() {
        return snapshot().alerts().stream()
                .map(alert -> alert.kind().label() + (alert.pumpId() == null ? "" : " " + alert.pumpId()))
                .toList();
    }

    String alert(Alert.Kind kind) {
        return snapshot().alerts().stream()
                .filter(alert -> alert.kind() == kind)
                .map(Alert::message)
                .findFirst()
                .orElse("");
    }

    List<Sent> sentSince(long sinceMs, String id) {
        return sent.stream()
                .filter(each ->
                        each.timeMs() >= sinceMs && each.command().pump().id().equals(id))
                .toList();
    }

    Command lastCommand(String id) {
        List<Sent> all = sentSince(Long.MIN_VALUE, id);
        return all.get(all.size() - 1).command();
    }

    Reply lastReply() {
        return replies.get(replies.size() - 1);
    }

    /** Every pump last switched within the stagger after this time, and hardly two in the same second. */
    void assertStaggeredFrom(String clock) {
        List<Long> seconds = pumps.values().stream()
                .map(pump -> Math.floorDiv(pump.lastSwitchMs() - today(clock), SECOND))
                .toList();
        assertTrue(seconds.stream().allMatch(second -> second >= 0 && second <= 45), seconds::toString);
        assertTrue(seconds.stream().distinct().count() > pumps.size() / 2, seconds::toString);
    }

    /** The newest with this id, as a user reads it back. */
    EventRecord report(String id) {
        return Stream.concat(snapshot().events().stream(), notebook.events.values().stream())
                .filter(record -> record.event().id().equals(id))
                .max(Comparator.comparingLong(EventRecord::number))
                .orElseThrow();
    }

    /** The most that a group's pumps really drew together at any instant between two times of today. */
    double peakKw(String group, String from, String until) {
        NavigableMap<Long, Double> stepsW = new TreeMap<>(Map.of(today(from), 0.0));
        for (Pump pump : fleet) {
            RigPump real = pump(pump.id());
            for (RigPump.Run run : new Group(group).contains(pump.group()) ? real.runs() : List.<RigPump.Run>of()) {
                stepsW.merge(run.startMs(), real.watts, Double::sum);
                stepsW.merge(run.endMs(), -real.watts, Double::sum);
            }
        }
        double watts = 0;
        double peakW = 0;
        for (Map.Entry<Long, Double> step : stepsW.headMap(today(until)).entrySet()) {
            watts += step.getValue();
            peakW = step.getKey() < today(from) ? 0 : Math.max(peakW, watts);
        }
        return peakW / 1000;
    }

    /** By how many hours each pool really fell short today, for those that did by more than the tolerance. */
    Map<String, Double> shortToday() {
        Map<String, Double> hours = new TreeMap<>();
        for (Pump pump : fleet) {
            hours.put(
                    pump.id(),
                    pump.minRun().toMinutes() / 60.0 - pump(pump.id()).hours(today("00:00"), nowMs()));
        }
        hours.values().removeIf(missed -> missed * HOUR < settings.toleranceMs());
        return hours;
    }

    long running() {
        return pumps.values().stream().filter(pump -> pump.on).count();
    }

    private Moment moment() {
        return new Moment(nowMs() + clockAheadMs, nowMs());
    }

    private void step(List<Input> inputs) {
        Controller stepped = controller;
        if (stepped == null) {
            return;
        }
        Step step = stepped.step(inputs, moment());
        assertTrue(step.idleMs() > 0, "the host would spin");
        notebook.save(step.changes());
        replies.addAll(step.replies());
        if (step.served() != null) {
            served = step.served();
            served.forEach(pump -> relays.get(pump.relayKey()).id = pump.id());
        }
        for (Command command : step.commands()) {
            sent.add(new Sent(nowMs(), command));
            agenda.after(real(latencyRealMs), () -> relays.get(command.pump().relayKey())
                    .receive(command));
        }
        PlanRequest request = step.planRequest();
        if (request != null) {
            lastPlanRequest = request;
            agenda.after(real(planningRealMs), () -> {
                if (controller == stepped) {
                    step(List.of(planner.apply(request)));
                }
            });
        }
        long number = ++steps;
        agenda.after(step.idleMs(), () -> {
            if (steps == number) {
                step(List.of());
            }
        });
    }
}
