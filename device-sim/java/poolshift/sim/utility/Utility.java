package poolshift.sim.utility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import poolshift.sim.device.Json;

/** Sends a scenario's orders at their times, and hears the answers. It has no socket or clock. */
public final class Utility {
    private static final long OPEN_END = Long.MAX_VALUE;

    /** One message, and what came of it. */
    private static final class Sent {
        final Order order;
        final long timeMs;
        boolean answered;

        @Nullable
        String refusal;

        Sent(Order order, long timeMs) {
            this.order = order;
            this.timeMs = timeMs;
        }
    }

    private final Instant start;
    private final String prefix;
    private final BiConsumer<String, String> publisher;
    private final Consumer<String> warnings;
    private final Deque<Order> waiting;
    private final Map<String, List<Sent>> sentByTopic = new LinkedHashMap<>();

    /** @param publisher takes a topic and a payload */
    public Utility(
            List<Order> orders,
            Instant start,
            String prefix,
            BiConsumer<String, String> publisher,
            Consumer<String> warnings) {
        this.start = start;
        this.prefix = prefix;
        this.publisher = publisher;
        this.warnings = warnings;
        waiting = orders.stream()
                .sorted(Comparator.comparingLong(order -> timeMs(order.when())))
                .collect(Collectors.toCollection(ArrayDeque::new));
    }

    /** Sends what is due, unless it is over already. */
    public void advance(long nowMs) {
        while (!waiting.isEmpty() && timeMs(waiting.element().when()) <= nowMs) {
            Order order = waiting.remove();
            if (order instanceof Order.Issue issue && endMs(issue) > nowMs) {
                send(order, "event/" + issue.id(), payload(issue), nowMs);
            } else if (order instanceof Order.Cancel cancel) {
                send(order, "event/" + cancel.id(), "cancel", nowMs);
            } else if (order instanceof Order.OptOut optOut) {
                optOut(optOut, nowMs);
            }
        }
    }

    private String payload(Order.Issue issue) {
        ObjectNode event =
                JsonNodeFactory.instance.objectNode().put(issue.limit() ? "limit_kw" : "target_kw", issue.kw());
        if (issue.start() != null) {
            event.put("start", stamp(startMs(issue)));
        }
        if (issue.length() != null) {
            event.put("end", stamp(endMs(issue)));
        }
        if (!issue.group().isFleet()) {
            event.put("group", issue.group().path());
        }
        if (issue.returnTime() != null) {
            event.put("return_minutes", issue.returnTime().toMillis() / 60_000.0);
        }
        return event.put("emergency", issue.emergency()).toString();
    }

    private void optOut(Order.OptOut order, long nowMs) {
        ObjectNode mode = JsonNodeFactory.instance.objectNode().put("mode", "opt-out");
        long endMs = endMs(timeMs(order.when()), order.length());
        if (endMs != OPEN_END) {
            mode.put("until", stamp(endMs));
        }
        if (endMs > nowMs) {
            order.pumpIds().forEach(id -> send(order, "pump/" + id, mode.toString(), nowMs));
        }
    }

    private void send(Order order, String name, String payload, long nowMs) {
        String topic = prefix + "/control/" + name;
        sentByTopic.computeIfAbsent(topic, any -> new ArrayList<>()).add(new Sent(order, nowMs));
        publisher.accept(topic, payload);
    }

    /** A message on {@code control/result}. Those of one topic come in order, and others' orders are answered there too. */
    public void heard(String payload) {
        JsonNode result = Json.parse(payload);
        for (Sent sent : sentByTopic.getOrDefault(result.path("topic").asText(), List.of())) {
            if (!sent.answered) {
                sent.answered = true;
                if (!result.path("accepted").asBoolean()) {
                    sent.refusal = result.path("error").asText().replaceAll("\\p{Cc}", " ");
                    warnings.accept(
                            "the gateway refused line " + sent.order.line() + " of the scenario: " + sent.refusal);
                }
                return;
            }
        }
    }

    /** Every limit that was sent, by its start. */
    public List<IssuedLimit> limits() {
        List<IssuedLimit> limits = new ArrayList<>();
        for (List<Sent> ofOneId : sentByTopic.values()) {
            long replacedMs = OPEN_END;
            for (int i = ofOneId.size() - 1; i >= 0; i--) {
                Sent sent = ofOneId.get(i);
                if (sent.order instanceof Order.Issue issue && issue.limit()) {
                    long fromMs = Math.max(sent.timeMs, startMs(issue));
                    long untilMs = Math.max(fromMs, Math.min(replacedMs, endMs(issue)));
                    limits.add(new IssuedLimit(
                            issue.id(),
                            issue.group(),
                            issue.kw(),
                            sent.timeMs,
                            fromMs,
                            untilMs,
                            sent.answered,
                            sent.refusal));
                }
                replacedMs = sent.refusal == null ? sent.timeMs : replacedMs;
            }
        }
        limits.sort(Comparator.comparingLong(IssuedLimit::fromMs).thenComparingLong(IssuedLimit::sentMs));
        return limits;
    }

    private long startMs(Order.Issue issue) {
        return timeMs(Objects.requireNonNullElse(issue.start(), issue.when()));
    }

    private long endMs(Order.Issue issue) {
        return endMs(startMs(issue), issue.length());
    }

    private static long endMs(long startMs, @Nullable Duration length) {
        return length == null ? OPEN_END : startMs + length.toMillis();
    }

    private long timeMs(UnaryOperator<Instant> when) {
        return when.apply(start).toEpochMilli();
    }

    private static String stamp(long epochMs) {
        return Instant.ofEpochMilli(epochMs).toString();
    }
}
