package poolshift.proof;

import java.util.List;
import java.util.function.Consumer;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.proof.Spans.Span;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;

/** One of the simulator's pumps, what befalls it, and the network between it and the gateway. */
abstract class FieldPump {
    static final long LATEST_MESSAGE_MS = 45_000;
    static final long LATENCY_MS = 40;
    private static final long RESET_MS = 1500;

    final Facts.OfPump facts = new Facts.OfPump();
    final World world;
    final SimPump motor;

    /** Its row in the fleet file, whose id may be edited. */
    Pump row;

    boolean connected;
    long sessions;
    long noisyUntilMs;
    long lastCommandDelayMs;
    /** What its meter multiplies the truth by. */
    double meterError = 1;

    private int partitions;
    private int powerCuts;
    private long brownsOutAfterMs;

    FieldPump(World world, SimPump motor) {
        this.world = world;
        this.motor = motor;
        row = motor.pump();
        motor.listen(this::moved);
    }

    // What each kind of device does in its own way

    abstract void losePower();

    abstract void boot();

    abstract void greet();

    abstract void leaveWill();

    abstract void flipSwitch();

    abstract void readMeter();

    abstract void send(Command command);

    /** The gateway has subscribed, and gets what the broker has retained. */
    abstract void gatewayConnected();

    abstract void forgetRetained();

    /** The gateway has started, or its fleet has changed. */
    void serve(List<Pump> fleet, boolean afresh) {}

    private void moved(Run run) {
        boolean on = run.stoppedBy() == null;
        Cause cause = on ? run.startedBy() : run.stoppedBy();
        if (cause == Cause.LEASE && row.device().kind().leaseSetting() != null) {
            // That is the device's own timer, which the gateway neither sets nor renews.
            cause = Cause.FALLBACK;
        }
        long nowMs = world.nowMs();
        boolean delayed = cause == Cause.COMMAND || cause == Cause.LEASE;
        facts.moves.add(new Facts.Move(nowMs, on, cause, delayed ? nowMs - lastCommandDelayMs : nowMs));
        trace(on ? "STARTS by " : "STOPS by ", cause);
        if (on && cause == Cause.COMMAND && isDuring(facts.brownOuts)) {
            // What it was about to say is lost, unless the reset comes late.
            connected &= brownsOutAfterMs > LATENCY_MS;
            world.agenda.after(brownsOutAfterMs, this::reset);
        }
    }

    // What befalls it

    void noise(long lengthMs) {
        facts.noisy.add(from(lengthMs));
        noisyUntilMs = Math.max(noisyUntilMs, world.nowMs() + lengthMs);
    }

    void partition(long lengthMs) {
        partitions++;
        facts.cutOff.add(from(lengthMs));
        cutOff(lengthMs, () -> partitions--);
    }

    void powerCut(long lengthMs) {
        facts.cutOff.add(from(lengthMs));
        goDark(lengthMs);
    }

    private void goDark(long lengthMs) {
        if (powerCuts++ == 0) {
            losePower();
        }
        cutOff(lengthMs, () -> {
            if (--powerCuts == 0) {
                boot();
            }
        });
    }

    void brownOut(long lengthMs, boolean beforeItAnswers) {
        facts.brownOuts.add(from(lengthMs));
        brownsOutAfterMs = beforeItAnswers ? 1 : 2000;
    }

    /** The broker publishes the will of the old connection as the new one takes its place. */
    private void reset() {
        facts.resets.add(from(RESET_MS));
        world.agenda.after(RESET_MS - 1, () -> {
            if (partitions == 0 && usesBroker()) {
                leaveWill();
            }
        });
        goDark(RESET_MS);
    }

    void disobey(long lengthMs) {
        during(facts.disobedient, lengthMs, motor::setDisobedient);
    }

    void openBreaker(long lengthMs) {
        during(facts.breakerOpen, lengthMs, open -> motor.setBreakerOpen(open, world.nowMs()));
    }

