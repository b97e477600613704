package poolshift.gateway;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.device.Devices;
import poolshift.feed.FileWatcher;
import poolshift.feed.ForecastPoller;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.wire.Inbox;

/** The inputs that the gateway fetches for itself: the fleet file, and a forecast's file or URL. */
final class Feeds implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Feeds.class);

    private final GatewaySettings.Inputs inputs;
    private final Duration slot;
    private final InputChannel inputChannel;
    private final List<Runnable> stops = new ArrayList<>();

    Feeds(GatewaySettings settings, InputChannel inputChannel) {
        this.inputs = settings.inputs();
        this.slot = settings.control().slot();
        this.inputChannel = inputChannel;
    }

    void start() {
        Devices.leaseWarnings(inputs.fleet()).forEach(LOG::warn);
        Path fleetFile = inputs.fleetFile();
        if (fleetFile != null) {
            stops.add(FileWatcher.watch(fleetFile, () -> reloadFleet(fleetFile))::close);
        }
        Path forecastFile = inputs.forecastFile();
        if (forecastFile != null) {
            stops.add(FileWatcher.watch(forecastFile, () -> reloadForecast(forecastFile))::close);
        }
        if (inputs.forecastUrl() != null) {
            String source = ForecastPoller.describe(inputs.forecastUrl());
            Consumer<byte[]> onBody = body ->
                    inputChannel.post(InputChannel.received(inputs.reader().read(body, source), source));
            stops.add(ForecastPoller.start(
                    inputs.forecastUrl(), inputs.poll(), onBody, why -> refuse(new BadInput(why)))::close);
        }
    }

    private void reloadFleet(Path file) {
        try {
            List<Pump> fleet = FleetFile.read(file, slot, LOG::warn);
            LOG.infof("Read %s again: %d pumps", file, fleet.size());
            Devices.leaseWarnings(fleet).forEach(LOG::warn);
            inputChannel.post(new Input.FleetChanged(fleet));
            inputChannel.post(new Input.Trouble(Alert.Kind.FLEET_FILE, null));
        } catch (BadInput e) {
            inputChannel.post(new Input.Trouble(
                    Alert.Kind.FLEET_FILE,
                    "The fleet file was refused, and the old fleet stays: " + InputChannel.summary(e)));
        }
    }

    private void reloadForecast(Path file) {
        try {
            inputChannel.post(InputChannel.received(inputs.reader().read(file), file.toString()));
        } catch (BadInput e) {
            refuse(e);
        }
    }

    private void refuse(BadInput bad) {
        inputChannel.post(new Input.ForecastRefused(InputChannel.summary(bad), "a feed"));
        inputChannel.refused(Inbox.Transport.FEED, "a forecast", bad.faults().get(0));
    }

    @Override
    public void close() {
        stops.forEach(Runnable::run);
    }
}
