package poolshift.gateway;

import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import poolshift.coap.CoapAdapter;
import poolshift.control.api.EventRecord;
import poolshift.control.api.Input;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.model.Group;
import poolshift.mqtt.Authorship;
import poolshift.mqtt.MqttAdapter;
import poolshift.store.Store;
import poolshift.wire.StateSource;

/** Joins the adapters to the control loop, and starts and stops them. */
@Singleton
public class Gateway implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Gateway.class);

    private final GatewaySettings settings;
    private final InputChannel inputChannel;
    private final ControlLoop loop;
    private final StateSource state;
    private final MqttAdapter mqtt;
    private final CoapAdapter coap;
    private final Feeds feeds;
    private final AtomicBoolean closed = new AtomicBoolean();

    Gateway(
            GatewaySettings settings,
            Store store,
            InputChannel inputChannel,
            ControlLoop loop,
            FanOut fanOut,
            LatestState state,
            Metrics metrics) {
        this.settings = settings;
        this.inputChannel = inputChannel;
        this.loop = loop;
        this.state = state;
        SavedState stored = store.load();
        GatewayClock clock = settings.clock();
        mqtt = new MqttAdapter(
                settings.mqtt(),
                settings.control().zone(),
                inputChannel,
                stored.pumps().stream().map(SavedState.OfPump::id).toList(),
                formerGroups(stored),
                new Authorship(
                        settings.data(),
                        stored.fleet() == null
                                ? SavedState.NEVER
                                : stored.fleet().aliveMs()),
                clock::online);
        coap = new CoapAdapter(settings.coap(), settings.coapKeys(), inputChannel, mqtt::hasRival, () -> clock.instant()
                .atZone(settings.control().zone())
                .toOffsetDateTime());
        feeds = new Feeds(settings, inputChannel, store);
        fanOut.everyStep("mqtt", mqtt::send);
        fanOut.everyStep("coap", this::sendOverCoap);
        fanOut.everyStep("askers", step -> step.replies().forEach(inputChannel::replied));
        fanOut.newestSnapshot("mqtt", mqtt::show);
        fanOut.newestSnapshot("coap", coap::show);
        fanOut.newestSnapshot("http", state::show);
        fanOut.newestSnapshot("metrics", metrics::show);
        fanOut.newestSnapshot("log", new AlertLog()::show);
    }

    /** A group's day is stored only after a while, and the copy of the fleet only knows the last run. */
    private List<Group> formerGroups(SavedState stored) {
        return Stream.concat(
                        stored.groupDays().stream().map(SavedState.OfGroupDay::group),
                        new LastGoodInputs(settings.data())
                                .groups(settings.control().slot()).stream())
                .filter(group -> !group.isFleet())
                .distinct()
                .toList();
    }

    void start() {
        GatewaySettings.Inputs inputs = settings.inputs();
        mqtt.serve(inputs.fleet());
        coap.serve(inputs.fleet());
        inputChannel.post(new Input.BrokerLink(false, true));
        feeds.start();
        loop.start();
        coap.start();
        mqtt.start();
        LOG.infof(
                "Poolshift has %d pumps. Page: %s  MQTT: %s  CoAP: %s",
                inputs.fleet().size(),
                settings.httpUrl(),
                settings.mqtt().login().serverUri(),
                settings.coapUrl());
    }

    private void sendOverCoap(Step step) {
        if (step.served() != null) {
            coap.serve(step.served());
        }
        coap.send(step.commands());
    }

    /** Whether the broker is connected and sound, and no other gateway is in charge there. */
    public boolean isReady() {
        return mqtt.isSound() && state.latest() != null;
    }

    /** Whether the first plan is in force. */
    public boolean hasPlan() {
        Snapshot snapshot = state.latest();
        return snapshot != null && snapshot.plan().number() > 0;
    }

    /** Takes measured generation from within this process. */
    public void measure(double generationKw) {
        inputChannel.post(new Input.Generation(generationKw));
    }

    /** Takes an order from within this process. */
    public void order(Input.Order order) {
        inputChannel.post(order);
    }

    /** The events that are not yet settled. */
    public List<EventRecord> events() {
        Snapshot snapshot = state.latest();
        return snapshot == null ? List.of() : snapshot.events();
    }

    /** Whether the control loop is making steps. */
    public boolean isAlive() {
        return loop.isAlive();
    }

    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        feeds.close();
        loop.stop();
        mqtt.close();
        coap.close();
    }
}
