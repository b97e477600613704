package poolshift.control.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.model.Pump;

/**
 * What one step asks of its host, in this order: store, send, reply, plan.
 *
 * @param served the pumps that adapters must reach from these commands on, if that has changed
 * @param planRequest to be solved on any thread, and answered by an input; the next may come first if this one is overdue
 * @param confirmedAfterMs for each command confirmed in this step, the real time since it was first sent
 * @param idleMs how long the host may wait, on the controller's clock, if no input comes
 */
public record Step(
        Changes changes,
        @Nullable List<Pump> served,
        List<Command> commands,
        List<Reply> replies,
        @Nullable PlanRequest planRequest,
        List<Long> confirmedAfterMs,
        long idleMs) {

    /** The same, with answers that say that it could not be stored. */
    public Step unstored() {
        return answering(replies.stream().map(Reply::unstored).toList(), commands, planRequest);
    }

    /** For a host that must not act: it commands and plans nothing, and has these answers. */
    public Step onlyAnswering(List<Reply> answers) {
        return answering(answers, List.of(), null);
    }

    private Step answering(List<Reply> answers, List<Command> sent, @Nullable PlanRequest request) {
        Changes audited =
                changes.withAudit(answers.stream().filter(Reply::answersOrder).toList());
        return new Step(audited, served, sent, answers, request, confirmedAfterMs, idleMs);
    }
}
