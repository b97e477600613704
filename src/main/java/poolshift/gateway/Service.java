package poolshift.gateway;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.http.HttpSettings;
import poolshift.model.BadInput;
import poolshift.model.Failure;
import poolshift.mqtt.EmbeddedBroker;
import poolshift.store.Store;

/** Boots Quarkus around a gateway, and hands the container what the command line has prepared. */
@Singleton
public final class Service implements QuarkusApplication {

    private record Launch(
            GatewaySettings settings, Store store, CompletableFuture<Void> broker, Consumer<Gateway> job) {}

    /** Quarkus builds its beans itself, so this is the one way in. A process has one gateway. */
    private static final AtomicReference<@Nullable Launch> LAUNCH = new AtomicReference<>();

    private static final AtomicReference<@Nullable Throwable> FAILURE = new AtomicReference<>();
    private static final CompletableFuture<Boolean> STOP = new CompletableFuture<>();

    private final Gateway gateway;
    private final ControlLoop loop;

    Service(Gateway gateway, ControlLoop loop) {
        this.gateway = gateway;
        this.loop = loop;
    }

    /** Runs a gateway for as long as the job takes. The job should end once {@link #stopRequested()} completes. */
    public static void run(GatewaySettings settings, Consumer<Gateway> job) {
        Signals.onStop(() -> STOP.complete(true), "TERM", "INT");
        InetSocketAddress embedded = settings.embeddedBroker();
        try (Store store = Store.open(settings.data(), settings.inputs().fleet());
                Scratch scratch = Scratch.create(settings.data())) {
            CompletableFuture<Void> broker = embedded == null
                    ? CompletableFuture.completedFuture(null)
                    : EmbeddedBroker.start(embedded, scratch.path());
            // Vert.x does not start without a folder of its own, by default in the temporary directory.
            System.getProperties()
                    .putIfAbsent(
                            "vertx.cacheDirBase",
                            scratch.path().resolve("vertx").toString());
            LAUNCH.set(new Launch(settings, store, broker, job));
            configureHttp(settings.http());
            Quarkus.run(Service.class, Service::exiting);
        }
        Throwable failure = FAILURE.get();
        if (failure instanceof RuntimeException known && (known instanceof Failure || known instanceof BadInput)) {
            throw known;
        }
        if (failure != null) {
            throw new IllegalStateException("the gateway failed", failure);
        }
    }

    /** Completes on SIGTERM or Ctrl-C, or when the gateway cannot go on. */
    public static CompletableFuture<Boolean> stopRequested() {
        return STOP;
    }

    static void fail(Throwable failure) {
        FAILURE.compareAndSet(null, failure);
        STOP.complete(true);
    }

    /** Quarkus calls this in place of ending the process. */
    private static void exiting(int status, @Nullable Throwable failure) {
        if (failure != null) {
            fail(failure);
        }
    }

    private static void configureHttp(HttpSettings http) {
        String port = String.valueOf(http.address().getPort());
        System.setProperty("quarkus.http.host", http.address().getAddress().getHostAddress());
        if (http.certificate() == null) {
            System.setProperty("quarkus.http.port", port);
            return;
        }
        System.setProperty("quarkus.http.ssl-port", port);
        System.setProperty("quarkus.http.insecure-requests", "disabled");
        System.setProperty(
                "quarkus.tls.key-store.pem.0.cert", http.certificate().toString());
        System.setProperty(
                "quarkus.tls.key-store.pem.0.key",
                Objects.requireNonNullElse(http.key(), http.certificate()).toString());
    }

    private static Launch launch() {
        return Objects.requireNonNull(LAUNCH.get());
    }

    @Produces
    @Singleton
    static GatewaySettings settings() {
        return launch().settings();
    }

    @Produces
    @Singleton
    static ControlSettings control() {
        return settings().control();
    }

    @Produces
    @Singleton
    static HttpSettings http() {
        return settings().http();
    }

    @Produces
    @Singleton
    static Store store() {
        return launch().store();
    }

    @Override
    public int run(String... ignored) {
        try (gateway) {
            launch().broker().join();
            gateway.start();
            try (Watchdog unused = new Watchdog(System.getenv(), loop::completedSteps)) {
                launch().job().accept(gateway);
            }
        } catch (RuntimeException e) {
            fail(e);
        }
        return 0;
    }
}
