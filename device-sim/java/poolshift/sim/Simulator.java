package poolshift.sim;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import poolshift.model.FleetDay;
import poolshift.model.Pump;
import poolshift.sim.clock.SimClock;
import poolshift.sim.device.DeviceSettings;
import poolshift.sim.device.Devices;
import poolshift.sim.device.SimDevice;
import poolshift.sim.fault.Director;
import poolshift.sim.net.Loop;
import poolshift.sim.net.Network;
import poolshift.sim.pump.SimPump;
import poolshift.sim.report.Auditor;
import poolshift.sim.report.DayReport;
import poolshift.sim.report.FleetReport;
import poolshift.sim.report.RecordFile;
import poolshift.sim.utility.Utility;

/** A running fleet of simulated devices. Any thread may ask it, also after it is closed. */
public final class Simulator implements AutoCloseable {
    private static final long POLL_NANOS = 10_000_000;

    private final List<Pump> fleet;
    private final SimSettings settings;
    private final SimClock clock;
    private final long startMs;
    private final Loop loop;
    private final List<SimDevice> devices;
    private final List<SimPump> pumps;
    private final Network network;
    private final @Nullable RecordFile recordFile;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private @Nullable Director director;
    private @Nullable Utility utility;
    private long endMs = SimPump.NEVER;
    private boolean closed;

    private Simulator(List<Pump> fleet, SimSettings settings) {
        this.fleet = List.copyOf(fleet);
        this.settings = settings;
        clock = settings.clock();
        startMs = clock.nowMs();
        loop = new Loop(clock, settings.warnings());
        // No device repeats itself within 2 real seconds, nor a whole fleet more than 500 times a second.
        long leastPeriodMs = (long) (Math.max(2_000, 2 * fleet.size()) * settings.speed());
        DeviceSettings shared = new DeviceSettings(
                settings.prefix(),
                settings.zigbeeBase(),
                settings.speed(),
                settings.seed(),
                leastPeriodMs,
                settings.scenario().quirks());
        devices = Devices.of(fleet, shared);
        pumps = devices.stream().flatMap(device -> device.pumps().stream()).toList();
        SimSettings.Recording recording = settings.recording();
        recordFile =
                recording == null ? null : new RecordFile(recording.file(), recording.zone(), clock, pumps, loop::warn);
        network = new Network(loop, settings.access(), devices, shared);
    }

    /** Returns at once. The devices keep trying a broker or gateway that is down. */
    public static Simulator start(List<Pump> fleet, SimSettings settings) {
        Simulator simulator = new Simulator(fleet, settings);
        if (!settings.scenario().orders().isEmpty()) {
            simulator.network.hearResults(simulator::heardResult);
        }
        simulator.loop.start(simulator.network.sites(), simulator::tick);
        simulator.network.start();
        return simulator;
    }

    private void heardResult(String payload) {
        if (utility != null) {
            utility.heard(payload);
        }
    }

    private void tick() {
        if (clock.knownSinceMs().isEmpty()) {
            return;
        }
        long nowMs = clock.nowMs();
        long epochMs = clock.toEpochMs(nowMs);
        if (director == null) {
            Instant start =
                    Instant.ofEpochMilli(clock.toEpochMs(clock.knownSinceMs().getAsLong()));
            director = new Director(settings.scenario(), start, network.sites(), network::publish);
            utility = new Utility(settings.scenario().orders(), start, settings.prefix(), network::order, loop::warn);
        }
        director.advance(epochMs, nowMs);
        if (utility != null && network.reachesGateway()) {
            utility.advance(epochMs);
        }
        if (recordFile != null) {
            recordFile.flush();
        }
        if (settings.until() != null && epochMs >= settings.until().toEpochMilli()) {
            endMs = nowMs;
            loop.pause();
            ended.complete(null);
        }
    }

    /** Waits until every device has reached the broker or, for CoAP, the gateway. Returns whether all have. */
    public boolean awaitConnected(Duration patience) {
        return await(network::isConnected, patience);
    }

    /** The same for the devices on the broker alone, which need no gateway. */
    public boolean awaitBroker(Duration patience) {
        return await(network::isOnBroker, patience);
    }

    private boolean await(Supplier<Boolean> condition, Duration patience) {
        long startNanos = System.nanoTime();
        while (!loop.ask(condition)) {
            if (System.nanoTime() - startNanos > patience.toNanos() || ended.isDone()) {
                return false;
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
        return true;
    }

    /** Waits for the settings' {@code until}, or for {@link #close}. */
    public void awaitEnd() {
        ended.join();
    }

    /** How many motors turn. */
    public int pumpsOn() {
        return loop.ask(() -> (int) pumps.stream().filter(SimPump::isTurning).count());
    }

    /** What they really draw. */
    public double loadKw() {
        return loop.ask(() -> {
            long nowMs = nowMs();
            return pumps.stream().mapToDouble(pump -> pump.watts(nowMs)).sum() / 1000;
        });
    }

    /** One day, by the record so far. */
    public DayReport report(FleetDay day) {
        return loop.ask(() -> auditor().day(day));
    }

    /** The whole record so far. */
    public FleetReport report(Duration slot, ZoneId zone) {
        return loop.ask(() -> auditor().fleet(slot, zone, utility == null ? List.of() : utility.limits()));
    }

    private Auditor auditor() {
        return new Auditor(fleet, pumps, clock, settings.speed(), startMs, nowMs());
    }

    private long nowMs() {
        return Math.min(endMs, clock.nowMs());
    }

    /** Ends the record, and takes each device off the network with its last will. */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        loop.close();
        endMs = nowMs();
        devices.forEach(device -> device.advance(endMs));
        if (recordFile != null) {
            recordFile.close();
        }
        network.close();
        ended.complete(null);
    }
}
