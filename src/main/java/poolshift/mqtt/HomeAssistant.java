package poolshift.mqtt;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.GroupView;
import poolshift.control.api.PumpView;
import poolshift.control.api.Snapshot;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.wire.EventPayloads;
import poolshift.wire.Json;
import poolshift.wire.Message;

/**
 * Announces the fleet, its groups and its pumps to Home Assistant, and withdraws them. A retained note on the broker says how much
 * is announced there, so a gateway started with a narrower setting knows what to withdraw, and otherwise stays silent.
 * Only {@link #receive} may be called from a second thread.
 */
final class HomeAssistant {
    private static final String STATUS_TOPIC = "homeassistant/status";

    /** Each includes those before it. */
    private enum Reach {
        NOTHING,
        FLEET,
        PUMPS;

        boolean covers(Reach other) {
            return compareTo(other) >= 0;
        }

        String note() {
            return this == NOTHING ? "" : name().toLowerCase(Locale.ROOT);
        }
    }

    private final int mostPumps;
    private final String noteTopic;
    private final Outbox outbox;
    private final HomeAssistantDevices devices;
    private final AtomicReference<Reach> noted = new AtomicReference<>(Reach.NOTHING);
    private final AtomicBoolean restarted = new AtomicBoolean();
    private final Map<String, Pump> announcedPumps = new HashMap<>();
    private final Set<Group> announcedGroups = new HashSet<>();
    private @Nullable String announcedEventId;

    /** Whether the groups that an earlier run or connection may have left have been withdrawn. */
    private boolean swept;
    /** Null until something has been said over this connection. */
    private @Nullable Reach announced;

    HomeAssistant(MqttSettings settings, Outbox outbox) {
        this.outbox = outbox;
        mostPumps = settings.homeAssistantPumps();
        noteTopic = settings.topic("gateway/announced");
        devices = new HomeAssistantDevices(settings);
    }

    Set<String> filters() {
        return mostPumps < 0 ? Set.of(noteTopic) : Set.of(noteTopic, STATUS_TOPIC);
    }

    /** Says whether the topic is one of its {@link #filters}. */
    boolean receive(Message message) {
        if (message.topic().equals(noteTopic)) {
            String note = Json.text(message.payload());
            for (Reach reach : Reach.values()) {
                if (reach.note().equals(note)) {
                    noted.set(reach);
                }
            }
            return true;
        }
        boolean status = message.topic().equals(STATUS_TOPIC);
        if (status && !message.retained() && Json.text(message.payload()).equals("online")) {
            restarted.set(true);
        }
        return status;
    }

    void forget() {
        announced = null;
        announcedPumps.clear();
        announcedGroups.clear();
        swept = false;
    }

    /**
     * @param gone pumps that have left since the last call, or at any time before {@link #forget}
     * @param known every pump, present or former
     * @param knownGroups the same of groups
     */
    void show(Snapshot snapshot, Collection<String> gone, Collection<String> known, Collection<Group> knownGroups) {
        List<PumpView> fleet = snapshot.pumps();
        Reach wanted = mostPumps < 0 ? Reach.NOTHING : fleet.size() > mostPumps ? Reach.FLEET : Reach.PUMPS;
        Reach heard = noted.getAndSet(Reach.NOTHING);
        Reach onBroker = announced == null || heard.covers(announced) ? heard : announced;
        if (restarted.getAndSet(false)) {
            forget();
        }
        // The note widens before the announcements and narrows after the withdrawals, so it never says too little.
        boolean afresh = announced == null && wanted != Reach.NOTHING;
        if (!onBroker.covers(wanted) || (afresh && wanted == onBroker)) {
            note(wanted);
        }
        String eventId =
                EventPayloads.foremost(snapshot).map(each -> each.event().id()).orElse(null);
        if (afresh || (wanted != Reach.NOTHING && !Objects.equals(eventId, announcedEventId))) {
            announcedEventId = eventId;
            outbox.addBulk(devices.fleet(eventId));
        }
        showGroups(
                snapshot.groups().size() > mostPumps ? List.of() : snapshot.groups(),
                onBroker == Reach.NOTHING ? List.of() : knownGroups);
        if (wanted == Reach.PUMPS) {
            fleet.forEach(view -> announce(view.pump()));
            gone.forEach(this::withdraw);
        } else if (onBroker == Reach.PUMPS) {
            known.forEach(this::withdraw);
        }
        if (!wanted.covers(onBroker)) {
            if (wanted == Reach.NOTHING) {
                outbox.addBulk(devices.noFleet());
            }
            note(wanted);
        }
        announced = wanted;
    }

    /** @param leftOver those that may be on the broker, whatever has been said over this connection */
    private void showGroups(List<GroupView> wanted, Collection<Group> leftOver) {
        Set<Group> stale = new HashSet<>(announcedGroups);
        if (!swept && !leftOver.isEmpty()) {
            swept = true;
            stale.addAll(leftOver);
        }
        for (GroupView view : wanted) {
            stale.remove(view.group());
            if (announcedGroups.add(view.group())) {
                outbox.addBulk(devices.group(view.group()));
            }
        }
        announcedGroups.removeAll(stale);
        stale.forEach(group -> outbox.addBulk(devices.noGroup(group)));
    }

    private void announce(Pump pump) {
        if (!pump.equals(announcedPumps.put(pump.id(), pump))) {
            outbox.addBulk(devices.pump(pump));
        }
    }

    private void withdraw(String pumpId) {
        announcedPumps.remove(pumpId);
        outbox.addBulk(devices.noPump(pumpId));
    }

    private void note(Reach reach) {
        outbox.addBulk(Message.retained(noteTopic, reach.note()));
    }
}
