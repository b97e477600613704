package poolshift.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import poolshift.testing.Child;
import poolshift.testing.Programs;

/** Mosquitto on the package's own settings. Only their paths and addresses are replaced. */
final class ShippedBroker implements AutoCloseable {
    private static final String SHIPPED = "usr/share/poolshift/mosquitto/";

    final int passwordPort = Programs.freeTcpPort();
    final int certificatePort = Programs.freeTcpPort();
    final int localPort = Programs.freeTcpPort();

    private final Authority authority;
    private final Child process;

    /** @param bridge more settings, from {@link #bridgeFrom} */
    ShippedBroker(Path home, Authority authority, String acl, List<String> users, String bridge) throws IOException {
        this.authority = authority;
        Path folder = Files.createTempDirectory(home, "broker");
        Path passwords = Files.createFile(folder.resolve("poolshift.passwords"));
        for (String user : users) {
            Child.run(Programs.find("mosquitto_passwd"), "-b", passwords, user, secretOf(user));
        }
        Files.copy(Unpacked.file(SHIPPED + acl), folder.resolve("poolshift.acl"));
        String settings = (Unpacked.read(SHIPPED + "poolshift.conf") + bridge)
                .replace("/etc/mosquitto/certs", authority.folder().toString())
                .replace("/etc/mosquitto", folder.toString())
                .replace("listener 8883\n", "listener " + passwordPort + " 127.0.0.1\n")
                .replace("listener 8884\n", "listener " + certificatePort + " 127.0.0.1\n")
                .replace("listener 8885 ", "listener " + localPort + " ");
        if (settings.lines().anyMatch(line -> line.startsWith("listener") && !line.endsWith(" 127.0.0.1"))) {
            throw new AssertionError("a listener would reach beyond loopback:\n" + settings);
        }
        Files.writeString(folder.resolve("poolshift.conf"), settings);
        // Started by root, it would become a user that cannot read this folder.
        Path main = Files.writeString(
                folder.resolve("main"), "user " + System.getProperty("user.name") + "\ninclude_dir " + folder + "\n");
        process = Child.start(Programs.find("mosquitto"), "-c", main).awaitText(" running");
    }

    /** Every password, key and token of these tests holds the word "sesame". */
    static String secretOf(String name) {
        return name + "-sesame-0123456789";
    }

    /** The settings that bridge a site to this broker. */
    String bridgeFrom(String site) {
        return Unpacked.read(SHIPPED + "bridge-" + site + ".conf")
                .replaceAll("(?m)^address .*", "address localhost:" + certificatePort);
    }

    /** One of Mosquitto's own clients, not yet logged in. MQTT 5 tells a publisher when it is denied. */
    List<Object> client(String program, int port, String topic) {
        return List.of(
                Programs.find(program),
                "-V",
                5,
                "-h",
                "localhost",
                "-p",
                port,
                "--cafile",
                authority.certificate("ca"),
                "-q",
                1,
                "-t",
                topic);
    }

    private List<Object> as(String user, String program, String topic) {
        return List.of(client(program, localPort, topic), "-u", user, "-P", secretOf(user));
    }

    /** Says whether the broker allowed it. */
    boolean publish(String user, String topic, Object... message) {
        try (Child client = Child.start(as(user, "mosquitto_pub", topic), List.of(message))) {
            int status = client.awaitExit();
            if (client.err().contains("failed: Not authorized")) {
                return false;
            }
            if (status != 0 || !client.err().isEmpty()) {
                throw new AssertionError("mosquitto_pub failed: " + client.err());
            }
            return true;
        }
    }

    /** The retained payload of a topic, or else the next one. */
    String read(String user, String topic) {
        return Child.run(as(user, "mosquitto_sub", topic), "-C", 1, "-W", 100).strip();
    }

    /** A subscriber that prints a line of topic and payload for each message. It is subscribed on return. */
    Child watch(String user, String filter) {
        return Child.start("stdbuf", "-oL", as(user, "mosquitto_sub", filter), "-d", "-F", "> %t %p")
                .awaitText("Subscribed");
    }

    static List<String> messages(Child watcher) {
        return watcher.out()
                .lines()
                .filter(line -> line.startsWith("> "))
                .map(line -> line.substring(2))
                .toList();
    }

    String log() {
        return process.err();
    }

    @Override
    public void close() {
        process.close();
    }
}
