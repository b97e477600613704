package poolshift.sim.fault;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import poolshift.sim.device.Message;
import poolshift.sim.device.PoolCondition;
import poolshift.sim.device.SimDevice;
import poolshift.sim.pump.SimPump;

/** A device where it stands: behind a network and on a supply that may both fail. It has no socket or clock. */
public final class Site {
    private record Late(long dueMs, long order, Message message, boolean inbound) {}

    private final SimDevice device;
    private final Wire wire;
    private final SplittableRandom chance;
    private final List<Fault> faults = new ArrayList<>();
    private final PriorityQueue<Late> late =
            new PriorityQueue<>(1, Comparator.comparingLong(Late::dueMs).thenComparingLong(Late::order));
    private long lateCount;
    private boolean joined;

    public Site(SimDevice device, Wire wire, long seed) {
        this.device = device;
        this.wire = wire;
        this.chance = new SplittableRandom(seed * 31 + device.subscriptions().hashCode());
    }

    public SimDevice device() {
        return device;
    }

    /** Whether it has power and a network. */
    public boolean isReachable() {
        return !has(Action.PARTITION) && !has(Action.POWER_CUT) && !has(Action.REBOOT);
    }

    public boolean isJoined() {
        return joined;
    }

    /** The wire is connected and subscribed. */
    public void join(long nowMs) {
        if (isReachable() && !joined) {
            device.advance(nowMs);
            joined = true;
            for (Message message : device.connect(nowMs)) {
                // Its word that it is online is the counterpart of the will, which no fault touches either.
                if (message.retained()) {
                    wire.send(message);
                } else {
                    carry(message, false, nowMs);
                }
            }
        }
    }

    /** The wire has lost the broker or the gateway. Nothing is kept for later. */
    public void part() {
        joined = false;
        late.clear();
    }

    public void deliver(Message message, long nowMs) {
        carry(message, true, nowMs);
    }

    public long dueMs() {
        return late.isEmpty()
                ? device.dueMs()
                : Math.min(device.dueMs(), late.element().dueMs());
    }

    public void advance(long nowMs) {
        while (!late.isEmpty() && late.element().dueMs() <= nowMs) {
            Late next = late.remove();
            arrive(next.message(), next.inbound(), nowMs);
        }
        send(device.advance(nowMs), nowMs);
    }

    public void begin(Fault fault, long nowMs) {
        if (fault.action() == Action.SWITCH_ON || fault.action() == Action.SWITCH_OFF) {
            for (SimPump pump : device.pumps()) {
                if (fault.pumpIds().contains(pump.id())) {
                    send(device.press(pump, fault.action() == Action.SWITCH_ON, nowMs), nowMs);
                }
            }
        } else {
            if (fault.action() == Action.REBOOT) {
                send(device.shutDown(nowMs), nowMs);
            }
            change(fault, () -> faults.add(fault), nowMs);
        }
    }

    public void end(Fault fault, long nowMs) {
        change(fault, () -> faults.remove(fault), nowMs);
    }

    /** Faults overlap, so each effect is worked out anew from all that are in force. */
    private void change(Fault fault, Runnable edit, long nowMs) {
        advance(nowMs);
        boolean wasReachable = isReachable();
        edit.run();
        if (wasReachable && !isReachable()) {
            if (joined) {
                device.will().ifPresent(wire::send);
            }
            part();
            wire.leave();
        }
        if (has(Action.POWER_CUT) || has(Action.REBOOT)) {
            device.powerOff(nowMs);
        } else {
            device.powerOn(nowMs);
        }
        for (SimPump pump : device.pumps()) {
            if (fault.pumpIds().contains(pump.id())) {
                afflict(pump, nowMs);
            }
        }
        PoolCondition condition = fault.action().condition;
        if (condition != null) {
            send(device.set(condition, has(fault.action()), nowMs), nowMs);
        }
        if (!wasReachable && isReachable()) {
            wire.rejoin();
        }
    }

    private void afflict(SimPump pump, long nowMs) {
        double wattsBefore = pump.watts(nowMs);
        pump.setDry(has(Action.DRY, pump), nowMs);
        pump.setBreakerOpen(has(Action.NO_POWER, pump), nowMs);
        pump.setDisobedient(has(Action.DISOBEY, pump));
        if (pump.watts(nowMs) != wattsBefore) {
            send(device.noticePower(pump, nowMs), nowMs);
        }
    }

    private void send(List<Message> messages, long nowMs) {
        for (Message message : messages) {
            carry(message, false, nowMs);
        }
    }

    private void carry(Message message, boolean inbound, long nowMs) {
        if (!joined || happens(Action.LOSE)) {
            return;
        }
        for (int copies = happens(Action.DOUBLE) ? 2 : 1; copies > 0; copies--) {
            long delayMs = (long) (worst(Action.DELAY) + worst(Action.REORDER) * chance.nextDouble());
            if (delayMs > 0) {
                late.add(new Late(nowMs + delayMs, lateCount++, message, inbound));
            } else {
                arrive(message, inbound, nowMs);
            }
        }
    }

    private void arrive(Message message, boolean inbound, long nowMs) {
        if (inbound) {
            send(device.receive(message, nowMs), nowMs);
        } else {
            wire.send(message);
        }
    }

    private boolean happens(Action action) {
        return chance.nextDouble() < worst(action);
    }

    private double worst(Action action) {
        double worst = 0;
        for (Fault fault : faults) {
            worst = fault.action() == action ? Math.max(worst, fault.value()) : worst;
        }
        return worst;
    }

    private boolean has(Action action) {
        return !faults.isEmpty() && faults.stream().anyMatch(fault -> fault.action() == action);
    }

    private boolean has(Action action, SimPump pump) {
        return faults.stream()
                .anyMatch(fault -> fault.action() == action && fault.pumpIds().contains(pump.id()));
    }
}
