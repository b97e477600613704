package poolshift.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A real Mosquitto on a free loopback port, with its own command-line clients. */
public final class Mosquitto implements AutoCloseable {
    private final int port = Programs.freeTcpPort();
    private final Path settings;
    private Child process;

    /** Prepares a broker, with more lines for its settings, but does not start it. */
    public Mosquitto(String... moreSettings) {
        Programs.find("mosquitto");
        try {
            settings = Files.createTempFile("mosquitto", ".conf");
            Files.writeString(
                    settings,
                    "listener " + port + " 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n"
                            + String.join("\n", moreSettings) + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Mosquitto start() {
        process = Child.start(Programs.find("mosquitto"), "-c", settings).awaitText(" running");
        return this;
    }

    /** Ends it as a crash would: retained messages are gone at the next start. */
    public void stop() {
        if (process != null) {
            process.close();
        }
    }

    public int port() {
        return port;
    }

    public String url() {
        return "tcp://127.0.0.1:" + port;
    }

    public void publish(String topic, String payload) {
        Child.run(client("mosquitto_pub", topic), "-m", payload);
    }

    public void publishRetained(String topic, String payload) {
        Child.run(client("mosquitto_pub", topic), "-r", "-m", payload);
    }

    public void publishFile(String topic, Path payload) {
        Child.run(client("mosquitto_pub", topic), "-f", payload);
    }

    /** The retained payload of a topic, or else the next one. */
    public String read(String topic) {
        return Child.run(client("mosquitto_sub", topic), "-C", 1, "-W", 100).strip();
    }

    /** A subscriber that prints a line of topic and payload for each message. */
    public Child watch(String filter) {
        return Child.start(client("mosquitto_sub", filter), "-v");
    }

    private List<Object> client(String program, String topic) {
        return List.of(Programs.find(program), "-h", "127.0.0.1", "-p", port, "-q", 1, "-t", topic);
    }

    @Override
    public void close() {
        stop();
        settings.toFile().delete();
    }
}
