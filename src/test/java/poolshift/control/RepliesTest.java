package poolshift.control;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import poolshift.control.api.Mode;
import poolshift.control.api.Reply;
import poolshift.control.api.Snapshot;

/** A reply says from which step and which plan on its effect shows, so that nobody has to guess. */
class RepliesTest {
    private final Rig rig = Rig.sunny("11:00");

    @Test
    void theSnapshotsBeforeAnOrderHaveLowerNumbersThanItsReply() {
        Snapshot before = rig.snapshot();
        Reply reply = rig.order("a", Mode.SERVICE).lastReply();

        assertThat(reply.step()).isEqualTo(before.step() + 1);
        assertThat(rig.snapshot().step()).isGreaterThan(reply.step());
    }

    @Test
    void aForecastIsAnsweredWithThePlanThatWillFollowIt() {
        rig.planningRealMs = 5 * Rig.SECOND;
        rig.sun(12, 16, 1);
        Reply second = rig.sun(13, 17, 2).lastReply();

        Snapshot.Plan ofTheFirst = rig.pass(5 * Rig.SECOND).snapshot().plan();
        assertThat(ofTheFirst.number()).isEqualTo(second.plan() - 1);
        assertThat(ofTheFirst.targetKw().get(14 * 4)).isEqualTo(1);
        Snapshot.Plan ofTheSecond = rig.pass(5 * Rig.SECOND).snapshot().plan();
        assertThat(ofTheSecond.number()).isEqualTo(second.plan());
        assertThat(ofTheSecond.targetKw().get(14 * 4)).isEqualTo(2);
    }

    @Test
    void aForecastThatChangesNothingWaitsForNoNewPlan() {
        long inForce = rig.snapshot().plan().number();

        assertThat(rig.sun(10, 14, 1).lastReply().plan()).isEqualTo(inForce);
        assertThat(rig.notebook.audit).isEmpty();
    }
}
