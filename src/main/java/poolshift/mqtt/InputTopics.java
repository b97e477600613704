package poolshift.mqtt;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import poolshift.control.api.Input;
import poolshift.model.BadInput;
import poolshift.model.Forecast;
import poolshift.model.SourceName;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.Measurements;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;

/** The topics on which forecasts, measurements and orders come in. */
final class InputTopics {
    private static final int WAITING_FORECASTS = 100;
    private static final int REMEMBERED_TOPICS = 4 * SourceName.MAX_SOURCES;
    private static final long WAITING_BYTES = 3L * Forecast.MAX_MESSAGE_BYTES;

    private final Inbox inbox;
    private final PendingOrders orders;
    private final ZoneId zone;
    private final String result;
    private final String forecast;
    private final String generation;
    private final String temperature;
    private final String control;
    private final Semaphore forecastsThatMayWait = new Semaphore(WAITING_FORECASTS);
    private final AtomicLong waitingBytes = new AtomicLong();
    private final Map<String, Integer> lastHashByTopic = new LinkedHashMap<>();

    InputTopics(MqttSettings settings, Inbox inbox, PendingOrders orders, ZoneId zone) {
        this.zone = zone;
        this.orders = orders;
        result = settings.resultTopic();
        this.inbox = inbox;
        forecast = settings.topic("forecast");
        generation = settings.topic("generation");
        temperature = settings.topic("temperature");
        control = settings.topic("control/");
    }

    List<String> filters() {
        return List.of(
                control + "pump/#",
                control + "event/#",
                control + "limit",
                forecast,
                forecast + "/+",
                generation,
                temperature);
    }

    int maxPayloadBytes(String topic) {
        return isForecast(topic) ? Forecast.MAX_MESSAGE_BYTES : Json.MAX_BYTES;
    }

    private boolean isForecast(String topic) {
        return topic.equals(forecast) || topic.startsWith(forecast + "/");
    }

    /** Says whether the topic is one of these. */
    boolean receive(Message message, long nowMs) {
        String topic = message.topic();
        // A retained measurement or order is stale, and an empty message only clears what was retained.
        boolean fresh = !message.retained() && message.payload().length > 0;
        if (isForecast(topic)) {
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

        if (topic.equals(control + "limit")) {
            return OrderPayloads.limit(topic, message.payload());
        }
        String[] kindAndId = topic.substring(control.length()).split("/", 2);
        String id = kindAndId.length == 2 ? kindAndId[1] : "";
        return kindAndId[0].equals("event")
                ? OrderPayloads.event(topic, id, message.payload(), zone)
                : OrderPayloads.mode(topic, id, message.payload(), zone);
    }

    /** The broker repeats a retained forecast at each reconnect, when it may be older than one that came another way. */
    private boolean isRepeat(Message message) {
        Integer hash = Arrays.hashCode(message.payload());
        Integer last = lastHashByTopic.remove(message.topic());
        if (lastHashByTopic.size() == REMEMBERED_TOPICS) {
            lastHashByTopic.remove(lastHashByTopic.keySet().iterator().next());
        }
        lastHashByTopic.put(message.topic(), hash);
        return message.retained() && hash.equals(last);
    }

    private void readLater(Message message) {
        byte[] content = message.payload();
        String topic = message.topic();
        String source = topic.equals(forecast) ? null : topic.substring(forecast.length() + 1);
        if ((content.length == 0 && source == null) || isRepeat(message)) {
            return;
        }
        if (waitingBytes.get() + content.length > WAITING_BYTES || !forecastsThatMayWait.tryAcquire()) {
            throw new BadInput("forecasts are coming faster than they can be read");
        }
        waitingBytes.addAndGet(content.length);
        int bytes = content.length;
        // The message that clears a named source's retained forecast also ends the source.
        var fate = bytes == 0 ? inbox.endForecast(source, topic) : inbox.forecast(source, content, topic);
        var unused = fate.whenComplete((upload, failure) -> {
            waitingBytes.addAndGet(-bytes);
            forecastsThatMayWait.release();
            if (upload != null && !upload.faults().isEmpty()) {
                inbox.refused(Inbox.Transport.MQTT, topic, upload.faults().get(0));
            }
        });
    }
}
