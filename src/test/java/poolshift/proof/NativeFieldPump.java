package poolshift.proof;

import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.Pump;
import poolshift.sim.pump.NativePump;
import poolshift.sim.pump.SimPump;

/** A native pump, whose messages may overtake each other as they do over CoAP. */
final class NativeFieldPump extends FieldPump {
    private static final long STATUS_PERIOD_MS = 10 * Scenario.MINUTE;

    private final NativePump rules;
    private Boolean retainedOnline;
    private long alarmMs;
    private long bootedMs;

    NativeFieldPump(World world, Pump pump) {
        super(world, new SimPump(pump, world.scenario.seed()));
        rules = new NativePump(motor);
        bootedMs = world.nowMs();
        facts.metered = world.random.nextInt(4) > 0;
        facts.tellsUptime = world.random.nextBoolean();
        if (world.random.nextBoolean()) {
            world.agenda.after(world.random.nextLong(STATUS_PERIOD_MS), this::reportRegularly);
        }
    }

    @Override
    void losePower() {
        rules.losePower(world.nowMs());
    }

    @Override
    void boot() {
        bootedMs = world.nowMs();
        rules.boot(bootedMs);
        setAlarm();
    }

    @Override
    void greet() {
        if (usesBroker()) {
            announce(true);
        }
        world.agenda.after(300, () -> report(rules.greet(world.nowMs())));
    }

    @Override
    void leaveWill() {
        announce(false);
    }

    @Override
    void flipSwitch() {
        report(rules.press(!motor.isOn(), world.nowMs()));
    }

    @Override
    void readMeter() {
        report(rules.status(world.nowMs()));
    }

    @Override
    void forgetRetained() {
        retainedOnline = null;
    }

    @Override
    void send(Command command) {
        long sentMs = world.nowMs();
        long session = sessions;
        if (connected) {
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
                if (alarmMs == dueMs && hasPower()) {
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

    private void reportRegularly() {
        report(rules.status(world.nowMs()));
        world.agenda.after(STATUS_PERIOD_MS, this::reportRegularly);
    }

    private void report(NativePump.Status status) {
        if (!connected) {
            return;
        }
        long madeMs = world.nowMs();
        Double powerW = facts.metered ? (Double) (status.powerW() * meterError) : null;
        Input.Cause cause = status.cause() == null
                ? Input.Cause.UNKNOWN
                : Input.Cause.valueOf(status.cause().name());
        Long uptimeS = facts.tellsUptime ? (Long) ((madeMs - bootedMs) / 1000) : null;
        deliver(new Input.Status(row.id(), status.on(), powerW, status.seq(), cause, uptimeS));
    }

    private void announce(boolean online) {
        retainedOnline = online;
        gatewayConnected();
    }

    @Override
    void gatewayConnected() {
        if (retainedOnline != null) {
            deliver(new Input.Presence(row.id(), retainedOnline));
        }
    }

    private void deliver(Input input) {
        long madeMs = world.nowMs();
        transmit(() -> {
            if (reachesGateway()) {
                tell(input, madeMs);
            }
        });
    }

    /** In noise a third of the messages are lost, and of the rest a third are late and a fifth doubled. */
    private void transmit(Runnable arrival) {
        if (world.nowMs() >= noisyUntilMs) {
            world.agenda.after(LATENCY_MS, arrival);
        } else if (world.random.nextInt(3) > 0) {
            for (int copies = world.random.nextInt(5) == 0 ? 2 : 1; copies > 0; copies--) {
                boolean late = world.random.nextInt(3) == 0;
                world.agenda.after(world.random.nextLong(10, late ? LATEST_MESSAGE_MS : 200), arrival);
            }
        }
    }
}
