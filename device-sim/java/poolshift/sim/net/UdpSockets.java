package poolshift.sim.net;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A UDP socket for each pump, all read by one thread. The gateway then sees as many peers as there are pumps;
 * Californium's own connectors would spend threads on each.
 */
final class UdpSockets implements AutoCloseable {
    private static final int MAX_DATAGRAM_BYTES = 4096;

    private final InetSocketAddress gateway;
    private final Selector selector = Selector.open();
    private final List<Socket> sockets = new ArrayList<>();

    UdpSockets(InetSocketAddress gateway) throws IOException {
        this.gateway = gateway;
    }

    /** @param refused told when the gateway's machine says that nothing listens on the port */
    Socket open(Runnable refused) throws IOException {
        Socket socket = new Socket(DatagramChannel.open(), refused);
        sockets.add(socket);
        socket.channel.connect(gateway).configureBlocking(false).register(selector, SelectionKey.OP_READ, socket);
        return socket;
    }

    void start() {
        Thread reader = new Thread(this::read, "sim-udp");
        reader.setDaemon(true);
        reader.start();
    }

    private void read() {
        ByteBuffer buffer = ByteBuffer.allocate(MAX_DATAGRAM_BYTES);
        try {
            while (selector.isOpen()) {
                selector.select(key -> ((Socket) key.attachment()).read(buffer));
            }
        } catch (IOException | ClosedSelectorException e) {
            // The simulator is closing.
        }
    }

    @Override
    public void close() throws IOException {
        selector.close();
        for (Socket socket : sockets) {
            socket.channel.close();
        }
    }

    final class Socket {
        private final DatagramChannel channel;
        private final Runnable refused;
        private volatile Consumer<DatagramPacket> receiver = packet -> {};
        private volatile boolean cutOff;

        private Socket(DatagramChannel channel, Runnable refused) {
            this.channel = channel;
            this.refused = refused;
        }

        DatagramSocket asDatagramSocket() {
            return channel.socket();
        }

        void receiveWith(Consumer<DatagramPacket> packets) {
            receiver = packets;
        }

        /** While it is cut off nothing passes, not even an acknowledgement. */
        void setCutOff(boolean cut) {
            cutOff = cut;
        }

        void send(ByteBuffer datagram) {
            try {
                if (!cutOff) {
                    channel.write(datagram);
                }
            } catch (IOException e) {
                refused.run();
            }
        }

        private void read(ByteBuffer buffer) {
            try {
                int length = channel.read(buffer.clear());
                if (length > 0 && !cutOff) {
                    byte[] bytes = new byte[length];
                    buffer.flip().get(bytes);
                    receiver.accept(new DatagramPacket(bytes, length, gateway));
                }
            } catch (IOException e) {
                refused.run();
            }
        }
    }
}
