package poolshift.replay;

import java.time.LocalTime;
import java.util.List;
import poolshift.model.FleetDay;
import poolshift.model.Horizon;
import poolshift.model.Task;

/** What a careful owner does without a gateway: one run a day, around the sun's peak. */
record Timers(Replay replay, List<Day> days, Tally tally) implements Runner {
    private static final LocalTime CENTRE = LocalTime.of(12, 30);

    @Override
    public void runDay(int index) {
        FleetDay day = FleetDay.of(replay.fleet(), days.get(index).date(), replay.slot(), replay.zone());
        Horizon horizon = day.horizon();
        long centreMs =
                day.date().atTime(CENTRE).atZone(replay.zone()).toInstant().toEpochMilli();
        for (int pump = 0; pump < day.tasks().size(); pump++) {
            Task task = day.tasks().get(pump);
            int centred =
                    horizon.slotAt(centreMs - task.minSlots() * replay.slot().toMillis() / 2);
            int first = Math.max(task.fromSlot(), Math.min(centred, task.untilSlot() - task.minSlots()));
            tally.ran(pump, horizon.startMsOf(first), horizon.startMsOf(first + task.minSlots()));
        }
    }
}
