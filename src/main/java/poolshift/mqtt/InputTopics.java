package poolshift.mqtt;

import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import poolshift.control.api.Input;
import poolshift.model.BadInput;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.Measurements;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;

/** The topics on which forecasts, measurements and orders come in. */
final class InputTopics implements AutoCloseable {
    private static final int WAITING_FORECASTS = 100;
    private static final long WAITING_BYTES = 3L * Inbox.MAX_FORECAST_BYTES;

    private final Inbox inbox;
    private final String forecast;
    private final String generation;
    private final String temperature;
    private final String control;
    private final AtomicLong waitingBytes = new AtomicLong();
    /** A long forecast takes a while to read, and statuses must not wait for it. */
    private final ThreadPoolExecutor reader = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(WAITING_FORECASTS),
            work -> new Thread(work, "forecasts"));

    private int lastForecastHash;

    InputTopics(MqttSettings settings, Inbox inbox) {
        this.inbox = inbox;
        forecast = settings.topic("forecast");
        generation = settings.topic("generation");
        temperature = settings.topic("temperature");
        control = settings.topic("control/");
    }

    Set<String> filters() {
        return Set.of(forecast, generation, temperature, control + "pump/#", control + "limit");
    }

    int maxPayloadBytes(String topic) {
        return topic.equals(forecast) ? Inbox.MAX_FORECAST_BYTES : Json.MAX_BYTES;
    }

    /** Says whether the topic is one of these. */
    boolean receive(Message message, boolean inCharge) {
        String topic = message.topic();
        // A retained measurement or order is stale, and an empty message only clears what was retained.
        boolean fresh = !message.retained() && message.payload().length > 0;
        if (topic.equals(forecast)) {
            readLater(message);
        } else if (topic.equals(generation) || topic.equals(temperature)) {
            if (fresh) {
                byte[] number = message.payload();
                inbox.post(
                        topic.equals(generation) ? Measurements.generation(number) : Measurements.temperature(number));
            }
        } else if (topic.startsWith(control)) {
            if (fresh && inCharge) {
                inbox.post(order(message));
            }
        } else {
            return false;
        }
        return true;
    }

    private Input.Order order(Message message) {
        String topic = message.topic();
        String pumps = control + "pump/";
        if (topic.equals(control + "limit")) {
            return OrderPayloads.limit(topic, message.payload());
        }
        return OrderPayloads.mode(topic, topic.substring(Math.min(topic.length(), pumps.length())), message.payload());
    }

    private void readLater(Message message) {
        byte[] content = message.payload();
        int hash = Arrays.hashCode(content);
        // The broker repeats a retained forecast at each reconnect, when it may be older than one that came another
        // way.
        if (content.length == 0 || (message.retained() && hash == lastForecastHash)) {
            return;
        }
        lastForecastHash = hash;
        try {
            if (waitingBytes.addAndGet(content.length) > WAITING_BYTES) {
                throw new RejectedExecutionException();
            }
            reader.execute(() -> read(content));
        } catch (RejectedExecutionException e) {
            waitingBytes.addAndGet(-content.length);
            throw new BadInput("forecasts are coming faster than they can be read");
        }
    }

    private void read(byte[] content) {
        try {
            inbox.forecast(content, forecast);
        } catch (BadInput e) {
            inbox.refused(Inbox.Transport.MQTT, forecast, e.faults().get(0));
        } finally {
            waitingBytes.addAndGet(-content.length);
        }
    }

    @Override
    public void close() {
        reader.shutdownNow();
    }
}
