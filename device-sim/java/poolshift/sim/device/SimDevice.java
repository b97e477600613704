package poolshift.sim.device;

import static poolshift.sim.pump.SimPump.NEVER;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongConsumer;
import poolshift.model.Pump;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.SimPump;

/**
 * One box on the network, with a pump on each of its channels. Each public method takes the simulated time, first
 * does what fell due before it, and returns what the device then publishes. A device boots at the first call.
 */
public abstract class SimDevice {
    /** Far past any use, and far from overflow. */
    private static final double LONGEST_MS = 1e15;

    private record Timer(String name, long dueMs, LongConsumer action) {}

    final DeviceSettings settings;
    final boolean metered;
    private final List<SimPump> pumps;
    private final List<Timer> timers = new ArrayList<>();
    private final List<Runnable> missed = new ArrayList<>(0);
    private List<Message> outbox = new ArrayList<>();
    private List<SimPump> onAtPowerLoss = List.of();
    private boolean powered = true;
    private long bootMs = NEVER;
    private long dueMs = NEVER;
    private long clockMs;

    SimDevice(List<Pump> rows, DeviceSettings settings) {
        this.settings = settings;
        this.pumps = rows.stream().map(row -> new SimPump(row, settings.seed())).toList();
        this.metered = !has(Quirk.NO_METER);
    }

    public final List<SimPump> pumps() {
        return pumps;
    }

    /** The topics that it listens on: exact, or ending in {@code /#}. */
    public abstract List<String> subscriptions();

    /** What the broker publishes when the device drops away. */
    public abstract Optional<Message> will();

    /** It has reached the broker, for the first time or again. */
    public final List<Message> connect(long nowMs) {
        return at(nowMs, this::onConnect);
    }

    /** A message on any topic; it ignores those that are not its own. */
    public final List<Message> receive(Message message, long nowMs) {
        return at(nowMs, () -> onMessage(message));
    }

    public final List<Message> advance(long nowMs) {
        return at(nowMs, () -> {});
    }

    /** When {@link #advance} next has something to do. */
    public final long dueMs() {
        return dueMs;
    }

    /** A person at the switch of one of its pumps. */
    public final List<Message> press(SimPump pump, boolean on, long nowMs) {
        return at(nowMs, () -> onPress(pump, on));
    }

    /** Lets it notice that a pump's power has changed while its relay has not. */
    public final List<Message> noticePower(SimPump pump, long nowMs) {
        return at(nowMs, () -> meterMoved(pump));
    }

    /** Begins or ends something that only a pool's own controller knows of. It holds through a power cut. */
    public final List<Message> set(PoolCondition condition, boolean holds, long nowMs) {
        if (!powered) {
            missed.add(() -> onCondition(condition, holds));
        }
        return at(nowMs, () -> onCondition(condition, holds));
    }

    /** What it does and says as its software is stopped on purpose, before {@link #powerOff}. */
    public final List<Message> shutDown(long nowMs) {
        return at(nowMs, this::onShutDown);
    }

    /** The mains fail: relays drop out, timers are lost, and it does nothing until {@link #powerOn}. */
    public final List<Message> powerOff(long nowMs) {
        return at(nowMs, () -> {
            onAtPowerLoss = pumps.stream().filter(SimPump::isOn).toList();
            onPowerLoss();
            pumps.forEach(pump -> pump.switchRelay(false, Cause.BOOT, nowMs));
            timers.clear();
            dueMs = NEVER;
            powered = false;
        });
    }

    /** It boots, and says nothing before {@link #connect}. */
    public final void powerOn(long nowMs) {
        if (!powered) {
            powered = true;
            bootMs = NEVER;
            advance(nowMs);
        }
    }

    private List<Message> at(long nowMs, Runnable event) {
        if (!powered) {
            return List.of();
        }
        clockMs = nowMs;
        if (bootMs == NEVER) {
            boot();
        }
        while (dueMs <= nowMs) {
            Timer timer =
                    timers.stream().min(Comparator.comparingLong(Timer::dueMs)).orElseThrow();
            cancel(timer.name());
            timer.action().accept(timer.dueMs());
        }
        event.run();
        List<Message> published = outbox;
        outbox = new ArrayList<>();
        return published;
    }

    private void boot() {
        bootMs = clockMs;
        if (restoresState()) {
            onAtPowerLoss.forEach(pump -> move(pump, true, Cause.BOOT, clockMs));
        }
        onBoot();
        missed.forEach(Runnable::run);
        missed.clear();
    }

