package poolshift.gateway;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import poolshift.testing.Child;
import poolshift.testing.Programs;

/** A Unix datagram socket in the place of systemd's. Perl binds it, since Java cannot. */
public final class NotifySocket implements AutoCloseable {
    private static final String LISTENER =
            """
            $| = 1;
            $socket = IO::Socket::UNIX->new(Type => SOCK_DGRAM, Local => shift) or die $!;
            print STDERR "bound\\n";
            print "$_\\n" while sysread($socket, $_, 200);
            """;

    private final Path path;
    private final Child listener;

    public NotifySocket(Path folder) {
        Programs.find("systemd-notify");
        path = folder.resolve("notify");
        listener = Child.start(Programs.find("perl"), "-MIO::Socket::UNIX", "-e", LISTENER, path)
                .awaitText("bound");
    }

    /** What systemd gives a service whose watchdog has this time-out. */
    public Map<String, String> environment(long timeoutMs) {
        return Map.of("NOTIFY_SOCKET", path.toString(), "WATCHDOG_USEC", String.valueOf(1000 * timeoutMs));
    }

    public List<String> heard() {
        return listener.out().lines().filter(line -> !line.equals("BARRIER=1")).toList();
    }

    @Override
    public void close() {
        listener.close();
    }
}
