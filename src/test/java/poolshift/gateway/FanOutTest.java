package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.smallrye.mutiny.Multi;
import io.smallrye.reactive.messaging.annotations.Broadcast;
import io.smallrye.reactive.messaging.providers.DefaultEmitterConfiguration;
import io.smallrye.reactive.messaging.providers.extension.EmitterImpl;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import org.eclipse.microprofile.reactive.messaging.Message;
import org.eclipse.microprofile.reactive.messaging.OnOverflow;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;

/** The channels are SmallRye's own, set up by the very annotations that the control loop declares them with. */
class FanOutTest {
    /** Far beyond any default buffer. */
    private static final int BURST = 20_000;

    private final EmitterImpl<Step> commands = channel("commands");
    private final EmitterImpl<Snapshot> snapshots = channel("snapshots");
    private final FanOut fanOut = new FanOut(payloads(commands), payloads(snapshots));
    private final CompletableFuture<Void> release = new CompletableFuture<>();
    private final Queue<Long> healthy = new ConcurrentLinkedQueue<>();
    private final Queue<Long> troubled = new ConcurrentLinkedQueue<>();

    @AfterEach
    void endTheStall() {
        release.complete(null);
    }

    @Test
    void aStalledConsumerHoldsUpNoOtherAndLosesNoCommand() {
        fanOut.everyStep("stalled", step -> stall(step.idleMs()));
        fanOut.everyStep("healthy", step -> healthy.add(step.idleMs()));

        sendSteps(BURST);

        await().untilAsserted(() -> assertThat(List.copyOf(healthy)).isEqualTo(numbers(BURST)));
        await().until(fanOut::isStuck);
        release.complete(null);
        await().untilAsserted(() -> assertThat(List.copyOf(troubled)).isEqualTo(numbers(BURST)));
        await().until(() -> !fanOut.isStuck());
    }

    @Test
    void aConsumerThatThrowsHoldsUpNoOtherAndGetsTheNextCommand() {
        fanOut.everyStep("throwing", step -> {
            if (step.idleMs() == 1) {
                throw new IllegalStateException("thrown on purpose");
            }
            troubled.add(step.idleMs());
        });
        fanOut.everyStep("healthy", step -> healthy.add(step.idleMs()));

        sendSteps(3);

        await().untilAsserted(() -> assertThat(healthy).containsExactly(1L, 2L, 3L));
        await().untilAsserted(() -> assertThat(troubled).containsExactly(2L, 3L));
    }

    @Test
    void aStalledDashboardHoldsUpNoOtherAndSkipsToTheNewestSnapshot() {
        fanOut.newestSnapshot("stalled", snapshot -> stall(snapshot.step()));
        fanOut.newestSnapshot("healthy", snapshot -> healthy.add(snapshot.step()));

        numbers(BURST)
                .forEach(step -> snapshots.send(Message.of(
                        new Snapshot(step, null, null, null, null, null, null, null, List.of(), List.of()))));

        await().until(() -> healthy.contains((long) BURST));
        release.complete(null);
        await().until(() -> troubled.contains((long) BURST));
        assertThat(troubled).hasSizeLessThanOrEqualTo(3);
    }

    private void stall(long number) {
        release.join();
        troubled.add(number);
    }

    /** Each is told by its idle time. */
    private void sendSteps(int count) {
        numbers(count)
                .forEach(number -> commands.send(Message.of(new Step(null, null, null, null, null, null, number))));
    }

    private static List<Long> numbers(int count) {
        return LongStream.rangeClosed(1, count).boxed().toList();
    }

    private static <T> EmitterImpl<T> channel(String name) {
        Parameter declared = Arrays.stream(ControlLoop.class.getDeclaredConstructors()[0].getParameters())
                .filter(parameter -> parameter.getName().equals(name))
                .findFirst()
                .orElseThrow();
        return new EmitterImpl<>(
                new DefaultEmitterConfiguration(
                        name, null, declared.getAnnotation(OnOverflow.class), declared.getAnnotation(Broadcast.class)),
                128);
    }

    private static <T> Multi<T> payloads(EmitterImpl<T> channel) {
        return Multi.createFrom().publisher(channel.getPublisher()).map(Message::getPayload);
    }
}
