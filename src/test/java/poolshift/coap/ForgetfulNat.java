package poolshift.coap;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Duration;

/** A NAT on loopback for one client, of the strict kind: only what the client sends renews its mapping. */
final class ForgetfulNat implements AutoCloseable {
    private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());
    private final InetSocketAddress server;
    private final long memoryNs;
    private volatile long renewedNs = System.nanoTime();

    ForgetfulNat(InetSocketAddress server, Duration memory) throws IOException {
        this.server = server;
        memoryNs = memory.toNanos();
        Thread thread = new Thread(this::forward);
        thread.setDaemon(true);
        thread.start();
    }

    int port() {
        return socket.getLocalPort();
    }

    /** Whether it would by now have forgotten a client that had been silent since then. */
    boolean hasOutlived(long thenNs) {
        return System.nanoTime() - thenNs > memoryNs + memoryNs / 4;
    }

    private void forward() {
        SocketAddress client = null;
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
                socket.receive(packet);
                if (!packet.getSocketAddress().equals(server)) {
                    client = packet.getSocketAddress();
                    renewedNs = System.nanoTime();
                    packet.setSocketAddress(server);
                    socket.send(packet);
                } else if (client != null && System.nanoTime() - renewedNs < memoryNs) {
                    packet.setSocketAddress(client);
                    socket.send(packet);
                }
            }
        } catch (IOException e) {
            // Closed.
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
