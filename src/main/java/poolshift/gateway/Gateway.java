package poolshift.gateway;

import io.smallrye.reactive.messaging.annotations.Blocking;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import poolshift.coap.CoapAdapter;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.SavedState;
import poolshift.control.api.Snapshot;
import poolshift.control.api.Step;
import poolshift.device.Devices;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.mqtt.MqttAdapter;
import poolshift.store.Store;

/** Joins the adapters to the control loop: it starts and stops them, and is the far end of the outgoing channels. */
@Singleton
public class Gateway implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Gateway.class);

    private final GatewaySettings settings;
    private final InputChannel inputChannel;
    private final ControlLoop loop;
    private final Metrics metrics;
    private final MqttAdapter mqtt;
    private final CoapAdapter coap;
    private final Feeds feeds;
    private final AlertLog alertLog = new AlertLog();
    private final AtomicBoolean closed = new AtomicBoolean();
    private @Nullable SavedState stored;
    private volatile @Nullable Snapshot latest;

    Gateway(GatewaySettings settings, Store store, InputChannel inputChannel, ControlLoop loop, Metrics metrics) {
        this.settings = settings;
        this.inputChannel = inputChannel;
        this.loop = loop;
        this.metrics = metrics;
        stored = store.load();
        GatewayClock clock = settings.clock();
        mqtt = new MqttAdapter(
                settings.mqtt(),
                inputChannel,
                stored.pumps().stream().map(SavedState.OfPump::id).toList(),
                clock::online);
        coap = new CoapAdapter(settings.coap(), settings.coapKeys(), inputChannel, () -> clock.instant()
                .atZone(settings.control().zone())
                .toOffsetDateTime());
        feeds = new Feeds(settings, inputChannel, fleet -> {
            serve(fleet);
            inputChannel.post(new Input.FleetChanged(fleet));
        });
    }

    void start() {
        GatewaySettings.Inputs inputs = settings.inputs();
        serve(inputs.fleet());
        inputChannel.post(new Input.BrokerLink(false));
        if (!inputs.forecast().isEmpty()) {
            String source = inputs.forecastFile() == null
                    ? "the forecast"
                    : inputs.forecastFile().toString();
            inputChannel.post(new Input.ForecastReceived(inputs.forecast(), source));
        }
        feeds.start();
        loop.start(stored == null ? SavedState.BLANK : stored);
        stored = null;
        coap.start();
        mqtt.start();
        LOG.infof(
                "Poolshift has %d pumps. Page: %s  MQTT: %s  CoAP: %s",
                inputs.fleet().size(),
                settings.http().url(),
                settings.mqtt().login().serverUri(),
                settings.coapUrl());
    }

    private void serve(List<Pump> fleet) {
        Devices.leaseWarnings(fleet).forEach(LOG::warn);
        mqtt.serve(fleet);
        coap.serve(fleet);
    }

    /** The newest state; null until the first step. */
    public @Nullable Snapshot snapshot() {
        return latest;
    }

    /** Whether the broker is connected, and no other gateway is in charge there. */
    public boolean isReady() {
        return mqtt.isReady() && latest != null;
    }

    /** Whether the first plan is in force. */
    public boolean hasPlan() {
        Snapshot snapshot = latest;
        return snapshot != null && snapshot.plan().solveMs() > 0;
    }

    /** Takes measured generation from within this process. */
    public void measure(double generationKw) {
        inputChannel.post(new Input.Generation(generationKw));
    }

    /** Whether the control loop is making steps. */
    public boolean isAlive() {
        return loop.isAlive();
    }

    @Incoming("commands")
    void send(Step step) {
        survive("Commands could not be sent", () -> {
            Map<Boolean, List<Command>> byCoap = step.commands().stream()
                    .collect(Collectors.partitioningBy(
                            command -> command.pump().device().kind() == DeviceKind.COAP));
            mqtt.send(byCoap.getOrDefault(false, List.of()));
            if (!mqtt.hasRival()) {
                coap.send(byCoap.getOrDefault(true, List.of()));
            }
            step.replies().forEach(mqtt::answer);
            step.replies().forEach(inputChannel::replied);
        });
    }

    /** On a worker thread, so that dashboards never hold up the loop. */
    @Incoming("snapshots")
    @Blocking
    void show(Snapshot snapshot) {
        survive("The state could not be shown", () -> {
            latest = snapshot;
            metrics.show(snapshot);
            alertLog.show(snapshot.alerts());
            mqtt.show(snapshot);
            coap.show(snapshot);
        });
    }

    /** An exception would end its channel for good. */
    private static void survive(String failure, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException e) {
            LOG.error(failure, e);
        }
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
