package poolshift.mqtt;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.Alert;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Reply;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.device.Devices;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.mqtt.client.BrokerSession;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;
import poolshift.wire.RateLimit;

/** The gateway's side of MQTT: what each topic means, and whether this gateway may speak. */
public final class MqttAdapter implements AutoCloseable {
    private static final long TICK_MS = 250;

    private final MqttSettings settings;
    private final Inbox inbox;
    private final Runnable onOnline;
    private final String onlineTopic;
    private final String claimTopic;
    private final Outbox outbox = new Outbox();
    private final RateLimit rate = RateLimit.ofMessages();
    private final Devices devices;
    private final InputTopics inputs;
    private final StateTopics state;
    private final LeaderElection election;
    private final BrokerSession session;

    private volatile LeaderElection.Standing standing = LeaderElection.Standing.ASKING;
    private volatile @Nullable Snapshot latest;
    private long nextTickMs;

    /**
     * @param formerPumpIds pumps of earlier runs, whose retained state is cleared if they have left the fleet
     * @param onOnline is called each time that {@code state/online} is about to be published
     */
    public MqttAdapter(MqttSettings settings, Inbox inbox, Collection<String> formerPumpIds, Runnable onOnline) {
        this.settings = settings;
        this.inbox = inbox;
        this.onOnline = onOnline;
        // Random, so that two boxes cloned from one image do not throw each other off the broker.
        String id = "poolshift-" + UUID.randomUUID().toString().substring(0, 13);
        onlineTopic = settings.topic("state/online");
        claimTopic = settings.topic("gateway/claim");
        devices = new Devices(settings.prefix(), settings.zigbeeBase(), inbox::post, outbox::addUrgent);
        inputs = new InputTopics(settings, inbox);
        state = new StateTopics(settings, outbox, formerPumpIds, System::nanoTime);
        election = new LeaderElection(claimTopic, id, outbox::addUrgent);
        session = new BrokerSession(settings.login(), id, Message.retained(onlineTopic, "offline"), new Conversation());
    }

    /** Connects in the background, and keeps doing so. */
    public void start() {
        session.start();
    }

    public void serve(List<Pump> fleet) {
        synchronized (devices) {
            devices.serve(fleet);
        }
        session.filtersChanged();
    }

    /** Whether it is connected, and in charge of its prefix. */
    public boolean isReady() {
        return standing == LeaderElection.Standing.IN_CHARGE;
    }

    public boolean hasRival() {
        return standing == LeaderElection.Standing.STANDING_BY;
    }

    /** The commands for its own pumps, and the answer to every order. */
    public void send(Step step) {
        if (step.served() != null) {
            serve(step.served());
        }
        if (!isReady()) {
            return;
        }
        outbox.addCommands(step.commands().stream()
                .filter(command -> command.pump().device().kind() != DeviceKind.COAP)
                .toList());
        for (Reply reply : step.changes().audit()) {
            outbox.addUrgent(
                    new Message(settings.topic("control/result"), Json.bytes(OrderPayloads.result(reply)), false));
        }
    }

    public void show(Snapshot snapshot) {
        latest = snapshot;
        if (isReady()) {
            state.show(snapshot);
        }
    }

    @Override
    public void close() {
        session.close();
    }

    private void dispatch(Message message, long nowMs) {
        String topic = message.topic();
        if (!rate.allows(topic, nowMs)) {
            throw new BadInput(RateLimit.REFUSAL);
        } else if (topic.equals(claimTopic)) {
            if (!message.retained()) {
                election.heard(message.payload(), nowMs);
                outbox.nudge();
            }
        } else if (topic.equals(onlineTopic)) {
            boolean online = Json.text(message.payload()).equals("online");
            election.onlineSeen(online);
            if (!online && isReady()) {
                // The will of our own last connection, or of a gateway that stood by.
                outbox.addUrgent(Message.retained(onlineTopic, "online"));
            }
        } else if (!inputs.receive(message, isReady()) && !state.receive(message)) {
            outbox.answered(nowMs);
            synchronized (devices) {
                devices.receive(message, nowMs);
            }
        }
    }

    private void take(LeaderElection.Standing newStanding) {
        if (newStanding == standing) {
            return;
        }
        standing = newStanding;
        inbox.post(new Input.Trouble(
                Alert.Kind.SECOND_GATEWAY,
                hasRival()
                        ? "Another gateway is live under the prefix " + settings.prefix()
                                + ", so this one does not command. Stop one, or give each its own --prefix."
                        : null));
        if (isReady()) {
            onOnline.run();
            outbox.addUrgent(Message.retained(onlineTopic, "online"));
            synchronized (devices) {
                devices.connected();
            }
            state.forget();
            Snapshot snapshot = latest;
            if (snapshot != null) {
                state.show(snapshot);
            }
        } else {
            outbox.clear();
        }
        inbox.post(new Input.BrokerLink(isReady()));
    }

    private final class Conversation implements BrokerSession.User {
        @Override
        public Set<String> filters() {
            Set<String> filters = new HashSet<>(inputs.filters());
            filters.addAll(List.of(onlineTopic, claimTopic));
            filters.addAll(state.filters());
            synchronized (devices) {
                filters.addAll(devices.filters());
            }
            return filters;
        }

        @Override
        public int maxPayloadBytes(String topic) {
            return inputs.maxPayloadBytes(topic);
        }

        @Override
        public void connecting() {
            outbox.clear();
        }

        @Override
        public void subscribed(long nowMs) {
            inbox.post(new Input.Trouble(Alert.Kind.BROKER, null));
            election.ask(nowMs);
        }

        @Override
        public void lost(String why) {
            election.reset();
            take(LeaderElection.Standing.ASKING);
            inbox.post(new Input.Trouble(Alert.Kind.BROKER, why + " Pumps run on their leases until it is back."));
        }

        @Override
        public void receive(Message message, long nowMs) {
            try {
                dispatch(message, nowMs);
            } catch (BadInput e) {
                inbox.refused(Inbox.Transport.MQTT, message.topic(), e.faults().get(0));
            }
        }

        @Override
        public @Nullable Message next(long nowMs) throws InterruptedException {
            take(election.advance(nowMs));
            if (isReady() && nowMs >= nextTickMs) {
                nextTickMs = nowMs + TICK_MS;
                synchronized (devices) {
                    devices.tick(nowMs);
                }
            }
            Message message = outbox.nextMessage(nowMs);
            Command command = message == null ? outbox.nextCommand(nowMs) : null;
            if (command != null) {
                synchronized (devices) {
                    devices.send(command, nowMs);
                }
            } else if (message == null) {
                outbox.await(nowMs, TICK_MS);
            }
            return message;
        }

        @Override
        public void wake() {
            outbox.nudge();
        }

        @Override
        public List<Message> lastWords() {
            return isReady() ? List.of(Message.retained(onlineTopic, "offline")) : List.of();
        }
    }
}
