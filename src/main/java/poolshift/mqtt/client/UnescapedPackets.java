package poolshift.mqtt.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Undoes {@link TopicEscapes} in each outgoing packet. Paho flushes after whole packets only. */
final class UnescapedPackets extends OutputStream {
    private static final int CONNECT = 1;
    private static final int PUBLISH = 3;
    private static final int SUBSCRIBE = 8;
    private static final int UNSUBSCRIBE = 10;
    private static final int WILL_FLAG = 0b100;

    private final OutputStream socket;
    private ByteArrayOutputStream unflushed = new ByteArrayOutputStream();

    UnescapedPackets(OutputStream socket) {
        this.socket = socket;
    }

    @Override
    public void write(int value) {
        unflushed.write(value);
    }

    @Override
    public void write(byte[] from, int offset, int length) {
        unflushed.write(from, offset, length);
    }

    @Override
    public void flush() throws IOException {
        ByteBuffer packets = ByteBuffer.wrap(unflushed.toByteArray());
        unflushed = new ByteArrayOutputStream();
        ByteArrayOutputStream rewritten = new ByteArrayOutputStream(packets.remaining());
        while (packets.hasRemaining()) {
            int first = packets.get() & 0xFF;
            byte[] body = unescaped(first >> 4, ByteBuffer.wrap(take(packets, remainingLength(packets))));
            rewritten.write(first);
            PacketFields.writeRemainingLength(rewritten, body.length);
            rewritten.writeBytes(body);
        }
        rewritten.writeTo(socket);
        socket.flush();
    }

    private static byte[] unescaped(int type, ByteBuffer in) {
        ByteArrayOutputStream out = new ByteArrayOutputStream(in.remaining());
        if (type == PUBLISH) {
            copyTopic(in, out);
        } else if (type == SUBSCRIBE || type == UNSUBSCRIBE) {
            out.writeBytes(take(in, 2));
            while (in.hasRemaining()) {
                copyTopic(in, out);
                out.writeBytes(take(in, type == SUBSCRIBE ? 1 : 0));
            }
        } else if (type == CONNECT) {
            // The protocol's name; its level, the flags and the keep-alive; the client's id; the will's topic.
            PacketFields.writeString(out, string(in));
            byte[] settings = take(in, 4);
            out.writeBytes(settings);
            PacketFields.writeString(out, string(in));
            if ((settings[1] & WILL_FLAG) != 0) {
                copyTopic(in, out);
            }
        }
        out.writeBytes(take(in, in.remaining()));
        return out.toByteArray();
    }

    private static void copyTopic(ByteBuffer in, ByteArrayOutputStream out) {
        PacketFields.writeString(
                out, TopicEscapes.unescape(new String(string(in), UTF_8)).getBytes(UTF_8));
    }

    private static byte[] string(ByteBuffer in) {
        return take(in, in.getShort() & 0xFFFF);
    }

    private static byte[] take(ByteBuffer in, int count) {
        byte[] bytes = new byte[count];
        in.get(bytes);
        return bytes;
    }

    private static int remainingLength(ByteBuffer in) {
        int length = 0;
        for (int shift = 0; ; shift += 7) {
            byte digit = in.get();
            length |= (digit & 0x7F) << shift;
            if (digit >= 0) {
                return length;
            }
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
