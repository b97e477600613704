package poolshift.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import poolshift.security.BrokerLogin;
import poolshift.wire.Message;

class BrokerSessionTest {
    private final PickyBroker broker = new PickyBroker();
    private final List<String> heard = new CopyOnWriteArrayList<>();
    private final List<String> returned = new CopyOnWriteArrayList<>();
    private volatile String impairment = "";
    private BrokerSession session;

    BrokerSessionTest() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        session.close();
        broker.close();
    }

    private void connect(List<String> filters, String... topicsOnEachConnection) {
        session = new BrokerSession(
                BrokerLogin.anonymous(broker.url()),
                "test",
                Message.retained("🏊/online", "offline"),
                new Speaker(filters, List.of(topicsOnEachConnection)));
        session.start();
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(30)).until(condition);
    }

    @Test
    void everyTopicThatMqttAllowsPassesBothWays() throws IOException {
        List<String> topics = List.of("Pool pump 🏊", "ｐｏｏｌ/\u2600\uFE0F", "\uE0000041", "é".repeat(100));
        connect(topics, topics.toArray(String[]::new));
        until(() -> broker.published.size() == topics.size());
        for (String topic : topics) {
            broker.send(topic.getBytes(UTF_8));
        }

        until(() -> heard.size() == topics.size());
        assertThat(List.of(broker.subscribed, broker.published, heard)).containsOnly(topics);
        assertThat(broker.connections).hasValue(1);
    }

    @Test
    void aTopicThatMqttDoesNotAllowCostsNoConnection() throws IOException {
        connect(List.of("good", "bad\u0085"), "bad\uFFFF", "good");
        until(() -> broker.published.contains("good"));
        broker.send(new byte[] {'a', 0, (byte) 0xFF});
        broker.send("🏊".repeat(16_000).getBytes(UTF_8));
        broker.send("last".getBytes(UTF_8));

        until(() -> heard.contains("last"));
        assertThat(broker.published).containsExactly("good");
        assertThat(broker.subscribed).containsExactly("good");
        assertThat(broker.connections).hasValue(1);
    }

    @Test
    void aRefusedSubscriptionIsTold() {
        connect(List.of("good", "denied"));

        until(() -> impairment.contains("refuses the subscription to denied"));
    }

    @Test
    void aTopicThatTheBrokerHangsUpForIsLeftOutAndTold() {
        connect(List.of(), "before", "fatal", "after");

        until(() -> broker.published.contains("after"));
        assertThat(impairment).contains("hangs up for fatal,", "keeps dropping the connection");
        assertThat(returned).contains("fatal");
    }

    @Test
    void aFilterThatTheBrokerHangsUpForIsLeftOutAndTold() {
        connect(List.of("before", "fatal", "after"), "hello");

        until(() -> broker.published.contains("hello"));
        assertThat(broker.subscribed).contains("after");
        assertThat(impairment).contains("refuses the subscription to fatal:");
    }

    private final class Speaker implements BrokerSession.User {
        private final BlockingQueue<Message> unsent = new LinkedBlockingQueue<>();
        private final List<String> filters;
        private final List<String> topics;

        Speaker(List<String> filters, List<String> topics) {
            this.filters = filters;
            this.topics = topics;
        }

        @Override
        public Set<String> filters() {
            return new LinkedHashSet<>(filters);
        }

        @Override
        public int maxPayloadBytes(String topic) {
            return 100;
        }

        @Override
        public void connecting() {
            unsent.clear();
        }

        @Override
        public void subscribed(long nowMs) {
            topics.forEach(topic -> unsent.add(Message.of(topic, "x")));
        }

        @Override
        public void impaired(String how) {
            impairment = String.valueOf(how);
        }

        @Override
        public void lost(String why) {}

        @Override
        public void unconfirmed(List<Message> messages) {
            messages.forEach(message -> returned.add(message.topic()));
        }

        @Override
        public void receive(Message message, long nowMs) {
            heard.add(message.topic());
        }

        @Override
        public Message next(long nowMs) throws InterruptedException {
            return unsent.poll(20, TimeUnit.MILLISECONDS);
        }

        @Override
        public void wake() {}

        @Override
        public List<Message> lastWords() {
            return List.of();
        }
    }
}
