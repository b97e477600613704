package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.Moment;
import poolshift.control.api.SavedState;
import poolshift.control.api.Step;
import poolshift.plan.Policy;

/** Which changes are worth a transaction of their own. It is night, so only an order starts the pump. */
class UrgencyTest {
    private long nowMs = Instant.parse("2024-06-21T02:01:00Z").toEpochMilli();
    private final Controller controller = new Controller(
            Rig.settings(ZoneOffset.UTC, 15, Policy.EDP_PLUS, 1),
            List.of(Rig.pump("a", 4, 8, 18)),
            SavedState.BLANK,
            new Moment(nowMs, nowMs));

    private Step after(long lengthMs, Input... inputs) {
        nowMs += lengthMs;
        return controller.step(List.of(inputs), new Moment(nowMs, nowMs));
    }

    private Step confirm(Step commanding) {
        var command = commanding.commands().get(0);
        return after(20, new Input.Status("a", command.on(), null, command.seq(), Input.Cause.COMMAND));
    }

    private Step start() {
        return after(0, new Input.SetMode("test", "a", Mode.ON, Duration.ofMinutes(5)));
    }

    @Test
    void aConfirmationWaitsFiveSecondsAtMost() {
        Step confirmed = confirm(start());

        assertThat(confirmed.changes().pumps()).hasSize(1);
        assertThat(confirmed.changes().urgent()).isFalse();
        assertThat(confirmed.idleMs()).isEqualTo(5000);
        assertThat(after(4999).changes().isEmpty()).isTrue();
        assertThat(after(1).changes().urgent()).isTrue();
        assertThat(after(5000).changes().isEmpty()).isTrue();
    }

    @Test
    void aPersonsHoldIsStoredAtOnce() {
        Step started = start();
        confirm(started);
        long seq = started.commands().get(0).seq();

        assertThat(after(100, new Input.Status("a", false, null, seq, Input.Cause.LOCAL))
                        .changes()
                        .urgent())
                .isTrue();
    }

    @Test
    void everyPlannedSwitchIsStoredBeforeItsCommand() {
        boolean on = false;
        int switches = 0;
        Step step = after(0);
        for (long endMs = nowMs + 20 * Rig.HOUR; nowMs < endMs; ) {
            if (!step.commands().isEmpty() && step.commands().get(0).on() != on) {
                on = !on;
                switches++;
                assertThat(step.changes().urgent()).isTrue();
                assertThat(step.changes().pumps().get(0).running()).isEqualTo(on);
            }
            if (step.planRequest() != null) {
                step = after(1, step.planRequest().solve());
            } else {
                step = step.commands().isEmpty() ? after(step.idleMs()) : confirm(step);
            }
        }
        assertThat(switches).isGreaterThanOrEqualTo(2);
    }
}
