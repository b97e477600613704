package poolshift.proof;

import java.util.List;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.proof.Spans.Span;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.NativePump;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;

/** One of the simulator's native pumps, and the network between it and the gateway. */
final class FieldPump {
    static final long LATEST_MESSAGE_MS = 45_000;
    private static final long STATUS_PERIOD_MS = 10 * Scenario.MINUTE;

    final Facts.OfPump facts = new Facts.OfPump();
    final SimPump motor;

    private final World world;
    private final NativePump rules;
    private final boolean usesBroker;
    private int partitions;
    private int powerCuts;
    private boolean connected;
    private long sessions;
    private Boolean retainedOnline;
    private long noisyUntilMs;
    private long alarmMs;
    private long bootedMs;
    private long lastCommandDelayMs;

    FieldPump(World world, Pump pump) {
        this.world = world;
        bootedMs = world.nowMs();
        motor = new SimPump(pump, world.scenario.seed());
        rules = new NativePump(motor);
        usesBroker = pump.device().kind() == DeviceKind.MQTT;
        facts.metered = world.random.nextInt(4) > 0;
        motor.listen(this::moved);
        if (world.random.nextBoolean()) {
            world.agenda.after(world.random.nextLong(STATUS_PERIOD_MS), this::reportRegularly);
        }
    }

    private void moved(Run run) {
        boolean on = run.stoppedBy() == null;
        Cause cause = on ? run.startedBy() : run.stoppedBy();
        long nowMs = world.nowMs();
        boolean delayed = cause == Cause.COMMAND || cause == Cause.LEASE;
        facts.moves.add(new Facts.Move(nowMs, on, cause, delayed ? nowMs - lastCommandDelayMs : nowMs));
        trace(on ? "STARTS by " : "STOPS by ", cause);
    }

    // What befalls it

    void noise(long lengthMs) {
        facts.noisy.add(new Span(world.nowMs(), world.nowMs() + lengthMs));
        noisyUntilMs = Math.max(noisyUntilMs, world.nowMs() + lengthMs);
    }

    void partition(long lengthMs) {
        partitions++;
        cutOff(lengthMs, () -> partitions--);
    }

    void powerCut(long lengthMs) {
        powerCuts++;
        rules.losePower(world.nowMs());
        cutOff(lengthMs, () -> {
            if (--powerCuts == 0) {
                bootedMs = world.nowMs();
                rules.boot(world.nowMs());
                setAlarm();
            }
        });
    }

    void brokerDown(long lengthMs) {
        if (usesBroker) {
            retainedOnline = null;
            connected = false;
            partition(lengthMs + world.random.nextLong(30_000));
        }
    }

    private void cutOff(long lengthMs, Runnable mend) {
        facts.cutOff.add(new Span(world.nowMs(), world.nowMs() + lengthMs));
        if (connected && usesBroker) {
            long session = sessions;
            world.agenda.after(world.random.nextLong(30_000, 90_000), () -> {
                if (sessions == session && world.brokerUp) {
                    announce(false);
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
            if (usesBroker) {
                announce(true);
            }
            world.agenda.after(300, () -> report(rules.greet(world.nowMs())));
        }
    }

    void press() {
        if (powerCuts == 0) {
            report(rules.press(!motor.isOn(), world.nowMs()));
        }
    }

    // To the pump

    void issue(Command command, boolean leaves) {
        long sentMs = world.nowMs();
        facts.issued.add(new Facts.Issued(sentMs, command.on(), command.seq(), command.leaseS() * 1000));
        if (world.isTraced()) {
            trace(
                    "is sent ",
                    "%s seq %d lease %d s".formatted(command.on() ? "ON" : "OFF", command.seq(), command.leaseS()));
        }
        if (leaves && connected) {
            long session = sessions;
            transmit(() -> {
                if (connected && sessions == session) {
                    obey(command, sentMs);
                }
            });
        }
    }

    private void obey(Command command, long sentMs) {
        long nowMs = world.nowMs();
        Command.Fallback daily = command.fallback();
        NativePump.Fallback fallback = daily == null
                ? null
                : new NativePump.Fallback(daily.afterS() * 1000, daily.firstInS() * 1000, daily.runS() * 1000);
        ring();
        Long seenSeq = rules.status(nowMs).seq();
        if (seenSeq == null || command.seq() > seenSeq) {
            lastCommandDelayMs = nowMs - sentMs;
        }
        report(rules.obey(
                new NativePump.Command(command.on(), command.seq(), command.leaseS() * 1000, fallback), nowMs));
        setAlarm();
    }

    private void setAlarm() {
        long dueMs = rules.dueMs();
        if (dueMs != SimPump.NEVER && (dueMs < alarmMs || alarmMs <= world.nowMs())) {
            alarmMs = dueMs;
            world.agenda.at(dueMs, () -> {
                if (alarmMs == dueMs && powerCuts == 0) {
                    ring();
                    setAlarm();
                }
            });
        }
    }

    private void ring() {
        NativePump.Status status = rules.advance(world.nowMs());
        if (status != null) {
            report(status);
        }
    }

    // From the pump

    private void reportRegularly() {
        report(rules.status(world.nowMs()));
        world.agenda.after(STATUS_PERIOD_MS, this::reportRegularly);
    }

    private void report(NativePump.Status status) {
        if (!connected) {
            return;
        }
        long madeMs = world.nowMs();
        Input event = new Input.Status(
                motor.id(),
                status.on(),
                facts.metered ? (Double) (double) status.powerW() : null,
                status.seq(),
                status.cause() == null
                        ? Input.Cause.UNKNOWN
                        : Input.Cause.valueOf(status.cause().name()),
                (madeMs - bootedMs) / 1000);
        transmit(() -> {
            if (deliver(event)) {
                facts.heard.add(
                        new Facts.Heard(madeMs, world.nowMs(), status.on(), status.cause(), status.seq() != null));
            }
        });
    }

    private void announce(boolean online) {
        retainedOnline = online;
        resendRetained();
    }

    void resendRetained() {
        Boolean online = retainedOnline;
        if (online != null) {
            transmit(() -> {
                if (deliver(new Input.Presence(motor.id(), online)) && !online) {
                    facts.willsHeard.add(world.nowMs());
                }
            });
        }
    }

    private boolean deliver(Input event) {
        if (!world.host.isUp() || (usesBroker && !world.brokerUp)) {
            return false;
        }
        trace("is heard: ", event);
        return world.host.step(List.of(event));
    }

    /** In noise a third of the messages are lost, and of the rest a third are late and a fifth doubled. */
    private void transmit(Runnable arrival) {
        if (world.nowMs() >= noisyUntilMs) {
            world.agenda.after(40, arrival);
        } else if (world.random.nextInt(3) > 0) {
            for (int copies = world.random.nextInt(5) == 0 ? 2 : 1; copies > 0; copies--) {
                boolean late = world.random.nextInt(3) == 0;
                world.agenda.after(world.random.nextLong(10, late ? LATEST_MESSAGE_MS : 200), arrival);
            }
        }
    }

    private void trace(String words, Object what) {
        if (world.isTraced()) {
            world.trace(motor.id() + " " + words + what);
        }
    }
}