    boolean runDry(long lengthMs) {
        return during(facts.dry, lengthMs, dry -> motor.setDry(dry, world.nowMs()));
    }

    /** Says whether it began, which it does not while it is so already. */
    boolean during(List<Span> spells, long lengthMs, Consumer<Boolean> set) {
        if (spells.stream().anyMatch(spell -> spell.untilMs() >= world.nowMs())) {
            return false;
        }
        spells.add(from(lengthMs));
        set.accept(true);
        world.agenda.after(lengthMs, () -> set.accept(false));
        return true;
    }

    boolean isDuring(List<Span> spells) {
        return Story.spans(spells).holds(world.nowMs());
    }

    void lie(long lengthMs, double error) {
        for (long afterMs = 0; afterMs < lengthMs; afterMs += 5 * Scenario.MINUTE) {
            world.agenda.after(afterMs, () -> show(error));
            world.agenda.after(afterMs + 2000, () -> show(1));
        }
    }

    private void show(double error) {
        meterError = error;
        if (powerCuts == 0 && facts.metered) {
            readMeter();
        }
        meterError = 1;
    }

    void brokerDown(long lengthMs) {
        if (usesBroker()) {
            forgetRetained();
            connected = false;
            partition(lengthMs + world.random.nextLong(30_000));
        }
    }

    private void cutOff(long lengthMs, Runnable mend) {
        if (connected && usesBroker()) {
            long session = sessions;
            world.agenda.after(world.random.nextLong(30_000, 90_000), () -> {
                if (sessions == session && world.brokerUp) {
                    leaveWill();
                }
            });
        }
        connected = false;
        world.agenda.after(lengthMs, () -> {
            mend.run();
            connect();
        });
    }

    void connect() {
        if (partitions == 0 && powerCuts == 0) {
            connected = true;
            sessions++;
            greet();
        }
    }

    void press() {
        if (powerCuts == 0 && !isDuring(facts.breakerOpen)) {
            flipSwitch();
        }
    }

    boolean hasPower() {
        return powerCuts == 0;
    }

    // The gateway's side

    void issue(Command command, boolean leaves) {
        facts.issued.add(new Facts.Issued(
                world.nowMs(), command.on(), command.seq(), command.leaseS() * 1000, command.fallback() != null));
        if (world.isTraced()) {
            trace(
                    "is sent ",
                    "%s seq %d lease %d s".formatted(command.on() ? "ON" : "OFF", command.seq(), command.leaseS()));
        }
        if (leaves) {
            send(command);
        }
    }

    boolean reachesGateway() {
        return world.host.isUp() && (!usesBroker() || world.brokerUp) && world.host.serves(row);
    }

    /** Hands the controller what an adapter made of a message, and notes what it now knows. */
    void tell(Input input, long madeMs) {
        trace("is heard: ", input);
        if (!world.host.step(List.of(input))) {
            return;
        }
        if (input instanceof Input.Power power) {
            facts.readings.add(new Facts.Reading(world.nowMs(), power.powerW()));
        } else if (input instanceof Input.Status status) {
            if (status.powerW() != null) {
                facts.readings.add(new Facts.Reading(world.nowMs(), status.powerW()));
            }
            Cause cause = status.cause() == Input.Cause.UNKNOWN
                    ? null
                    : Cause.valueOf(status.cause().name());
            facts.heard.add(new Facts.Heard(madeMs, world.nowMs(), status.on(), cause, status.seq() != null));
        } else if (input instanceof Input.Presence presence && !presence.online()) {
            facts.willsHeard.add(world.nowMs());
        }
    }

    boolean usesBroker() {
        return row.device().kind() != DeviceKind.COAP;
    }

    private Span from(long lengthMs) {
        return new Span(world.nowMs(), world.nowMs() + lengthMs);
    }

    private void trace(String words, Object what) {
        if (world.isTraced()) {
            world.trace(motor.id() + " " + words + what);
        }
    }
}
