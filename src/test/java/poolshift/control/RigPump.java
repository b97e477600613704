package poolshift.control;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;

/** A pump on the {@link Rig}. It obeys until a test tells it otherwise, and records when it really ran. */
final class RigPump {
    record Run(long startMs, long endMs) {
        long lengthMs() {
            return endMs - startMs;
        }
    }

    /** As the gateway knows it now. */
    String id;

    boolean on;
    long seq;
    boolean reachable = true;
    boolean obeys = true;
    /** Whether the motor's inrush resets the relay before it can answer. */
    boolean brownsOut;
    /** What its meter reads while the relay is open. */
    double wattsWhileOff;

    /** What its meter reads while the relay is closed; null for no meter. */
    Double watts;

    private final Rig rig;
    private final DeviceKind kind;
    private final List<Long> edges = new ArrayList<>();
    private long leases;

    RigPump(Rig rig, Pump pump) {
        this.rig = rig;
        id = pump.id();
        kind = pump.device().kind();
        watts = (double) pump.powerW();
    }

    void receive(Command command) {
        if (!reachable) {
            return;
        }
        boolean before = on;
        if (command.seq() > seq || !kind.isNative()) {
            seq = command.seq();
            if (obeys) {
                set(command.on());
                startLease(command);
            }
        }
        if (on && brownsOut) {
            reset();
        } else if (on != before || kind.answersRepeats()) {
            report(Cause.COMMAND);
        }
    }

    private void reset() {
        leases++;
        seq = 0;
        reachable = false;
        rig.agenda.after(100, () -> set(false));
        rig.agenda.after(1500, () -> {
            reachable = true;
            if (kind != DeviceKind.COAP) {
                rig.fromPump(new Input.Presence(id, false));
                rig.fromPump(new Input.Presence(id, true));
            }
            report(Cause.BOOT);
        });
    }

    private void startLease(Command command) {
        long lease = ++leases;
        if (command.on() && kind.answersRepeats()) {
            rig.agenda.after(rig.real(command.leaseS() * 1000), () -> {
                if (lease == leases) {
                    set(false);
                    report(Cause.LEASE);
                }
            });
        }
    }

    void switchByHand(boolean wanted) {
        leases++;
        set(wanted);
        report(Cause.LOCAL);
        rig.pass(Rig.SECOND);
    }

    void reads(double newWatts) {
        watts = newWatts;
        report(Cause.UNKNOWN);
        rig.pass(Rig.SECOND);
    }

    /** Loses its network, and the broker sends its last will. */
    void disconnect() {
        reachable = false;
        rig.send(new Input.Presence(id, false));
    }

    void reconnect() {
        connect(Cause.UNKNOWN);
    }

    void losePower() {
        leases++;
        set(false);
        seq = 0;
        disconnect();
    }

    void boot() {
        connect(Cause.BOOT);
    }

    private void connect(Cause cause) {
        reachable = true;
        rig.fromPump(new Input.Presence(id, true));
        report(cause);
    }

    void report(Cause cause) {
        if (reachable) {
            Double powerW = on || watts == null ? watts : Double.valueOf(wattsWhileOff);
            boolean own = kind.isNative();
            rig.fromPump(new Input.Status(id, on, powerW, own ? seq : null, own ? cause : Cause.UNKNOWN));
        }
    }

    void set(boolean wanted) {
        if (on != wanted) {
            on = wanted;
            edges.add(rig.nowMs());
        }
    }

    /** The present run ends now. */
    List<Run> runs() {
        List<Run> runs = new ArrayList<>();
        for (int i = 0; i < edges.size(); i += 2) {
            runs.add(new Run(edges.get(i), i + 1 < edges.size() ? edges.get(i + 1) : rig.nowMs()));
        }
        return runs;
    }

    void assertSwitchedAt(long timeMs, long withinMs) {
        long lateMs = lastSwitchMs() - timeMs;
        assertTrue(Math.abs(lateMs) <= withinMs, id + " switched " + lateMs + " ms late");
    }

    long lastSwitchMs() {
        return edges.get(edges.size() - 1);
    }

    double hours() {
        return hours(Long.MIN_VALUE, Long.MAX_VALUE);
    }

    double hours(long fromMs, long untilMs) {
        return runs().stream()
                        .mapToLong(run -> Math.max(0, Math.min(untilMs, run.endMs()) - Math.max(fromMs, run.startMs())))
                        .sum()
                / (double) Rig.HOUR;
    }
}
