package poolshift.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.model.Motor;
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
        Schedule schedule = new Schedule(1, row.length());
        for (int slot = 0; slot < row.length(); slot++) {
            schedule.set(0, slot, row.charAt(slot) == '1');
        }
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
}
