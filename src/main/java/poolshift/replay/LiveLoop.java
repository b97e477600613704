package poolshift.replay;

import java.time.Duration;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import poolshift.control.Controller;
import poolshift.control.api.Command;
import poolshift.control.api.ControlSettings;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.SavedState;
import poolshift.control.api.Step;
import poolshift.model.Failure;
import poolshift.model.Horizon;

/** Hosts the gateway's own controller, with pumps that obey at once. It hears of nothing before its time. */
final class LiveLoop implements Runner {
    /** By this time of the evening before, grid operators have published their day-ahead forecast. */
    private static final LocalTime FORECAST_ARRIVES = LocalTime.of(18, 0);

    private static final class Relay {
        final int pump;
        boolean on;
        long sinceMs;
        long leaseEndMs;

        Relay(int pump) {
            this.pump = pump;
        }
    }

    private final List<Day> days;
    private final Tally tally;
    private final Consumer<Command> listener;
    private final Controller controller;
    private final Map<String, Relay> relays = new HashMap<>();
    private List<Input> inbox = new ArrayList<>();
    private long nowMs;
    private long wakeMs;

    LiveLoop(Replay replay, List<Day> days, Tally tally, Consumer<Command> listener) {
        this.days = days;
        this.tally = tally;
        this.listener = listener;
        replay.fleet().forEach(pump -> relays.put(pump.id(), new Relay(relays.size())));
        nowMs = days.get(0).horizon().startMsOf(0);
        wakeMs = nowMs;
        ControlSettings settings = new ControlSettings(
                replay.zone(),
                replay.slot(),
                replay.policy(),
                replay.fit(),
                Duration.ZERO,
                new ControlSettings.Pace(1, true, true),
                ControlSettings.Protection.DEFAULT);
        controller = new Controller(settings, replay.fleet(), SavedState.BLANK, new Moment(nowMs, nowMs));
        announce(0);
    }

    @Override
    public void runDay(int index) {
        Day day = days.get(index);
        Horizon horizon = day.horizon();
        long announcedMs = day.date()
                .atTime(FORECAST_ARRIVES)
                .atZone(horizon.zone())
                .toInstant()
                .toEpochMilli();
        for (int slot = 0; slot < horizon.slots(); slot++) {
            // The next interval is planned in the last millisecond of this one.
            runUntil(horizon.startMsOf(slot + 1) - 1);
            if (day.isMeasured(slot)) {
                inbox.add(new Input.Generation(day.measuredKw(slot)));
            }
            if (slot + 1 == horizon.slotFrom(announcedMs)) {
                announce(index + 1);
            }
        }
    }

    private void announce(int index) {
        if (index < days.size() && !days.get(index).forecast().isEmpty()) {
            inbox.add(new Input.ForecastReceived(days.get(index).forecast(), "the recording"));
        }
    }

    @Override
    public void finish() {
        runUntil(nowMs + 1);
        relays.values().forEach(this::stop);
    }

    /** Takes every step that is due before that time. */
    private void runUntil(long untilMs) {
        while (!inbox.isEmpty() || wakeMs < untilMs) {
            nowMs = inbox.isEmpty() ? wakeMs : nowMs;
            List<Input> inputs = inbox;
            inbox = new ArrayList<>();
            Step step = controller.step(inputs, new Moment(nowMs, nowMs));
            wakeMs = nowMs + Math.max(1, step.idleMs());
            step.commands().forEach(this::obey);
            if (step.planRequest() != null) {
                Input answer = step.planRequest().solve();
                if (answer instanceof Input.PlanFailed failed) {
                    throw new Failure("A plan in the replay failed its check: " + failed.error());
                }
                inbox.add(answer);
            }
        }
        nowMs = untilMs;
    }

    private void obey(Command command) {
        listener.accept(command);
        Relay relay = Objects.requireNonNull(relays.get(command.pump().id()));
        if (!command.on() || relay.leaseEndMs < nowMs) {
            stop(relay);
        }
        if (command.on()) {
            relay.sinceMs = relay.on ? relay.sinceMs : nowMs;
            relay.on = true;
            relay.leaseEndMs = nowMs + 1000 * command.leaseS();
        }
        inbox.add(new Input.Status(command.pump().id(), relay.on, null, command.seq(), Input.Cause.COMMAND));
    }

    private void stop(Relay relay) {
        if (relay.on) {
            tally.ran(relay.pump, relay.sinceMs, Math.min(nowMs, relay.leaseEndMs));
            relay.on = false;
        }
    }
}
