package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.Group;
import poolshift.model.Motor;
import poolshift.model.Profile;
import poolshift.model.Schedule;
import poolshift.model.Task;

class ScheduleCheckerTest {

    /** The window is slots 1 to 10. The pump runs 4 to 6 of them, 2 at least at a time, with 2 starts. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            011001100000 | false | 0 |
            000000011110 | false | 0 |
            111100000000 | false | 0 | pump p runs outside its window in slot 0
            011100000000 | false | 0 | pump p runs 3 slots and needs 4
            011111110000 | false | 0 | pump p runs 7 slots and may run 6
            010011100000 | false | 0 | pump p runs 1 slots from slot 1, and a run must last 2
            011100000010 | false | 0 | pump p runs 1 slots from slot 10, and a run must last 2
            011011000000 | false | 0 | pump p rests 1 slots from slot 3, and a pause must last 2
            011001100110 | false | 0 | pump p starts 3 times and may start 2
            001111000000 | false | 2 | pump p switches in slot 2, after 1 of 2 locked slots
            000111100000 | false | 2 |
            010011001100 | true  | 1 |
            010011100000 | true  | 2 | pump p switches in slot 2, after 1 of 2 locked slots
            001111000000 | true  | 0 | pump p rests 1 slots from slot 1, and a pause must last 2
            """)
    void namesTheRuleThatARowBreaks(String row, boolean running, int lockedSlots, String violation) {
        List<Task> tasks = List.of(new Task("p", 1000, 1, 11, 4, 6, new Motor(2, 2, 2, running, lockedSlots)));
        Schedule schedule = schedule(row);
        List<String> expected = violation == null ? List.of() : List.of(violation);

        assertThat(ScheduleChecker.violations(tasks, schedule, true))
                .map(Violation::toString)
                .isEqualTo(expected);
        assertThat(ScheduleChecker.violations(tasks, schedule, false))
                .map(Violation::toString)
                .isEqualTo(expected.stream()
                        .filter(text -> text.matches(".*(window|needs|may run).*"))
                        .toList());
    }

    /** In slots 1 and 2 the group north may draw 1500 W. Its pump a is locked on for two slots, and c is not in it. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
            1100 | 0011 | 1100 | 0001 |
            1000 | 0100 | 1100 | 0001 |
            1100 | 0110 | 1100 | 0001 | pump a runs in slot 1, where its group draws 2000 W and may draw 1500
            1000 | 0011 | 1100 | 0001 | pump a switches in slot 1, after 1 of 2 locked slots
            1100 | 0011 | 0100 | 0001 | pump c runs 1 slots and needs 2
            1100 | 0011 | 1100 | 0000 | pump d runs 0 slots and needs 1
            """)
    void aLimitExcusesOnlyWhatItCanCause(String a, String b, String c, String d, String violation) {
        Group north = new Group("north");
        List<Task> tasks = List.of(
                new Task("a", 1000, 0, 4, 2, 2, new Motor(1, 1, 1, true, 2), new Group("north/1")),
                new Task("b", 1000, 0, 4, 2, 2, Motor.FREE, north),
                new Task("c", 1000, 0, 4, 2, 2, Motor.FREE, new Group("northwest")),
                new Task("d", 1000, 3, 4, 1, 1, Motor.FREE, north));
        List<Limit> limits = List.of(new Limit("low", north, 1, 3, 1500), new Limit("high", north, 1, 3, 5000));
        Problem problem = new Problem(tasks, Profile.ofKw(0, 0, 0, 0), limits, null);

        assertThat(ScheduleChecker.violations(problem, schedule(a, b, c, d), true))
                .map(Violation::toString)
                .isEqualTo(violation == null ? List.of() : List.of(violation));
    }

    private static Schedule schedule(String... rows) {
        Schedule schedule = new Schedule(rows.length, rows[0].length());
        for (int row = 0; row < rows.length; row++) {
            for (int slot = 0; slot < schedule.slots(); slot++) {
                schedule.set(row, slot, rows[row].charAt(slot) == '1');
            }
        }
        return schedule;
    }
}
