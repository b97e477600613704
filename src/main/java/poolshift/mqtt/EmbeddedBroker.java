package poolshift.mqtt;

import com.hivemq.configuration.service.InternalConfigurations;
import com.hivemq.embedded.EmbeddedHiveMQ;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import poolshift.model.Failure;

/**
 * HiveMQ, in memory and without credentials. It is never stopped, only ended with its process: it holds nothing
 * worth the seconds that closing it takes.
 */
public final class EmbeddedBroker {
    private static final String SETTINGS =
            """
            <hivemq>
              <listeners><tcp-listener><port>%d</port><bind-address>%s</bind-address></tcp-listener></listeners>
              <mqtt>
                <queued-messages><max-queue-size>100000</max-queue-size></queued-messages>
                <packets><max-packet-size>8388608</max-packet-size></packets>
              </mqtt>
              <persistence><mode>in-memory</mode></persistence>
              <anonymous-usage-statistics><enabled>false</enabled></anonymous-usage-statistics>
            </hivemq>
            """;

    private EmbeddedBroker() {}

    /**
     * Starts it in the background.
     *
     * @param scratch an empty folder, which HiveMQ wants although it stores nothing
     */
    public static CompletableFuture<Void> start(InetSocketAddress address, Path scratch) {
        try {
            Files.writeString(
                    scratch.resolve("config.xml"),
                    SETTINGS.formatted(address.getPort(), address.getAddress().getHostAddress()));
            Files.createDirectories(scratch.resolve("extensions"));
        } catch (IOException e) {
            throw new Failure("The embedded broker cannot write to " + scratch + ": name a broker with --broker.", e);
        }
        System.setProperty("hivemq.home", scratch.toString());
        InternalConfigurations.MAX_INFLIGHT_WINDOW_SIZE_MESSAGES = 1000;
        // Without this, a broker that has no authenticator lets nobody in.
        InternalConfigurations.AUTH_DENY_UNAUTHENTICATED_CONNECTIONS.set(false);
        return EmbeddedHiveMQ.builder()
                .withConfigurationFolder(scratch)
                .withDataFolder(scratch)
                .withExtensionsFolder(scratch.resolve("extensions"))
                .withoutLoggingBootstrap()
                .build()
                .start();
    }
}
