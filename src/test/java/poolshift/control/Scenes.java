package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.control.Rig.MINUTE;
import static poolshift.control.Rig.SECOND;
import static poolshift.control.Rig.pump;

import java.util.Arrays;
import java.util.List;
import poolshift.control.api.Input;
import poolshift.control.api.Input.Cause;
import poolshift.control.api.PlanRequest;
import poolshift.control.time.Calendar;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.model.Schedule;
import poolshift.model.Task;

/** Rigs whose plan the test dictates, and in which it may speak for pump "a". That pump's offset is 42.7 s. */
final class Scenes {
    private Scenes() {}

    /** A gateway that starts at this time. Its plan is like {@code "a 10:00-11:00 12:00-13:00, b 10:00-14:00"}. */
    static Rig planned(String clock, String plan, Pump... fleet) {
        Rig rig = Rig.at(clock, fleet);
        rig.planner = request -> dictate(request, plan);
        return rig;
    }

    private static Input dictate(PlanRequest request, String plan) {
        List<Task> tasks = request.situation().tasks();
        Schedule schedule = new Schedule(tasks.size(), request.horizon().slots());
        for (String part : plan.split(", ", -1)) {
            String[] words = part.split("[ -]", -1);
            for (int slot = 0; slot < request.horizon().slots(); slot++) {
                String clock =
                        request.horizon().localStartOf(slot).toLocalTime().toString();
                long edges = Arrays.stream(words)
                        .skip(1)
                        .filter(edge -> edge.compareTo(clock) <= 0)
                        .count();
                for (int row = 0; row < tasks.size(); row++) {
                    if (edges % 2 == 1 && tasks.get(row).pumpId().equals(words[0])) {
                        schedule.set(row, slot, true);
                    }
                }
            }
        }
        return new Input.Planned(request, request.unchecked(schedule));
    }

    /** No later plan comes, so only the rules can put this one right. */
    static Rig keepPlan(Rig rig) {
        rig.pass(SECOND).planner = request -> new Input.PlanFailed(request, "kept");
        return rig;
    }

    /** Pump "a" is due 4 hours from 08:00 to 18:00, is planned from 10:00 to 14:00, and it is now this time. */
    static Rig day(String clock) {
        return day(DeviceKind.MQTT, clock);
    }

    static Rig day(DeviceKind kind, String clock) {
        return planned("09:00", "a 10:00-14:00", relay(kind))
                .send(new Input.Remembered("a", false))
                .until(clock);
    }

    static Pump relay(DeviceKind kind) {
        return pump("a", 4, 8, 18).withDevice(new Device(kind, "a", ""));
    }

    /** From now on "a" neither hears nor answers. */
    static Rig mute(Rig rig) {
        rig.pump("a").reachable = false;
        return rig;
    }

    static Rig says(Rig rig, boolean on, Long seq, Cause cause) {
        return rig.send(new Input.Status("a", on, null, seq, cause));
    }

    /** That of the last command. */
    static long seq(Rig rig) {
        return rig.lastCommand("a").seq();
    }

    /** Until just after the next ON, or OFF, has left. */
    static Rig untilSent(Rig rig, boolean on) {
        long fromMs = rig.nowMs() + 1;
        while (!sentSince(rig, fromMs).contains(on ? "on" : "off")) {
            assertThat(rig.pass(SECOND).nowMs()).as("the time of the command").isLessThan(fromMs + 20 * MINUTE);
        }
        return rig;
    }

    /** Each as "on", "off" or "retry". */
    static List<String> sentSince(Rig rig, long sinceMs) {
        return rig.sentSince(sinceMs, "a").stream()
                .map(Rig.Sent::command)
                .map(command -> command.retry() ? "retry" : command.on() ? "on" : "off")
                .toList();
    }

    static int failedStarts(Rig rig) {
        return rig.pass(5 * SECOND).notebook.saved().pumps().get(0).failedStarts();
    }

    static String nextChange(Rig rig) {
        return rig.view("a").nextChange().toLocalTime().toString();
    }

    /** When a pump really ran, to the minute, like {@code "10:00-11:00 12:00-13:00"}. */
    static String switches(Rig rig, String id) {
        Calendar calendar = new Calendar(rig.settings);
        return String.join(
                " ",
                rig.pump(id).runs().stream()
                        .map(run -> calendar.clock(run.startMs()) + "-" + calendar.clock(run.endMs()))
                        .toList());
    }
}
