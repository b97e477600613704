package poolshift.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.wire.Message;

class OutboxTest {
    private final Outbox outbox = new Outbox();

    private static Command command(int pump, long seq) {
        Pump of = Pump.of("p" + pump, 1000, Duration.ofHours(8), Window.ofHours(0, 24));
        return new Command(of, true, seq, 60, OffsetDateTime.parse("2024-06-21T10:00:00Z"), null, false, false);
    }

    private int commandsThatMayGo(long nowMs) {
        int count = 0;
        while (outbox.nextCommand(nowMs) != null) {
            count++;
        }
        return count;
    }

    @Test
    void anOnThatWaitsIsWithdrawnWhenItsPumpDropsOffOrBoots() {
        outbox.addCommands(List.of(command(1, 1), command(2, 1), command(3, 1)));

        outbox.heard(new Input.Presence("p1", false));
        outbox.heard(new Input.Status("p2", false, null, null, Input.Cause.BOOT));
        outbox.heard(new Input.Status("p3", false, null, null, Input.Cause.UNKNOWN));

        assertThat(outbox.nextCommand(0).pump().id()).isEqualTo("p3");
        assertThat(outbox.nextCommand(0)).isNull();
    }

    @Test
    void answersOutlastAConnectionInTheirOrder() {
        Message unconfirmed = Message.of("result", "1");
        Message unsent = Message.of("result", "2");
        outbox.addResult(unsent);

        outbox.returnResults(List.of(unconfirmed));
        outbox.clear();

        assertThat(outbox.nextMessage(0)).isSameAs(unconfirmed);
        assertThat(outbox.nextMessage(0)).isSameAs(unsent);
    }

    @Test
    void aNewerCommandReplacesOneThatWaits() {
        outbox.addCommands(List.of(command(1, 1), command(1, 2)));

        assertThat(outbox.nextCommand(0).seq()).isEqualTo(2);
        assertThat(outbox.nextCommand(0)).isNull();
    }

    @Test
    void commandsGoNoFasterThanAnswersComeButDeadPumpsBlockNobody() {
        outbox.addCommands(
                IntStream.range(0, 2000).mapToObj(pump -> command(pump, 1)).toList());

        assertThat(commandsThatMayGo(0)).isEqualTo(Outbox.OWED_ANSWERS);
        outbox.answered("p0", 10);
        outbox.answered("p1999", 10);
        assertThat(commandsThatMayGo(10)).isEqualTo(1);
        outbox.answered("p100", 10);
        assertThat(commandsThatMayGo(10)).as("those before it are written off").isEqualTo(100);
        assertThat(commandsThatMayGo(10 + Outbox.DRAINED_MS)).isEqualTo(Outbox.OWED_ANSWERS);
    }

    @Test
    void pumpStatesWaitForCommandsAndArePaced() {
        IntStream.range(0, 10_000).forEach(pump -> outbox.addBulk(Message.retained("state/pump/" + pump, "{}")));
        outbox.addCommands(List.of(command(1, 1)));

        assertThat(outbox.nextMessage(1000)).isNull();
        assertThat(outbox.nextCommand(1000)).isNotNull();
        int sent = 0;
        for (long nowMs = 1000; nowMs < 3000; nowMs += 20) {
            while (outbox.nextMessage(nowMs) != null) {
                sent++;
            }
        }
        assertThat(sent).isBetween(2 * Outbox.BULK_PER_SECOND, 2 * Outbox.BULK_PER_SECOND + 200);
    }
}
