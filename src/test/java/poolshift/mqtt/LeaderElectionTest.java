package poolshift.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import poolshift.mqtt.LeaderElection.Standing;
import poolshift.wire.Message;

class LeaderElectionTest {
    private final Queue<Message> broker = new ArrayDeque<>();
    private final LeaderElection older = new LeaderElection("claim", "z", broker::add);
    private final LeaderElection newer = new LeaderElection("claim", "a", broker::add);

    private void deliver(long nowMs, LeaderElection... listeners) {
        for (Message message = broker.poll(); message != null; message = broker.poll()) {
            for (LeaderElection listener : listeners) {
                listener.heard(message.payload(), nowMs);
            }
        }
    }

    private Standing connect(LeaderElection claim, boolean onlineRetained, long nowMs, LeaderElection... listeners) {
        claim.reset();
        claim.onlineSeen(onlineRetained);
        claim.ask(nowMs);
        deliver(nowMs, listeners);
        return claim.advance(nowMs);
    }

    @Test
    void theFirstGatewayTakesChargeAtOnce() {
        assertThat(connect(older, false, 0, older)).isEqualTo(Standing.IN_CHARGE);
    }

    @Test
    void aDeadGatewaysRetainedOnlineCostsOnlyAShortWait() {
        assertThat(connect(newer, true, 0, newer)).isEqualTo(Standing.ASKING);
        assertThat(newer.advance(LeaderElection.ANSWER_MS)).isEqualTo(Standing.IN_CHARGE);
    }

    @Test
    void aSecondGatewayStandsByUntilTheFirstFallsSilent() {
        connect(older, false, 0, older);

        assertThat(connect(newer, true, 100, older, newer)).isEqualTo(Standing.STANDING_BY);
        assertThat(older.advance(LeaderElection.BEAT_MS)).isEqualTo(Standing.IN_CHARGE);
        deliver(LeaderElection.BEAT_MS, older, newer);
        assertThat(newer.advance(LeaderElection.RIVAL_LOST_MS + 200)).isEqualTo(Standing.STANDING_BY);
        assertThat(newer.advance(LeaderElection.RIVAL_LOST_MS + LeaderElection.BEAT_MS))
                .isEqualTo(Standing.IN_CHARGE);
    }

    @Test
    void afterAPartitionTheOneInChargeForLongerStays() {
        connect(older, false, 0, older);
        deliver(0, older);
        connect(newer, false, 60_000, newer);

        deliver(60_000, older, newer);

        assertThat(older.advance(60_000)).isEqualTo(Standing.IN_CHARGE);
        assertThat(newer.advance(60_000)).isEqualTo(Standing.STANDING_BY);
    }
}
