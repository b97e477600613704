package poolshift.sim;

import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionFactory;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.security.BrokerLogin;
import poolshift.security.CoapKeys;
import poolshift.sim.clock.SimClock;
import poolshift.sim.fault.Scenario;
import poolshift.sim.net.Access;
import poolshift.testing.Child;

/** Simulators on real sockets, with a clock that the test moves, so that a busy machine changes nothing. */
public final class Bench {
    public static final Instant MIDNIGHT = Instant.parse("2013-06-21T00:00:00Z");

    final List<String> warnings = new CopyOnWriteArrayList<>();
    private final AtomicLong nowMs = new AtomicLong(MIDNIGHT.toEpochMilli());

    /** A 1 kW pump that is due 2 hours between 08:00 and 12:00. */
    public static Pump pump(String id, DeviceKind kind) {
        return pump(id, kind, id, kind == DeviceKind.ESPHOME ? "relay" : kind.defaultChannel());
    }

    public static Pump pump(String id, DeviceKind kind, String address, String channel) {
        return Pump.of(id, 1000, Duration.ofHours(2), Window.ofHours(8, 12))
                .withDevice(new Device(kind, address, channel));
    }

    static Access mqtt(BrokerLogin login) {
        return new Access(login, Map.of(), URI.create("coap://127.0.0.1:9"), null);
    }

    static Access coap(String url, CoapKeys keys) {
        return new Access(null, Map.of(), URI.create(url), keys);
    }

    static ConditionFactory patiently() {
        return await().atMost(Child.PATIENCE).pollInterval(Duration.ofMillis(10));
    }

    Simulator start(List<Pump> fleet, Access access, Scenario scenario) {
        SimClock clock = SimClock.of(() -> Instant.ofEpochMilli(nowMs.get()));
        return Simulator.start(
                fleet,
                new SimSettings(
                        access, "poolshift", "zigbee2mqtt", 3600, 1, clock, scenario, null, null, warnings::add));
    }

    void setHour(double hour) {
        nowMs.set(MIDNIGHT.toEpochMilli() + Math.round(hour * 3_600_000));
    }

    void awaitWarning(String text) {
        patiently().until(() -> warnings.stream().anyMatch(warning -> warning.contains(text)));
    }
}
