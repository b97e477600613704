package poolshift.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import poolshift.model.DeviceKind;

/** The gateway's peer under load: it makes each pump's round trips and counts the answers, and does nothing else. */
final class BarePaho implements MqttCallback, AutoCloseable {
    private static final int IN_FLIGHT = 1000;

    private final MqttAsyncClient client;
    private final Semaphore window = new Semaphore(IN_FLIGHT);
    private final Map<String, RoundTrip> awaited = new ConcurrentHashMap<>();
    private final BlockingQueue<Optional<RoundTrip>> answered = new LinkedBlockingQueue<>();
    private long seq = 1_000_000;

    BarePaho(String brokerUrl) throws MqttException {
        client = new MqttAsyncClient(brokerUrl, "bare", new MemoryPersistence());
        client.setCallback(this);
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMaxInflight(2 * IN_FLIGHT);
        client.connect(options).waitForCompletion();
        for (String filter : RoundTrip.FILTERS) {
            client.subscribe(filter, 1).waitForCompletion();
        }
    }

    /** Switches pumps {@code p0} onward, and returns the seconds until the last has confirmed. */
    double switchAll(int pumps, List<DeviceKind> kinds, boolean on) throws MqttException, InterruptedException {
        seq++;
        List<RoundTrip> trips = IntStream.range(0, pumps)
                .mapToObj(pump -> RoundTrip.of(kinds.get(pump % kinds.size()), "p" + pump, on, seq))
                .toList();
        long startNs = System.nanoTime();
        for (RoundTrip trip : trips) {
            send(trip);
        }
        for (int confirmed = 0; confirmed < pumps; ) {
            Optional<RoundTrip> next = answered.poll(60, TimeUnit.SECONDS);
            if (next == null) {
                throw new IllegalStateException("the peer got only " + confirmed + " confirmations");
            }
            if (next.isPresent()) {
                send(next.get());
            }
            confirmed += next.map(RoundTrip::answerTopic).isEmpty() ? 1 : 0;
        }
        return Processes.secondsSince(startNs);
    }

    private void send(RoundTrip trip) throws MqttException, InterruptedException {
        if (trip.answerTopic() != null) {
            awaited.put(trip.answerTopic(), trip);
        }
        for (Iterator<String> texts = trip.topicsAndPayloads().iterator(); texts.hasNext(); ) {
            window.acquire();
            client.publish(texts.next(), texts.next().getBytes(UTF_8), 1, false);
        }
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
        RoundTrip trip = awaited.get(topic);
        if (trip != null && !message.isRetained() && new String(message.getPayload(), UTF_8).contains(trip.answer())) {
            awaited.remove(topic);
            answered.add(Optional.ofNullable(trip.next()));
        }
    }

    @Override
    public void deliveryComplete(IMqttDeliveryToken token) {
        window.release();
    }

    @Override
    public void connectionLost(Throwable cause) {
        window.release(IN_FLIGHT);
    }

    @Override
    public void close() throws MqttException {
        client.disconnect().waitForCompletion();
        client.close();
    }
}
