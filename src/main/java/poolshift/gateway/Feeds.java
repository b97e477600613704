package poolshift.gateway;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import poolshift.control.api.Alert;
import poolshift.control.api.Input;
import poolshift.device.Devices;
import poolshift.feed.Feed;
import poolshift.feed.FileFeed;
import poolshift.feed.FileWatcher;
import poolshift.feed.ForecastPoller;
import poolshift.feed.UrlFeed;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.store.Store;
import poolshift.wire.Inbox;

/** The inputs that the gateway fetches for itself: the fleet file, and the forecasts' files and URLs. */
final class Feeds implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Feeds.class);
    private static final long CHORES_EVERY_S = 2;

    private final GatewaySettings.Inputs inputs;
    private final Duration slot;
    private final InputChannel inputChannel;
    private final List<Runnable> stops = new ArrayList<>();
    private final Store store;
    private final LastGoodInputs lastGood;
    /** A change of owner or permissions mends these, and the watcher does not see one. */
    private final Map<Path, Runnable> unreadable = new ConcurrentHashMap<>();

    Feeds(GatewaySettings settings, InputChannel inputChannel, Store store) {
        this.store = store;
        this.lastGood = new LastGoodInputs(settings.data());
        this.inputs = settings.inputs();
        this.slot = settings.control().slot();
        this.inputChannel = inputChannel;
    }

    void start() {
        Devices.leaseWarnings(inputs.fleet()).forEach(LOG::warn);
        Path fleetFile = inputs.fleetFile();
        if (fleetFile != null) {
            stops.add(FileWatcher.watch(fleetFile, () -> reloadFleet(fleetFile))::close);
            // A refused file is read once more. That raises its alert, or finds it mended before the watch began.
            if (inputs.fleetIsStored()) {
                reloadFleet(fleetFile);
            } else {
                keep(inputs.fleet());
            }
        }
        startForecasts();
        ScheduledExecutorService chores = Executors.newSingleThreadScheduledExecutor(Daemons.named("feeds"));
        var unused = chores.scheduleWithFixedDelay(this::doChores, CHORES_EVERY_S, CHORES_EVERY_S, TimeUnit.SECONDS);
        stops.add(chores::shutdown);
    }

    private void startForecasts() {
        Map<String, String> names = inputs.feeds().stream().collect(Collectors.toMap(Feed::source, Feed::name));
        inputChannel.post(new Input.ForecastFeeds(names));
        inputs.forecasts()
                .forEach((source, forecast) -> inputChannel.post(inputChannel.received(
                        source, forecast, names.getOrDefault(source, "the forecast"), List.of())));
        for (Feed feed : inputs.feeds()) {
            if (feed instanceof FileFeed watched) {
                stops.add(FileWatcher.watch(watched.file(), () -> reloadForecast(watched))::close);
                if (!inputs.forecasts().containsKey(feed.source())) {
                    reloadForecast(watched);
                }
            } else if (feed instanceof UrlFeed polled) {
                stops.add(ForecastPoller.start(
                        polled,
                        inputs.reader(),
                        delivery -> take(feed, delivery),
                        why -> refuse(feed, new BadInput(why)))::close);
            }
        }
    }

    private void doChores() {
        writeLastGood();
        unreadable.forEach((file, reload) -> {
            if (Files.isReadable(file) && unreadable.remove(file, reload)) {
                reload.run();
            }
        });
    }

    private void keep(List<Pump> fleet) {
        lastGood.remember(fleet);
        writeLastGood();
    }

    private void writeLastGood() {
        if (!store.isUnread()) {
            lastGood.write();
        }
    }

    /** A missing file is left to the watcher, which waits until it is whole. */
    private void awaitPermission(Path file, Runnable reload) {
        if (!Files.isReadable(file) && !Files.notExists(file)) {
            unreadable.put(file, reload);
        }
    }

    private synchronized void reloadFleet(Path file) {
        try {
            List<Pump> fleet = FleetFile.read(file, slot, LOG::warn);
            LOG.infof("Read %s again: %d pumps", file, fleet.size());
            Devices.leaseWarnings(fleet).forEach(LOG::warn);
            keep(fleet);
            inputChannel.post(new Input.FleetChanged(fleet));
            inputChannel.post(new Input.Trouble(Alert.Kind.FLEET_FILE, null));
        } catch (BadInput e) {
            awaitPermission(file, () -> reloadFleet(file));
            inputChannel.post(new Input.Trouble(
                    Alert.Kind.FLEET_FILE,
                    "The fleet file was refused, and the old fleet stays: " + InputChannel.summary(e)));
        }
    }

    private synchronized void reloadForecast(FileFeed feed) {
        try {
            take(feed, feed.read(inputs.reader()));
        } catch (BadInput e) {
            awaitPermission(feed.file(), () -> reloadForecast(feed));
            refuse(feed, e);
        }
    }

    private void take(Feed feed, Feed.Delivery delivery) {
        inputChannel.post(inputChannel.received(feed.source(), delivery, feed.name()));
    }

    private void refuse(Feed feed, BadInput bad) {
        inputChannel.post(new Input.ForecastRefused(feed.source(), InputChannel.summary(bad), "a feed"));
        inputChannel.refused(Inbox.Transport.FEED, "a forecast", bad.faults().get(0));
    }

    @Override
    public void close() {
        stops.forEach(Runnable::run);
    }
}
