package poolshift.testing;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** The outside programs that tests run, and ports for them. */
public final class Programs {
    private Programs() {}

    /** A program's path. Skips the test where it is absent, in words that CI looks for. */
    public static String find(String name) {
        return Arrays.stream((System.getenv("PATH") + File.pathSeparator + "/usr/sbin").split(File.pathSeparator, -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst()
                .map(Path::toString)
                .orElseGet(() -> abort("missing program: " + name));
    }

    /** A shared library's path, by its name under the folder of this machine's architecture. Skips the test likewise. */
    public static String library(String name) {
        return Stream.of(new File("/usr/lib").listFiles())
                .map(folder -> new File(folder, name))
                .filter(File::isFile)
                .findFirst()
                .map(File::toString)
                .orElseGet(() -> abort("missing program: " + name));
    }

    public static int freeTcpPort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static int freeUdpPort() {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
