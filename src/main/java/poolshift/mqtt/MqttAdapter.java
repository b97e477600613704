package poolshift.mqtt;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jboss.logging.Logger;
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
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.mqtt.client.BrokerSession;
import poolshift.wire.Inbox;
import poolshift.wire.Json;
import poolshift.wire.Message;
import poolshift.wire.OrderPayloads;
import poolshift.wire.RateLimit;

/** The gateway's side of MQTT: what each topic means, and whether this gateway may speak. */
public final class MqttAdapter implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(MqttAdapter.class);
    private static final long TICK_MS = 250;

    private final MqttSettings settings;
    private final Inbox inbox;
    private final Runnable onOnline;
    private final String onlineTopic;
    private final String claimTopic;
    private final String resultTopic;
    private final Authorship authorship;
    private final Outbox outbox = new Outbox();

    /** When the last message from a device came, on the session's clock. */
    private volatile long receivedMs;

    private final RateLimit rate = RateLimit.ofMessages();
    private final Devices devices;
    private final InputTopics inputs;
    private final PendingOrders orders;
    private final StateTopics state;
    private final Handover handover;
    private final LeaderElection election;
    private final BrokerSession session;

    private volatile LeaderElection.Standing standing = LeaderElection.Standing.ASKING;
    private volatile @Nullable Snapshot latest;
    /** Outlasts a lost connection: the other then goes on with its CoAP pumps. */
    private volatile boolean rival;

    private volatile boolean impaired;
    /** An earlier snapshot lacks the holds that were taken over, and would erase them from the broker. */
    private volatile long showFromStep;

    private boolean hasStarted;
    private @Nullable String brokerTrouble;
    private long nextTickMs;

    /**
     * @param formerPumpIds pumps of earlier runs, whose retained state is cleared if they have left the fleet
     * @param formerGroups the same of groups
     * @param onOnline is called each time that {@code state/online} is about to be published
     */
    public MqttAdapter(
            MqttSettings settings,
            ZoneId zone,
            Inbox inbox,
            Collection<String> formerPumpIds,
            Collection<Group> formerGroups,
            Authorship authorship,
            Runnable onOnline) {
        this.settings = settings;
        this.inbox = inbox;
        this.onOnline = onOnline;
        this.authorship = authorship;
        String id = authorship.runId();
        resultTopic = settings.resultTopic();
        onlineTopic = settings.topic("state/online");
        claimTopic = settings.topic("gateway/claim");
        devices = new Devices(settings.prefix(), settings.zigbeeBase(), this::report, outbox::addUrgent, LOG::warn);
        orders = new PendingOrders(inbox::post, this::refuse);
        inputs = new InputTopics(settings, inbox, orders, zone);
        handover = new Handover(settings, authorship);
        state = new StateTopics(settings, outbox, authorship, formerPumpIds, formerGroups, System::nanoTime);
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
        handover.serve(fleet);
        session.filtersChanged();
    }

    private boolean isInCharge() {
        return standing == LeaderElection.Standing.IN_CHARGE;
    }

    /** Whether it is connected and in charge of its prefix, on a broker that denies it nothing and keeps it. */
    public boolean isSound() {
        return isInCharge() && !impaired;
    }

    public boolean hasRival() {
        return rival;
    }

    /** The commands for its own pumps, and the answer to every order. */
    public void send(Step step) {
        if (step.served() != null) {
            serve(step.served());
        }
        if (isInCharge()) {
            outbox.addCommands(step.commands().stream()
                    .filter(command -> command.pump().device().kind() != DeviceKind.COAP)
                    .toList());
        }
        for (Reply reply : step.changes().audit()) {
            if (reply.accepted()) {
                handover.ordered(reply.request());
            }
            if (!rival || reply.request().origin().startsWith(settings.topic("control/"))) {
                outbox.addResult(new Message(resultTopic, Json.bytes(OrderPayloads.result(reply)), false));
            }
        }
    }

    public void show(Snapshot snapshot) {
        latest = snapshot;
        if (isInCharge() && snapshot.step() >= showFromStep) {
            state.show(snapshot);
        }
    }

    private void report(Input input) {
        outbox.heard(input);
        if (input instanceof Input.Status status) {
            outbox.answered(status.pumpId(), receivedMs);
        }
        inbox.post(input);
    }

    private void refuse(Input.Order order, String why) {
        inbox.refused(Inbox.Transport.MQTT, order.origin(), why);
        ObjectNode result = Json.newObject()
                .put("topic", order.origin())
                .put("accepted", false)
                .put("error", why);
        outbox.addResult(new Message(resultTopic, Json.bytes(result), false));
    }

    @Override
    public void close() {
        session.close();
    }

    private void dispatch(Message message, long nowMs) {
        String topic = message.topic();
        if (handover.receive(message)) {
            return;
        }
        // One topic carries the answers to the orders on all the others.
        if (!topic.equals(resultTopic) && !rate.allows(topic, nowMs)) {
            throw new BadInput(RateLimit.REFUSAL);
        } else if (topic.equals(claimTopic)) {
            if (!message.retained()) {
                election.heard(message.payload(), nowMs);
                outbox.nudge();
            }
        } else if (topic.equals(onlineTopic)) {
            boolean online = Json.text(message.payload()).equals("online");
            election.onlineSeen(online);
            if (!online && isInCharge()) {
                // The will of our own last connection, or of a gateway that stood by.
                outbox.addUrgent(Message.retained(onlineTopic, "online"));
            }
        } else if (!inputs.receive(message, nowMs) && !state.receive(message)) {

            synchronized (devices) {
                receivedMs = nowMs;
                devices.receive(message, nowMs);
            }
        }
    }

    private void take(LeaderElection.Standing newStanding) {
        Snapshot snapshot = latest;
        if (newStanding == standing) {
            return;
        } else if (newStanding != LeaderElection.Standing.IN_CHARGE) {
            standDown(newStanding);
        } else if (snapshot != null) {
            takeCharge(snapshot);
        } else {
            return;
        }
        session.filtersChanged();
        inbox.post(new Input.Trouble(
                Alert.Kind.SECOND_GATEWAY,
                rival
                        ? "Another gateway is live under the prefix " + settings.prefix()
                                + ", so this one does not command. Stop one, or give each its own --prefix."
                        : null));
        tellLink();
    }

    private void standDown(LeaderElection.Standing newStanding) {
        standing = newStanding;
        rival |= newStanding == LeaderElection.Standing.STANDING_BY;
        orders.inCharge(false);
        handover.inCharge(false);
        outbox.clear();
    }

    /** Inputs keep their order: the other's holds, then newer orders, and only then the link that lets commands go. */
    private void takeCharge(Snapshot snapshot) {
        authorship.record();
        handover.inCharge(true);
        inherit(snapshot);
        rival = false;
        standing = LeaderElection.Standing.IN_CHARGE;
        orders.inCharge(true);
        onOnline.run();
        outbox.addUrgent(Message.retained(onlineTopic, "online"));
        synchronized (devices) {
            devices.connected();
        }
        state.forget();
        if (snapshot.step() >= showFromStep) {
            state.show(snapshot);
        }
    }

    private void inherit(Snapshot snapshot) {
        CompletableFuture<Reply> last = null;
        for (Input.Order order : handover.takeOrders(snapshot)) {
            showFromStep = Long.MAX_VALUE;
            last = inbox.ask(order);
        }
        if (last != null) {
            var unused = last.whenComplete((reply, late) -> showFromStep = reply == null ? 0 : reply.step());
        }
    }

    private void tellLink() {
        hasStarted = true;
        inbox.post(new Input.BrokerLink(isInCharge(), rival));
    }

    private void tellTrouble(@Nullable String trouble) {
        if (!Objects.equals(trouble, brokerTrouble)) {
            brokerTrouble = trouble;
            inbox.post(new Input.Trouble(Alert.Kind.BROKER, trouble));
        }
    }

    private final class Conversation implements BrokerSession.User {
        @Override
        public Set<String> filters() {
            Set<String> filters = new LinkedHashSet<>(inputs.filters());
            if (!isInCharge()) {
                filters.add(resultTopic);
            }
            filters.addAll(List.of(onlineTopic, claimTopic));
            filters.addAll(handover.filters());
            filters.addAll(state.filters());
            synchronized (devices) {
                filters.addAll(devices.filters());
            }
            return filters;
        }

        @Override
        public int maxPayloadBytes(String topic) {
            return Math.max(
                    Math.max(inputs.maxPayloadBytes(topic), handover.maxPayloadBytes(topic)),
                    devices.maxPayloadBytes(topic));
        }

        @Override
        public void connecting() {
            outbox.clear();
        }

        @Override
        public void subscribed(long nowMs) {
            election.ask(nowMs);
        }

        @Override
        public void impaired(@Nullable String how) {
            impaired = how != null;
            tellTrouble(how);
        }

        @Override
        public void unconfirmed(List<Message> messages) {
            outbox.returnResults(messages.stream()
                    .filter(message -> message.topic().equals(resultTopic))
                    .toList());
        }

        @Override
        public void lost(String why) {
            election.reset();
            take(LeaderElection.Standing.ASKING);
            tellTrouble(why + " Pumps run on their leases until it is back.");
            Snapshot snapshot = latest;
            if (!hasStarted && snapshot != null) {
                // No election can be held, and CoAP pumps must not wait for one.
                inherit(snapshot);
                tellLink();
            }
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
            orders.refuseStale(nowMs);
            take(election.advance(nowMs));
            if (isInCharge() && nowMs >= nextTickMs) {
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
            } else if (message.topic().equals(resultTopic)) {
                orders.resultSent(message.payload());
            }
            return message;
        }

        @Override
        public void wake() {
            outbox.nudge();
        }

        @Override
        public List<Message> lastWords() {
            if (!rival) {
                orders.refuseAll("the gateway is stopping");
            }
            List<Message> words = new ArrayList<>(outbox.takeResults());
            if (isInCharge()) {
                words.add(Message.retained(onlineTopic, "offline"));
            }
            return words;
        }
    }
}
