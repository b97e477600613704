package poolshift.model;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;

/** A row of equal slots, counted from 0 at {@code start}. The zone only says how times are shown. */
public record Horizon(Instant start, Duration slot, int slots, ZoneId zone) {

    /** As many whole slots as fit between two instants. */
    public static Horizon between(Instant start, Instant end, Duration slot, ZoneId zone) {
        return new Horizon(start, slot, (int) (Duration.between(start, end).toMillis() / slot.toMillis()), zone);
    }

    /** From local midnight to the next. */
    public static Horizon ofDay(LocalDate day, Duration slot, ZoneId zone) {
        return between(
                day.atStartOfDay(zone).toInstant(),
                day.plusDays(1).atStartOfDay(zone).toInstant(),
                slot,
                zone);
    }

    public Instant startOf(int index) {
        return Instant.ofEpochMilli(startMsOf(index));
    }

    public long startMsOf(int index) {
        return start.toEpochMilli() + index * slot.toMillis();
    }

    public OffsetDateTime localStartOf(int index) {
        return startOf(index).atZone(zone).toOffsetDateTime();
    }

    public Instant end() {
        return startOf(slots);
    }

    /** The slot that holds an instant; out of range if the horizon does not. */
    public int slotAt(long epochMs) {
        return (int) Math.floorDiv(epochMs - start.toEpochMilli(), slot.toMillis());
    }

    /** The first slot that starts at or after an instant. */
    public int slotFrom(long epochMs) {
        return slotAt(epochMs - 1) + 1;
    }

    public double slotHours() {
        return slot.toSeconds() / 3600.0;
    }

    /** The energy of a sum of watts, each held for one slot. */
    public double kwh(double wattSlots) {
        return wattSlots * slotHours() / 1000;
    }
}
