package poolshift.model;

import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A fleet's work on one local day: a task for each pump, in the fleet's order. The horizon runs from midnight
 * to the next, or to the close of the last window if that is later.
 *
 * @param warnings one for each pump whose hours had to be cut to this day's window
 */
public record FleetDay(LocalDate date, Horizon horizon, List<Task> tasks, List<String> warnings) {

    private record Span(int fromSlot, int untilSlot) {}

    public static FleetDay of(List<Pump> fleet, LocalDate date, Duration slot, ZoneId zone) {
        Horizon day = Horizon.ofDay(date, slot, zone);
        Map<Window, Span> spans = new HashMap<>();
        Map<MotorLimits, Motor> motors = new HashMap<>();
        List<Task> tasks = new ArrayList<>(fleet.size());
        List<String> warnings = new ArrayList<>();
        int slots = day.slots();
        for (Pump pump : fleet) {
            Span span = spans.computeIfAbsent(
                    pump.window(), window -> new Span(window.fromSlot(date, day), window.untilSlot(date, day)));
            int room = span.untilSlot() - span.fromSlot();
            if (pump.minSlots(slot) > room) {
                warnings.add("pump %s gets %s h instead of %s h: its window is shorter on %s"
                        .formatted(
                                pump.id(),
                                Figures.plain(room * day.slotHours()),
                                Figures.plain(pump.minSlots(slot) * day.slotHours()),
                                date));
            }
            tasks.add(new Task(
                    pump.id(),
                    pump.powerW(),
                    span.fromSlot(),
                    span.untilSlot(),
                    Math.min(room, pump.minSlots(slot)),
                    Math.min(room, pump.maxSlots(slot)),
                    motors.computeIfAbsent(pump.limits(), limits -> Motor.rested(limits, slot)),
                    pump.group()));
            slots = Math.max(slots, span.untilSlot());
        }
        return new FleetDay(date, new Horizon(day.start(), slot, slots, zone), tasks, warnings);
    }

    /** The least energy that the fleet needs. */
    public long leastWattSlots() {
        return tasks.stream().mapToLong(Task::leastWattSlots).sum();
    }
}
