package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Preview;

class PreviewsTest {
    private static final Preview.Result RESULT = new Preview.Result(1, 2, 3, 4.0);

    private final Previews previews = new Previews();

    @Test
    void oneIsSolvedAtATimeAFewWaitAndOneThatIsGivenUpIsSkipped() {
        CompletableFuture<Preview.Result> slow = new CompletableFuture<>();
        AtomicInteger begun = new AtomicInteger();
        AtomicBoolean lastIsWanted = new AtomicBoolean(true);
        Supplier<CompletableFuture<Preview>> asking = () -> CompletableFuture.completedFuture(() -> {
            begun.incrementAndGet();
            return slow.join();
        });
        List<CompletableFuture<Preview.Result>> answers = new ArrayList<>();
        for (int i = 1; i < Previews.MAX_WAITING; i++) {
            answers.add(previews.solve(asking, () -> true));
        }
        CompletableFuture<Preview.Result> last = previews.solve(asking, lastIsWanted::get);
        await().until(() -> begun.get() > 0);

        assertThatThrownBy(() -> previews.solve(asking, () -> true))
                .isInstanceOfSatisfying(ProblemDetail.class, problem -> assertThat(problem.status)
                        .isEqualTo(503));
        assertThat(begun).hasValue(1);
        lastIsWanted.set(false);
        slow.complete(RESULT);

        assertThat(answers).allMatch(answer -> answer.join().equals(RESULT));
        assertThatThrownBy(last::join).hasMessageContaining("no longer wanted");
        assertThat(begun).hasValue(Previews.MAX_WAITING - 1);
    }

    @Test
    void aRefusalGivesItsPlaceBack() {
        for (int i = 0; i <= Previews.MAX_WAITING; i++) {
            var refused = previews.solve(
                    () -> CompletableFuture.failedFuture(new ProblemDetail(400, "no group")), () -> true);
            assertThatThrownBy(refused::join).hasMessageContaining("no group");
        }
    }
}
