package poolshift.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.function.ToIntFunction;

/**
 * Cuts each incoming PUBLISH to one byte more than its topic may carry, which its reader then refuses. Paho would
 * load all 256 MB that MQTT allows, run out of memory, and do so again at each reconnect if the message is retained.
 * It also applies {@link TopicEscapes}.
 */
final class CappedPackets extends InputStream {
    private static final int PUBLISH = 3;

    private final InputStream socket;
    private final ToIntFunction<String> maxPayloadBytes;
    private final byte[] scratch = new byte[8192];
    private byte[] head = new byte[0];
    private int headAt;
    private int toPass;
    private int toSkip;

    CappedPackets(InputStream socket, ToIntFunction<String> maxPayloadBytes) {
        this.socket = new BufferedInputStream(socket, 1 << 16);
        this.maxPayloadBytes = maxPayloadBytes;
    }

    @Override
    public int read() throws IOException {
        return read(scratch, 0, 1) < 0 ? -1 : scratch[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (headAt == head.length && toPass == 0 && !nextPacket()) {
            return -1;
        }
        if (headAt < head.length) {
            int count = Math.min(length, head.length - headAt);
            System.arraycopy(head, headAt, into, offset, count);
            headAt += count;
            return count;
        }
        int count = socket.read(into, offset, Math.min(length, toPass));
        toPass -= Math.max(0, count);
        return count;
    }

    private boolean nextPacket() throws IOException {
        while (toSkip > 0) {
            int count = socket.read(scratch, 0, Math.min(scratch.length, toSkip));
            if (count < 0) {
                return false;
            }
            toSkip -= count;
        }
        int first = socket.read();
        if (first < 0) {
            return false;
        }
        int length = remainingLength();
        ByteArrayOutputStream topic = new ByteArrayOutputStream();
        toPass = length;
        if (first >> 4 == PUBLISH) {
            byte[] utf8 = new byte[nextByte() << 8 | nextByte()];
            for (int i = 0; i < utf8.length; i++) {
                utf8[i] = (byte) nextByte();
            }
            length -= 2 + utf8.length;
            if (length < 0) {
                throw new IOException("the broker sent a malformed packet");
            }
            String name = new String(utf8, UTF_8);
            PacketFields.writeString(topic, escaped(name));
            int packetIdBytes = (first & 0b110) == 0 ? 0 : 2;
            toPass = Math.min(length, packetIdBytes + maxPayloadBytes.applyAsInt(name) + 1);
        }
        toSkip = length - toPass;
        ByteArrayOutputStream rewritten = new ByteArrayOutputStream();
        rewritten.write(first);
        PacketFields.writeRemainingLength(rewritten, topic.size() + toPass);
        topic.writeTo(rewritten);
        head = rewritten.toByteArray();
        headAt = 0;
        return true;
    }

    /** A topic that no longer fits is cut to what surely does, at three bytes a character. It is no pump's. */
    private static byte[] escaped(String topic) {
        String escaped = TopicEscapes.escape(topic);
        byte[] utf8 = escaped.getBytes(UTF_8);
        return utf8.length <= PacketFields.MAX_STRING_BYTES
                ? utf8
                : escaped.substring(0, PacketFields.MAX_STRING_BYTES / 3).getBytes(UTF_8);
    }

    private int remainingLength() throws IOException {
        int length = 0;
        for (int shift = 0; shift < 28; shift += 7) {
            int digit = nextByte();
            length |= (digit & 0x7F) << shift;
            if (digit < 0x80) {
                return length;
            }
        }
        throw new IOException("the broker sent a malformed packet");
    }

    /** Paho reads with a short time-out and then tries again, which must not lose our place in a header. */
    private int nextByte() throws IOException {
        while (true) {
            try {
                int value = socket.read();
                if (value < 0) {
                    throw new EOFException();
                }
                return value;
            } catch (SocketTimeoutException e) {
                // The keep-alive closes a connection that stays silent.
            }
        }
    }

    @Override
    public int available() throws IOException {
        return head.length - headAt + socket.available();
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
