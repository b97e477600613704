package poolshift.bench;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Random;
import poolshift.control.Controller;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.SavedState;
import poolshift.control.api.Step;
import poolshift.gateway.Gathering;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Pump;
import poolshift.plan.Policy;
import poolshift.solar.SolarDay;

/**
 * The steps that a gateway makes at real speed, on a simulated clock. Pumps answer after 10 to 60 ms, and each running
 * one reports its power once a minute. So does a generation meter, under other clouds than were forecast.
 */
final class SimulatedDays {
    private static final long MINUTE_MS = 60_000;
    private static final long PLANNING_MS = 200;
    private static final Duration SLOT = Duration.ofMinutes(15);

    private record Arrival(long timeMs, Input input) {}

    private final PriorityQueue<Arrival> arrivals = new PriorityQueue<>(Comparator.comparingLong(Arrival::timeMs));
    private final Map<String, Pump> running = new HashMap<>();
    private final Random random = new Random(1);
    private final Controller controller;
    private final int pumps;
    private LocalDate date = LocalDate.of(2024, 6, 20);
    private long nowMs = day(date).startMsOf(0);

    SimulatedDays(List<Pump> fleet) {
        pumps = fleet.size();
        ControlSettings settings = new ControlSettings(
                ZoneOffset.UTC,
                SLOT,
                Policy.EDP_PLUS,
                true,
                ControlSettings.DEFAULT_STAGGER,
                ControlSettings.Pace.REAL,
                ControlSettings.Protection.DEFAULT);
        controller = new Controller(settings, fleet, SavedState.BLANK, new Moment(nowMs, nowMs));
        arrivals.add(new Arrival(nowMs, new Input.ForecastReceived(forecast(date), "bench")));
    }

    static Horizon day(LocalDate date) {
        return Horizon.ofDay(date, SLOT, ZoneOffset.UTC);
    }

    static Forecast forecast(LocalDate date) {
        return SolarDay.cloudy(day(date), date.toEpochDay());
    }

    /** What the meter shows in each interval. */
    static double[] generationKw(LocalDate date) {
        return SolarDay.cloudy(day(date), -date.toEpochDay()).meanKw(day(date));
    }

    /** The next day's steps that changed something. */
    List<Step> next() {
        long startMs = day(date).startMsOf(0);
        double[] generationKw = generationKw(date);
        date = date.plusDays(1);
        arrivals.add(new Arrival(startMs + 13 * 60 * MINUTE_MS, new Input.ForecastReceived(forecast(date), "bench")));
        List<Step> steps = new ArrayList<>();
        for (int minute = 0; minute < 24 * 60; minute++) {
            long minuteMs = startMs + minute * MINUTE_MS;
            arrivals.add(new Arrival(minuteMs, new Input.Generation(wobbled(generationKw[minute / 15], 0.1))));
            running.values()
                    .forEach(pump -> arrivals.add(new Arrival(
                            minuteMs + Math.floorMod(pump.id().hashCode() * 7919L, MINUTE_MS),
                            new Input.Power(pump.id(), wobbled(pump.powerW(), 0.02)))));
            while (nowMs < minuteMs + MINUTE_MS) {
                Step step = step(minuteMs + MINUTE_MS);
                if (!step.changes().isEmpty()) {
                    steps.add(step);
                }
            }
        }
        return steps;
    }

    private Step step(long untilMs) {
        List<Input> inputs = new ArrayList<>();
        while (!arrivals.isEmpty() && arrivals.peek().timeMs() <= nowMs) {
            inputs.add(arrivals.poll().input());
        }
        Step step = controller.step(inputs, new Moment(nowMs, nowMs));
        step.commands().forEach(this::answer);
        if (step.planRequest() != null) {
            arrivals.add(new Arrival(nowMs + PLANNING_MS, step.planRequest().solve()));
        }
        long gatheredMs = nowMs + Gathering.pauseNs(step, pumps) / 1_000_000;
        long inputMs =
                arrivals.isEmpty() ? untilMs : Math.min(untilMs, arrivals.peek().timeMs());
        nowMs = Math.min(nowMs + step.idleMs(), Math.max(gatheredMs, inputMs));
        return step;
    }

    private void answer(Command command) {
        Pump pump = command.pump();
        running.compute(pump.id(), (id, before) -> command.on() ? pump : null);
        double powerW = command.on() ? wobbled(pump.powerW(), 0.02) : 0;
        arrivals.add(new Arrival(
                nowMs + random.nextLong(10, 60),
                new Input.Status(pump.id(), command.on(), powerW, command.seq(), Input.Cause.COMMAND)));
    }

    private double wobbled(double value, double share) {
        return value * (1 + share * (2 * random.nextDouble() - 1));
    }
}
