package poolshift.mqtt;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import poolshift.control.api.Input;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.Measurements;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;

/** The topics on which forecasts, measurements and orders come in. */
final class InputTopics {
    private static final int WAITING_FORECASTS = 100;
    private static final long WAITING_BYTES = 3L * Forecast.MAX_MESSAGE_BYTES;

    private final Inbox inbox;
    private final PendingOrders orders;
    private final String result;
    private final String forecast;
    private final String generation;
    private final String temperature;
    private final String control;
    private final Semaphore forecastsThatMayWait = new Semaphore(WAITING_FORECASTS);
    private final AtomicLong waitingBytes = new AtomicLong();
    private int lastForecastHash;

    InputTopics(MqttSettings settings, Inbox inbox, PendingOrders orders) {
        this.orders = orders;
        result = settings.resultTopic();
        this.inbox = inbox;
        forecast = settings.topic("forecast");
        generation = settings.topic("generation");
        temperature = settings.topic("temperature");
        control = settings.topic("control/");
    }

    List<String> filters() {
        return List.of(control + "pump/#", control + "limit", forecast, generation, temperature);
    }

    int maxPayloadBytes(String topic) {
        return topic.equals(forecast) ? Forecast.MAX_MESSAGE_BYTES : Json.MAX_BYTES;
    }

    /** Says whether the topic is one of these. */
    boolean receive(Message message, long nowMs) {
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
        } else if (topic.equals(result)) {
            if (fresh) {
                orders.resultHeard(message.payload());
            }
        } else if (topic.startsWith(control)) {
            if (fresh) {
                orders.add(order(message), nowMs);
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
        if (waitingBytes.get() + content.length > WAITING_BYTES || !forecastsThatMayWait.tryAcquire()) {
            throw new BadInput("forecasts are coming faster than they can be read");
        }
        waitingBytes.addAndGet(content.length);
        int bytes = content.length;
        var unused = inbox.forecast(content, forecast).whenComplete((upload, failure) -> {
            waitingBytes.addAndGet(-bytes);
            forecastsThatMayWait.release();
            if (upload != null && !upload.faults().isEmpty()) {
                inbox.refused(Inbox.Transport.MQTT, forecast, upload.faults().get(0));
            }
        });
    }
}
