package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Input;
import poolshift.control.api.PlanRequest;

class PlannersTest {
    private final List<Input> answers = new CopyOnWriteArrayList<>();
    private final List<Thread> hung = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Void> release = new CompletableFuture<>();

    @AfterEach
    void letGo() {
        release.complete(null);
    }

    private static PlanRequest request(long number) {
        return new PlanRequest(number, null, null, null, 0);
    }

    private static Input plan(long number) {
        return new Input.Planned(request(number), null);
    }

    /** It heeds no interrupt. */
    private Input hang(PlanRequest request) {
        hung.add(Thread.currentThread());
        release.join();
        return plan(request.number());
    }

    @Test
    void aPlannerThatDiesWithAnErrorIsAnsweredFor() {
        new Planners(
                        request -> {
                            throw new StackOverflowError();
                        },
                        answers::add)
                .ask(request(1));

        await().untilAsserted(() ->
                assertThat(answers).containsExactly(new Input.PlanFailed(request(1), "java.lang.StackOverflowError")));
    }

    @Test
    void plannersThatHangHoldUpNoLaterPlanAndDoNotPileUp() {
        Planners planners =
                new Planners(request -> request.number() <= 5 ? hang(request) : plan(request.number()), answers::add);
        for (int number = 1; number <= 5; number++) {
            int asked = number;
            planners.ask(request(number));
            await().until(() -> hung.size() == asked
                    && hung.stream().filter(Thread::isAlive).count() < Planners.MAX_THREADS);
        }
        planners.ask(request(6));

        await().untilAsserted(() -> assertThat(hung).noneMatch(Thread::isAlive));
        await().untilAsserted(() -> assertThat(answers).containsExactly(plan(6)));
    }

    @Test
    void aPlanThatIsOnlySlowStillComesWhileTheNextIsBeingMade() {
        CompletableFuture<Input> slow = new CompletableFuture<>();
        Planners planners = new Planners(request -> request.number() == 1 ? slow.join() : hang(request), answers::add);
        planners.ask(request(1));
        planners.ask(request(2));
        slow.complete(plan(1));

        await().untilAsserted(() -> assertThat(answers).containsExactly(plan(1)));
    }
}
