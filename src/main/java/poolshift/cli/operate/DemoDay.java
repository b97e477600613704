package poolshift.cli.operate;

import static poolshift.model.Figures.plain;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import poolshift.cli.output.Output;
import poolshift.cli.output.TerminalChart;
import poolshift.control.api.ControlSettings;
import poolshift.gateway.Gateway;
import poolshift.gateway.GatewaySettings;
import poolshift.gateway.Service;
import poolshift.model.FleetDay;
import poolshift.model.Forecast;
import poolshift.model.Horizon;
import poolshift.model.Profile;
import poolshift.sim.Simulator;
import poolshift.sim.report.DayReport;
import poolshift.solar.Fit;

/** One day of the demo: its progress, and its report. Both come from the simulated pumps, but for the event's figures. */
final class DemoDay {
    private static final int BAR_COLUMNS = 30;
    private static final long POLL_MS = 20;

    private final GatewaySettings settings;
    private final Simulator simulator;
    private final Output output;
    private final FleetDay day;
    private final double[] skyKw;
    private final Profile target;
    private final DemoEvent event;

    DemoDay(GatewaySettings settings, LocalDate date, Gateway gateway, Simulator simulator, Output output) {
        this.settings = settings;
        this.simulator = simulator;
        this.output = output;
        ControlSettings control = settings.control();
        Forecast forecast = Forecast.sum(settings.inputs().forecasts().values());
        day = FleetDay.of(settings.inputs().fleet(), date, control.slot(), control.zone());
        skyKw = forecast.meanKw(day.horizon());
        target = control.fit() ? Fit.of(day, forecast).target() : Profile.ofKw(skyKw);
        event = new DemoEvent(gateway, day, target);
    }

    /** The first plan takes a cold JVM a moment, which on a fast clock would be a long one. */
    static void awaitPlan(Gateway gateway) {
        boolean goesOn = true;
        while (goesOn && !(gateway.isReady() && gateway.hasPlan())) {
            goesOn = pause(POLL_MS);
        }
    }

    /** Prints a line an hour and has the sky measured each interval. Says whether the day ran to its end. */
    boolean watch(DoubleConsumer skyMeter) {
        Horizon horizon = day.horizon();
        long fleetW = day.tasks().stream().mapToLong(task -> task.powerW()).sum();
        output.err().printf(Locale.ROOT, "%n%s    target      load  pumps on%n", day.date());
        event.announce();
        for (int slot = 0; slot < horizon.slots(); slot++) {
            // Halfway through an interval the pumps have settled.
            if (!await(horizon.startOf(slot).plus(horizon.slot().dividedBy(2)))) {
                return false;
            }
            skyMeter.accept(skyKw[slot]);
            event.follow();
            if (horizon.localStartOf(slot).getMinute() == 0) {
                double loadKw = simulator.loadKw();
                output.err()
                        .printf(
                                Locale.ROOT,
                                "     %s %6.1f kW %6.1f kW  %8d  %s%s%n",
                                horizon.localStartOf(slot).toLocalTime(),
                                target.wattsAt(slot) / 1000.0,
                                loadKw,
                                simulator.pumpsOn(),
                                "█".repeat((int)
                                        Math.min(BAR_COLUMNS, Math.round(BAR_COLUMNS * loadKw * 1000 / fleetW))),
                                event.mark(horizon.startMsOf(slot)));
            }
        }
        return await(horizon.end());
    }

    private boolean await(Instant time) {
        while (settings.clock().instant().isBefore(time)) {
            double realMs = Duration.between(settings.clock().instant(), time).toMillis()
                    / settings.control().pace().speed();
            if (!pause(Math.max(1, (long) realMs))) {
                return false;
            }
        }
        return true;
    }

    /** Says whether the demo is to go on. */
    private static boolean pause(long realMs) {
        CompletableFuture<Boolean> stop = Service.stopRequested().copy();
        return !stop.completeOnTimeout(false, realMs, TimeUnit.MILLISECONDS).join();
    }

    void report() {
        DayReport measured = simulator.report(day);
        Horizon horizon = day.horizon();
        Profile load = Profile.ofKw(
                measured.loadKw().stream().mapToDouble(Double::doubleValue).toArray());
        double mismatchKwh = horizon.kwh((double) load.mismatchWattSlots(target));
        double targetKwh = horizon.kwh((double) target.totalWattSlots());
        Output.Fields fields = json -> {
            json.writeStringField("date", day.date().toString());
            json.writeNumberField("pumps", measured.pumps());
            json.writeNumberField("completed", measured.completed());
            json.writeNumberField("energy_kwh", Math.round(measured.energyKwh() * 1000) / 1000.0);
            json.writeNumberField("target_kwh", targetKwh);
            json.writeNumberField("mismatch_kwh", mismatchKwh);
            json.writeNumberField("starts", measured.starts());
            event.writeJson(json);
        };
        output.print(fields, out -> {
            out.printf("%n%s, as the simulated pumps measured it%n%n", day.date());
            out.println(TerminalChart.of(horizon, target, load) + event.span(horizon));
            out.printf(
                    "Completed  %d of %d pumps got their hours inside their window%n",
                    measured.completed(), measured.pumps());
            out.printf(
                    "Energy     %s kWh, for a target of %s kWh%n", plain(measured.energyKwh(), 1), plain(targetKwh, 1));
            out.printf(
                    "Mismatch   %s kWh, %s%% of the day's energy, with what the event moved%n",
                    plain(mismatchKwh, 1), plain(100 * mismatchKwh / Math.max(1e-9, measured.energyKwh()), 1));
            out.printf("Starts     %s a pump%n", plain(measured.starts() / (double) measured.pumps()));
            event.print(out, horizon);
        });
    }
}
