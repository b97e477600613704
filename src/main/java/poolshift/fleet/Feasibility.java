package poolshift.fleet;

import static poolshift.model.Figures.plain;

import java.time.Duration;
import java.util.Optional;
import poolshift.model.Pump;
import poolshift.model.Slots;
import poolshift.model.Window;

/** Whether a pump's hours, window and motor limits allow any schedule on an ordinary day. */
final class Feasibility {
    private Feasibility() {}

    /** Why they do not, with the figures. */
    static Optional<String> obstacle(Pump pump, Duration slot) {
        if (pump.maxRun().compareTo(pump.minRun()) < 0) {
            return Optional.of("max_hours is " + hours(pump.maxRun()) + ", less than hours, " + hours(pump.minRun()));
        }
        Window window = pump.window();
        int slotMinutes = (int) slot.toMinutes();
        int room = Math.max(0, window.untilMinute() / slotMinutes - Slots.covering(window.fromMinute(), slotMinutes));
        int least = pump.minSlots(slot);
        if (least > room) {
            String cause = "needs %s h, but its window, %s, has only %s h"
                    .formatted(hours(pump.minRun()), window, plain(window.lengthMinutes() / 60.0));
            return Optional.of(
                    pump.minRun().toSeconds() > window.lengthMinutes() * 60L
                            ? cause
                            : "needs %s h, which is %s h in %d-minute slots, but its window, %s, holds only %s h of whole slots"
                                    .formatted(
                                            hours(pump.minRun()),
                                            hours(slot.multipliedBy(least)),
                                            slotMinutes,
                                            window,
                                            hours(slot.multipliedBy(room))));
        }
        // One unbroken run keeps the pause and the starts, so only its length can stand in the way.
        int shortestRun = Slots.covering(pump.limits().minOn(), slot);
        int most = pump.maxSlots(slot);
        if (least > 0 && shortestRun > Math.min(most, room)) {
            return Optional.of("min_on_minutes is %s, but %s only %d minutes a day in %d-minute slots; %s"
                    .formatted(
                            plain(pump.limits().minOn().toSeconds() / 60.0),
                            most <= room ? "its hours allow" : "its window, " + window + ", allows",
                            Math.min(most, room) * slotMinutes,
                            slotMinutes,
                            most <= room ? "lower it, or raise max_hours" : "lower it, or widen the window"));
        }
        return Optional.empty();
    }

    private static String hours(Duration length) {
        return plain(length.toSeconds() / 3600.0);
    }
}
