package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.Rig;
import poolshift.control.api.Input;
import poolshift.control.api.Moment;
import poolshift.control.api.Reply;
import poolshift.control.api.Step;
import poolshift.model.EventTerms;
import poolshift.model.Pump;
import poolshift.model.Window;
import poolshift.plan.Policy;

class StandInTest {
    @Test
    void anEventAndAPreviewAreRefusedAndNotKept() {
        Moment now = new Moment(Instant.parse("2024-06-21T10:00:00Z").toEpochMilli(), 0);
        StandIn standIn = new StandIn(
                Rig.settings(ZoneOffset.UTC, 15, Policy.EDP_PLUS, 1),
                List.of(Pump.of("p", 1000, Duration.ofHours(2), Window.ofHours(8, 18))),
                now);
        EventTerms terms = EventTerms.ofLimit(0, Duration.ofHours(1));

        Step step = standIn.step(
                List.of(
                        new Input.SetEvent("t", terms),
                        new Input.PreviewEvent("t", terms),
                        new Input.CancelEvent("t", "limit")),
                now);

        assertThat(step.replies()).hasSize(3).allMatch(reply -> !reply.accepted() && reply.step() == Reply.NO_STEP);
        assertThat(standIn.news()).isEmpty();
    }
}
