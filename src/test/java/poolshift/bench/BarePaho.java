package poolshift.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttAsyncClient;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/** The gateway's peer under load: it sends each pump a command and counts the answers, and does nothing else. */
final class BarePaho implements MqttCallback, AutoCloseable {
    private static final int IN_FLIGHT = 1000;

    private final MqttAsyncClient client;
    private final Semaphore window = new Semaphore(IN_FLIGHT);
    private final Semaphore answers = new Semaphore(0);
    private long seq = 1_000_000;
    private volatile String awaited = "";

    BarePaho(String brokerUrl) throws MqttException {
        client = new MqttAsyncClient(brokerUrl, "bare", new MemoryPersistence());
        client.setCallback(this);
        MqttConnectOptions options = new MqttConnectOptions();
        options.setMaxInflight(2 * IN_FLIGHT);
        client.connect(options).waitForCompletion();
        client.subscribe("poolshift/pump/+/status", 1).waitForCompletion();
    }

    /** Switches pumps {@code p0} onward, and returns the seconds until the last has answered. */
    double switchAll(int pumps, boolean on) throws MqttException, InterruptedException {
        awaited = "\"seq\":" + ++seq;
        answers.drainPermits();
        byte[] command = ("{\"on\":%b,\"seq\":%d,\"lease_s\":%d,\"issued\":\"2099-06-21T10:00:00Z\","
                        + "\"fallback\":{\"after_s\":2880,\"first_in_s\":3000,\"run_s\":120}}")
                .formatted(on, seq, on ? 20 : 0)
                .getBytes(UTF_8);
        long startNs = System.nanoTime();
        for (int pump = 0; pump < pumps; pump++) {
            window.acquire();
            client.publish("poolshift/pump/p" + pump + "/command", command, 1, false);
        }
        if (!answers.tryAcquire(pumps, 60, TimeUnit.SECONDS)) {
            throw new IllegalStateException("the peer got only " + answers.availablePermits() + " answers");
        }
        return Processes.secondsSince(startNs);
    }

    @Override
    public void messageArrived(String topic, MqttMessage message) {
        String status = new String(message.getPayload(), UTF_8);
        if (status.contains(awaited)) {
            answers.release();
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
