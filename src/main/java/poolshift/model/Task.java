package poolshift.model;

/**
 * The paper's task: one pump's work in one window. It runs from {@code minSlots} to {@code maxSlots} of
 * the slots from {@code fromSlot} up to but not including {@code untilSlot}.
 *
 * @param lostSlots what it lacks besides, since that no longer fits its window; it counts where a shortfall is shared
 */
public record Task(
        String pumpId,
        int powerW,
        int fromSlot,
        int untilSlot,
        int minSlots,
        int maxSlots,
        Motor motor,
        Group group,
        int lostSlots) {

    public Task {
        if (fromSlot < 0 || minSlots < 0 || minSlots > maxSlots || maxSlots > untilSlot - fromSlot) {
            throw new IllegalArgumentException("pump %s cannot run %d to %d of the slots %d to %d"
                    .formatted(pumpId, minSlots, maxSlots, fromSlot, untilSlot));
        }
    }

    /** A task in no group but the whole fleet. */
    public Task(String pumpId, int powerW, int fromSlot, int untilSlot, int minSlots, int maxSlots, Motor motor) {
        this(pumpId, powerW, fromSlot, untilSlot, minSlots, maxSlots, motor, Group.FLEET);
    }

    /** A whole day's task, which has lost nothing yet. */
    public Task(
            String pumpId,
            int powerW,
            int fromSlot,
            int untilSlot,
            int minSlots,
            int maxSlots,
            Motor motor,
            Group group) {
        this(pumpId, powerW, fromSlot, untilSlot, minSlots, maxSlots, motor, group, 0);
    }

    public int windowSlots() {
        return untilSlot - fromSlot;
    }

    public long leastWattSlots() {
        return (long) powerW * minSlots;
    }

    public boolean allows(int slot) {
        return fromSlot <= slot && slot < untilSlot;
    }

    public Task withoutLimits() {
        return new Task(pumpId, powerW, fromSlot, untilSlot, minSlots, maxSlots, Motor.FREE, group, lostSlots);
    }
}
