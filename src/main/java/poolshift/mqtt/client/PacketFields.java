package poolshift.mqtt.client;

import java.io.ByteArrayOutputStream;

/** Writes the two kinds of length that MQTT has. */
final class PacketFields {
    static final int MAX_STRING_BYTES = 0xFFFF;

    private PacketFields() {}

    static void writeRemainingLength(ByteArrayOutputStream packet, int lengthBytes) {
        int rest = lengthBytes;
        do {
            packet.write(rest > 0x7F ? (rest & 0x7F) | 0x80 : rest);
            rest >>= 7;
        } while (rest > 0);
    }

    static void writeString(ByteArrayOutputStream packet, byte[] utf8) {
        packet.write(utf8.length >> 8);
        packet.write(utf8.length);
        packet.writeBytes(utf8);
    }
}
