package poolshift.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.control.api.PumpView;
import poolshift.control.api.Reason;
import poolshift.control.api.Snapshot;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.wire.Json;
import poolshift.wire.Message;

/** Reads another gateway's holds and limit off its state topics, and makes orders of them for taking over. */
final class Handover {
    /** Ends that differ by less are the same end, passed from one gateway to the other. */
    private static final Duration SAME_END = Duration.ofMinutes(1);

    /** With no end, only an operator lifts it. */
    private record Hold(@Nullable OffsetDateTime until) {}

    private record Limit(double kw, OffsetDateTime until) {}

    private final Authorship authorship;
    private final String fleetTopic;
    private final String pumpTopics;
    private final Map<String, Hold> holds = new HashMap<>();
    /** The pumps that the other was seen to hold with no end, and then to release. */
    private final Set<String> released = new HashSet<>();

    private final Set<String> orderedHere = new HashSet<>();
    private List<Pump> fleet = List.of();
    private @Nullable Limit limit;
    private boolean inCharge;

    Handover(MqttSettings settings, Authorship authorship) {
        this.authorship = authorship;
        fleetTopic = settings.topic("state/fleet");
        pumpTopics = settings.topic("state/pump/");
    }

    synchronized void serve(List<Pump> pumps) {
        fleet = pumps;
    }

    /** One for each pump: subscribing in batches paces the retained messages, of which a broker drops too many. */
    synchronized List<String> filters() {
        return inCharge
                ? List.of()
                : Stream.concat(Stream.of(fleetTopic), fleet.stream().map(pump -> pumpTopics + pump.id()))
                        .toList();
    }

    /** Says whether the topic is one of these. */
    synchronized boolean receive(Message message) {
        String topic = message.topic();
        if (!topic.equals(fleetTopic) && !topic.startsWith(pumpTopics)) {
            return false;
        }
        if (!inCharge && message.payload().length > 0) {
            JsonNode state = Json.object(message.payload());
            boolean own = authorship.isOwn(state);
            if (topic.equals(fleetTopic)) {
                limit = own ? null : limit(state);
            } else if (own) {
                holds.remove(topic.substring(pumpTopics.length()));
            } else {
                note(topic.substring(pumpTopics.length()), hold(state));
            }
        }
        return true;
    }

    private void note(String pumpId, @Nullable Hold hold) {
        Hold before = hold == null ? holds.remove(pumpId) : holds.put(pumpId, hold);
        if (hold != null && hold.until() == null) {
            released.remove(pumpId);
        } else if (before != null && before.until() == null) {
            released.add(pumpId);
        }
    }

    /** A pump that a person switched on is held off too: by now they may have switched it off again. */
    private static @Nullable Hold hold(JsonNode state) {
        String mode = state.path("mode").asText();
        String reason = state.path("reason").asText();
        if (mode.equals(Mode.SERVICE.label())
                || reason.equals(Reason.DRY_RUN.label())
                || state.path("held").path("dry_run").asBoolean()) {
            return new Hold(null);
        }
        OffsetDateTime until = later(
                mode.equals(Mode.OFF.label()) ? time(state, "mode_until") : null,
                reason.equals(Reason.LOCAL.label()) && state.hasNonNull("next_change")
                        ? time(state, "next_change")
                        : null);
        return until == null ? null : new Hold(until);
    }

    private static @Nullable Limit limit(JsonNode state) {
        Double kw = Json.number(state, "limit_kw");
        return kw == null ? null : new Limit(kw, time(state, "limit_until"));
    }

    private static OffsetDateTime time(JsonNode state, String field) {
        try {
            return OffsetDateTime.parse(state.path(field).asText());
        } catch (DateTimeParseException e) {
            throw new BadInput(field + " must be a time with an offset");
        }
    }

    private static @Nullable OffsetDateTime later(@Nullable OffsetDateTime one, @Nullable OffsetDateTime other) {
        return one == null || (other != null && other.isAfter(one)) ? other : one;
    }

    /** The other knows nothing of an order that was given here, so its release does not undo one. */
    synchronized void ordered(Input.Request request) {
        if (!inCharge && request instanceof Input.SetMode set) {
            orderedHere.add(set.pumpId());
        }
    }

    synchronized void inCharge(boolean now) {
        inCharge = now;
    }

    /** The orders that make this gateway at least as strict as the other was. Each is given once. */
    synchronized List<Input.Order> takeOrders(Snapshot own) {
        List<Input.Order> orders = new ArrayList<>();
        own.pumps().forEach(view -> addOrders(view, own.time(), orders));
        if (limit != null && limit.until().isAfter(own.time())) {
            addOrder(limit, own, orders);
        }
        holds.clear();
        released.clear();
        orderedHere.clear();
        limit = null;
        return orders;
    }

    private void addOrders(PumpView own, OffsetDateTime now, List<Input.Order> orders) {
        String id = own.pump().id();
        String origin = pumpTopics + id;
        boolean openEnded = own.mode() == Mode.SERVICE || own.reason() == Reason.DRY_RUN;
        if (openEnded && released.contains(id) && !orderedHere.contains(id)) {
            orders.add(new Input.SetMode(origin, id, Mode.AUTO, null));
            openEnded = false;
        }
        Hold hold = holds.get(id);
        if (hold == null || openEnded) {
            return;
        }
        OffsetDateTime until = hold.until();
        OffsetDateTime ownUntil = later(
                own.mode() == Mode.OFF ? own.modeUntil() : null,
                own.reason() == Reason.LOCAL ? own.nextChange() : null);
        if (until == null) {
            orders.add(new Input.SetMode(origin, id, Mode.SERVICE, null));
        } else if (until.isAfter(ownUntil == null ? now : ownUntil.plus(SAME_END))) {
            orders.add(new Input.SetMode(origin, id, Mode.OFF, length(now, until)));
        }
    }

    /** There is room for one limit, so of two it takes the lower power and the later end. */
    private void addOrder(Limit other, Snapshot own, List<Input.Order> orders) {
        Double ownKw = own.fleet().limitKw();
        OffsetDateTime ownUntil = own.fleet().limitUntil();
        if (ownKw == null || ownUntil == null) {
            orders.add(new Input.SetLimit(fleetTopic, other.kw(), length(own.time(), other.until())));
        } else if (other.kw() < ownKw || other.until().isAfter(ownUntil.plus(SAME_END))) {
            OffsetDateTime until = other.until().isAfter(ownUntil) ? other.until() : ownUntil;
            orders.add(new Input.SetLimit(fleetTopic, Math.min(ownKw, other.kw()), length(own.time(), until)));
        }
    }

    /** A box whose clock is years behind would have a longer order refused. */
    private static Duration length(OffsetDateTime now, OffsetDateTime until) {
        Duration length = Duration.between(now, until);
        return length.compareTo(Input.Order.MAX_LENGTH) > 0 ? Input.Order.MAX_LENGTH : length;
    }
}