    abstract void onBoot();

    abstract void onConnect();

    abstract void onMessage(Message message);

    void onPress(SimPump pump, boolean on) {
        flip(pump, on, Cause.LOCAL, clockMs);
    }

    /** {@link #flip} has moved a relay. */
    void onFlip(SimPump pump, long atMs) {}

    /** The surge or the priming is over, or a fault has changed the power. */
    void onPowerChange(SimPump pump) {}

    void onPowerLoss() {}

    void onShutDown() {}

    void onCondition(PoolCondition condition, boolean holds) {}

    boolean restoresState() {
        return has(Quirk.RESTORES_STATE);
    }

    final long nowMs() {
        return clockMs;
    }

    final long uptimeRealSeconds() {
        return (long) realSeconds(clockMs - bootMs);
    }

    final double realSeconds(long simulatedMs) {
        return simulatedMs / settings.speed() / 1000;
    }

    final long simulatedMs(double realSeconds) {
        return Math.round(Math.max(0, Math.min(LONGEST_MS, realSeconds * 1000 * settings.speed())));
    }

    final boolean has(Quirk quirk) {
        return pumps.stream()
                .anyMatch(pump ->
                        settings.quirks().getOrDefault(pump.id(), Set.of()).contains(quirk));
    }

    /** Where the fleet file says that it listens. */
    final String address() {
        return pumps.get(0).pump().device().address();
    }

    static String channel(SimPump pump) {
        return pump.pump().device().channel();
    }

    final Optional<SimPump> pumpOn(String channel) {
        return pumps.stream().filter(pump -> channel(pump).equals(channel)).findFirst();
    }

    /** Twelve hex digits that follow from the address, from the locally administered range. */
    final String mac() {
        return String.format(Locale.ROOT, "0200%08X", address().hashCode());
    }

    final void publish(String topic, Object payload) {
        outbox.add(Message.of(topic, payload.toString()));
    }

    final void retain(String topic, Object payload) {
        outbox.add(Message.retained(topic, payload.toString()));
    }

    /** Moves a relay, and returns whether it moved. */
    final boolean move(SimPump pump, boolean on, Cause cause, long atMs) {
        boolean moved = pump.switchRelay(on, cause, atMs);
        if (moved) {
            watchMeter(pump);
        }
        return moved;
    }

    /** Moves a relay and, if it moved, lets the firmware react. A command that changes nothing gets no answer. */
    final void flip(SimPump pump, boolean on, Cause cause, long atMs) {
        if (move(pump, on, cause, atMs)) {
            onFlip(pump, atMs);
        }
    }

    final void watchMeter(SimPump pump) {
        schedule("meter " + pump.id(), pump.nextPowerChangeMs(clockMs), atMs -> meterMoved(pump));
    }

    private void meterMoved(SimPump pump) {
        if (metered) {
            onPowerChange(pump);
            watchMeter(pump);
        }
    }

    /** Replaces the timer of that name. The action is told the time at which it was due. */
    final void schedule(String name, long atMs, LongConsumer action) {
        cancel(name);
        if (atMs != NEVER) {
            timers.add(new Timer(name, atMs, action));
            dueMs = Math.min(dueMs, atMs);
        }
    }

    final void cancel(String name) {
        timers.removeIf(timer -> timer.name().equals(name));
        dueMs = NEVER;
        for (Timer timer : timers) {
            dueMs = Math.min(dueMs, timer.dueMs());
        }
    }

    /** When the timer of that name is due, or {@link SimPump#NEVER}. */
    final long dueMsOf(String name) {
        return timers.stream()
                .filter(timer -> timer.name().equals(name))
                .mapToLong(Timer::dueMs)
                .findFirst()
                .orElse(NEVER);
    }

    /** Repeats a report, at a phase of this device's own so that a fleet does not speak all at once. */
    final void reportEvery(long periodMs, Runnable report) {
        long everyMs = Math.max(periodMs, settings.leastPeriodMs());
        long phaseMs = Math.floorMod(pumps.get(0).id().hashCode() * 0x9E3779B97F4A7C15L, everyMs);
        repeat(everyMs / 2 + phaseMs, everyMs, report);
    }

    private void repeat(long inMs, long everyMs, Runnable report) {
        schedule("report", clockMs + inMs, atMs -> {
            report.run();
            repeat(everyMs, everyMs, report);
        });
    }
}
