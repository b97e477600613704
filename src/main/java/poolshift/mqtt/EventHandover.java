package poolshift.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.control.api.Snapshot;
import poolshift.model.BadInput;
import poolshift.model.EventTerms;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.wire.EventPayloads;
import poolshift.wire.Json;
import poolshift.wire.OrderPayloads;

/** Reads another gateway's events off {@code state/events}, and makes orders of them. {@link Handover} guards it. */
final class EventHandover {
    /** Room for the most events that there can be, with the longest names. */
    static final int MAX_BYTES = 2 << 20;

    private final Authorship authorship;
    private final String topic;
    private Map<String, EventTerms> events = new LinkedHashMap<>();

    /** Those that the other was seen to have, and then not to have. */
    private final Set<String> ended = new HashSet<>();

    private final Set<String> orderedHere = new HashSet<>();

    EventHandover(String topic, Authorship authorship) {
        this.topic = topic;
        this.authorship = authorship;
    }

    void receive(byte[] payload) {
        Map<String, EventTerms> newer = new LinkedHashMap<>();
        for (JsonNode event : Json.array(payload, MAX_BYTES)) {
            if (authorship.isOwn(event)) {
                events.clear();
                return;
            }
            String id = event.path("id").asText();
            EventTerms terms = OrderPayloads.terms(id, event, ZoneOffset.UTC);
            boolean active = event.path("state").asText().equals(EventRecord.State.ACTIVE.label());
            newer.put(id, active && isPlainLimit(terms) ? plainLimit(terms.limitKw(), terms.end()) : terms);
        }
        ended.addAll(events.keySet());
        ended.removeAll(newer.keySet());
        events = newer;
    }

    /** A gateway of a release without events tells only of its one limit, and in {@code state/fleet}. */
    void receiveOnlyLimit(@Nullable Double kw, @Nullable Instant until) {
        events.remove(GridEvent.LIMIT_ID);
        if (kw != null) {
            events.put(GridEvent.LIMIT_ID, plainLimit(kw, until));
        }
    }

    /** As {@code control/limit} makes it. It alone has no start, and is in force whatever this clock says. */
    private static EventTerms plainLimit(@Nullable Double kw, @Nullable Instant until) {
        return new EventTerms(GridEvent.LIMIT_ID, null, until, null, Group.FLEET, kw, null, true, Duration.ZERO);
    }

    private static boolean isPlainLimit(EventTerms terms) {
        return terms.id().equals(GridEvent.LIMIT_ID)
                && terms.group().isFleet()
                && terms.emergency()
                && terms.limitKw() != null
                && terms.end() != null
                && Duration.ZERO.equals(terms.returnTime());
    }

    void ordered(Input.Request request) {
        if (request instanceof Input.SetEvent set) {
            orderedHere.add(set.terms().id());
        } else if (request instanceof Input.SetLimit) {
            orderedHere.add(GridEvent.LIMIT_ID);
        }
    }

    /** Each is given once. */
    List<Input.Order> takeOrders(Snapshot snapshot) {
        Map<String, GridEvent> own = new LinkedHashMap<>();
        EventPayloads.open(snapshot).forEach(each -> own.put(each.event().id(), each.event()));
        List<Input.Order> orders = new ArrayList<>();
        for (String id : own.keySet()) {
            if (ended.contains(id) && !orderedHere.contains(id) && !events.containsKey(id)) {
                orders.add(new Input.CancelEvent(topic, id));
            }
        }
        Instant now = snapshot.time().toInstant();
        for (EventTerms other : events.values()) {
            Instant end = other.end();
            if (end == null || end.isAfter(now)) {
                orderFor(other, own.get(other.id()), now).ifPresent(orders::add);
            }
        }
        events.clear();
        ended.clear();
        orderedHere.clear();
        return orders;
    }

    /** Of two with one id, the other's counts, since it was in charge last. */
    private Optional<Input.Order> orderFor(EventTerms other, @Nullable GridEvent own, Instant now) {
        Double kw = other.limitKw();
        Instant end = other.end();
        if (other.start() == null && kw != null && end != null) {
            boolean comparable = own != null && own.isLimit() && own.group().isFleet() && !own.isOpenEnded();
            return limitFor(kw, end, comparable ? own : null, now);
        }
        boolean keepsOwn = own != null && (orderedHere.contains(own.id()) || isAlike(own, other, now));
        return keepsOwn ? Optional.empty() : Optional.of(new Input.SetEvent(topic, other));
    }

    /** Of two plain limits it takes the lower power and the later end. */
    private Optional<Input.Order> limitFor(double kw, Instant end, @Nullable GridEvent own, Instant now) {
        if (own == null) {
            return Optional.of(new Input.SetLimit(topic, kw, Handover.length(now, end)));
        }
        double ownKw = own.watts() / 1000.0;
        Instant ownEnd = Instant.ofEpochMilli(own.endMs());
        return kw < ownKw || end.isAfter(ownEnd.plus(Handover.SAME_END))
                ? Optional.of(new Input.SetLimit(
                        topic, Math.min(kw, ownKw), Handover.length(now, end.isAfter(ownEnd) ? end : ownEnd)))
                : Optional.empty();
    }

    /** The topic gives times to the second. */
    private static boolean isAlike(GridEvent own, EventTerms terms, Instant now) {
        try {
            GridEvent other = terms.resolve(now.toEpochMilli());
            return Math.abs(own.startMs() - other.startMs()) < 1000
                    && Math.abs(own.endMs() - other.endMs()) < 1000
                    && own.between(other.startMs(), other.endMs()).equals(other);
        } catch (BadInput e) {
            // The controller will refuse it, and say why.
            return false;
        }
    }
}
