package poolshift.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

/** Reads another gateway's holds, opt-outs and events off its state topics, and makes orders of them for taking over. */
final class Handover {
    /** Ends that differ by less are the same end, passed from one gateway to the other. */
    static final Duration SAME_END = Duration.ofMinutes(1);

    /** With no end, only an operator lifts it. */
    private record Hold(@Nullable OffsetDateTime until) {}

    private final Authorship authorship;
    private final String fleetTopic;
    private final String eventsTopic;
    private final String pumpTopics;
    private final EventHandover events;
    private final Map<String, Hold> holds = new HashMap<>();
    private final Map<String, Hold> optOuts = new HashMap<>();

    /** The pumps that the other was seen to have opted out, and then in auto. */
    private final Set<String> optedIn = new HashSet<>();
    /** The pumps that the other was seen to hold with no end, and then to release. */
    private final Set<String> released = new HashSet<>();

    private final Set<String> orderedHere = new HashSet<>();
    private List<Pump> fleet = List.of();

    private boolean inCharge;

    Handover(MqttSettings settings, Authorship authorship) {
        this.authorship = authorship;
        fleetTopic = settings.topic("state/fleet");
        eventsTopic = settings.topic("state/events");
        pumpTopics = settings.topic("state/pump/");
        events = new EventHandover(eventsTopic, authorship);
    }

    int maxPayloadBytes(String topic) {
        return topic.equals(eventsTopic) ? EventHandover.MAX_BYTES : Json.MAX_BYTES;
    }

    synchronized void serve(List<Pump> pumps) {
        fleet = pumps;
    }

    /** One for each pump: subscribing in batches paces the retained messages, of which a broker drops too many. */
    synchronized List<String> filters() {
        return inCharge
                ? List.of()
                : Stream.concat(
                                Stream.of(eventsTopic, fleetTopic),
                                fleet.stream().map(pump -> pumpTopics + pump.id()))
                        .toList();
    }

    /** Says whether the topic is one of these. */
    synchronized boolean receive(Message message) {
        String topic = message.topic();
        if (!topic.equals(fleetTopic) && !topic.equals(eventsTopic) && !topic.startsWith(pumpTopics)) {
            return false;
        }
        if (inCharge || message.payload().length == 0) {
            return true;
        }
        if (topic.equals(eventsTopic)) {
            events.receive(message.payload());
        } else if (topic.equals(fleetTopic)) {
            noteOldLimit(Json.object(message.payload()));
        } else {
            notePump(topic.substring(pumpTopics.length()), Json.object(message.payload()));
        }
        return true;
    }

    private void noteOldLimit(JsonNode fleetState) {
        if (!fleetState.has("events")) {
            Double kw = authorship.isOwn(fleetState) ? null : Json.number(fleetState, "limit_kw");
            events.receiveOnlyLimit(
                    kw, kw == null ? null : time(fleetState, "limit_until").toInstant());
        }
    }

    private void notePump(String pumpId, JsonNode state) {
        if (authorship.isOwn(state)) {
            holds.remove(pumpId);
            optOuts.remove(pumpId);
            return;
        }
        note(pumpId, hold(state));
        // Any other mode hides an opt-out, and does not end it.
        String mode = state.path("mode").asText();
        if (mode.equals(Mode.OPT_OUT.label())) {
            optOuts.put(pumpId, new Hold(state.hasNonNull("mode_until") ? time(state, "mode_until") : null));
            optedIn.remove(pumpId);
        } else if (mode.equals(Mode.AUTO.label()) && optOuts.remove(pumpId) != null) {
            optedIn.add(pumpId);
        }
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
        if (inCharge) {
            return;
        }
        if (request instanceof Input.SetMode set) {
            orderedHere.add(set.pumpId());
        }
        events.ordered(request);
    }

    synchronized void inCharge(boolean now) {
        inCharge = now;
    }

    /** The orders that make this gateway hold at least the pumps that the other held, and keep its events. Each is given once. */
    synchronized List<Input.Order> takeOrders(Snapshot own) {
        List<Input.Order> orders = new ArrayList<>();
        own.pumps().forEach(view -> addOrders(view, own.time(), orders));
        orders.addAll(events.takeOrders(own));
        holds.clear();
        released.clear();
        orderedHere.clear();
        optOuts.clear();
        optedIn.clear();
        return orders;
    }

    private void addOrders(PumpView own, OffsetDateTime now, List<Input.Order> orders) {
        String id = own.pump().id();
        String origin = pumpTopics + id;
        boolean openEnded = own.mode() == Mode.SERVICE || own.reason() == Reason.DRY_RUN;
        boolean freed = openEnded && released.contains(id) && !orderedHere.contains(id);
        if (freed) {
            orders.add(new Input.SetMode(origin, id, Mode.AUTO, null));
            openEnded = false;
        }
        addOptOut(own, freed, now, orders);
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
            orders.add(new Input.SetMode(origin, id, Mode.OFF, length(now.toInstant(), until.toInstant())));
        }
    }

    /** Neither order may end a hold of its own, as an opt-out would end an override, and auto a dry-run stop. */
    private void addOptOut(PumpView own, boolean freed, OffsetDateTime now, List<Input.Order> orders) {
        String id = own.pump().id();
        Hold optOut = optOuts.get(id);
        if (orderedHere.contains(id) || !(freed || own.mode() == Mode.AUTO || own.mode() == Mode.OPT_OUT)) {
            return;
        }
        boolean optedOut = !freed && own.mode() == Mode.OPT_OUT;
        if (optOut == null) {
            if (optedOut && optedIn.contains(id) && !own.reason().outranks(Reason.OVERRIDE)) {
                orders.add(new Input.SetMode(pumpTopics + id, id, Mode.AUTO, null));
            }
            return;
        }
        OffsetDateTime until = optOut.until();
        if ((until == null || until.isAfter(now)) && !(optedOut && isSameEnd(until, own.modeUntil()))) {
            orders.add(new Input.SetMode(
                    pumpTopics + id,
                    id,
                    Mode.OPT_OUT,
                    until == null ? null : length(now.toInstant(), until.toInstant())));
        }
    }

    private static boolean isSameEnd(@Nullable OffsetDateTime one, @Nullable OffsetDateTime other) {
        return (one == null || other == null)
                ? Objects.equals(one, other)
                : Duration.between(one, other).abs().compareTo(SAME_END) <= 0;
    }

    /** A box whose clock is years behind would have a longer order refused. */
    static Duration length(Instant now, Instant until) {
        Duration length = Duration.between(now, until);
        return length.compareTo(Input.Order.MAX_LENGTH) > 0 ? Input.Order.MAX_LENGTH : length;
    }
}
