package poolshift.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Just enough of a broker for one client. It hangs up for a topic with "fatal" in it, and refuses "denied" filters. */
final class PickyBroker implements AutoCloseable {
    final List<String> published = new CopyOnWriteArrayList<>();
    final List<String> subscribed = new CopyOnWriteArrayList<>();
    final AtomicInteger connections = new AtomicInteger();

    private final ServerSocket server = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
    private volatile Socket client;

    PickyBroker() throws IOException {
        Thread thread = new Thread(this::serve);
        thread.setDaemon(true);
        thread.start();
    }

    String url() {
        return "tcp://127.0.0.1:" + server.getLocalPort();
    }

    /** Publishes an empty message to the client. */
    void send(byte[] topic) throws IOException {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.write(0x30);
        PacketFields.writeRemainingLength(packet, 2 + topic.length);
        PacketFields.writeString(packet, topic);
        client.getOutputStream().write(packet.toByteArray());
    }

    private void serve() {
        while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
                client = socket;
                connections.incrementAndGet();
                DataInputStream in = new DataInputStream(socket.getInputStream());
                while (true) {
                    int type = in.readUnsignedByte() >> 4;
                    socket.getOutputStream().write(answer(type, body(in)));
                }
            } catch (IOException e) {
                // One side has hung up.
            }
        }
    }

    private static ByteBuffer body(DataInputStream in) throws IOException {
        int length = 0;
        for (int shift = 0, digit = 0x80; digit >= 0x80; shift += 7) {
            digit = in.readUnsignedByte();
            length += (digit % 0x80) << shift;
        }
        return ByteBuffer.wrap(in.readNBytes(length));
    }

    private byte[] answer(int type, ByteBuffer body) throws IOException {
        return switch (type) {
            case 1 -> new byte[] {0x20, 2, 0, 0};
            case 3 -> {
                published.add(topic(body));
                yield new byte[] {0x40, 2, body.get(), body.get()};
            }
            case 8 -> subscribe(body);
            default -> throw new IOException("goodbye");
        };
    }

    private byte[] subscribe(ByteBuffer body) throws IOException {
        ByteArrayOutputStream packet = new ByteArrayOutputStream();
        packet.writeBytes(new byte[] {(byte) 0x90, 0, body.get(), body.get()});
        while (body.hasRemaining()) {
            String filter = topic(body);
            byte qos = body.get();
            subscribed.add(filter);
            packet.write(filter.contains("denied") ? 0x80 : qos);
        }
        byte[] answer = packet.toByteArray();
        answer[1] = (byte) (answer.length - 2);
        return answer;
    }

    private static String topic(ByteBuffer body) throws IOException {
        byte[] utf8 = new byte[body.getShort()];
        body.get(utf8);
        String topic = new String(utf8, UTF_8);
        if (topic.contains("fatal")) {
            throw new IOException("not authorized");
        }
        return topic;
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
