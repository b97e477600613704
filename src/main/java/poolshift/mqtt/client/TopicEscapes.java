package poolshift.mqtt.client;

import java.util.HexFormat;

/**
 * Paho 1.2.5 drops the connection for a topic with a control character, an emoji or anything from U+FDD0 up. So it only
 * ever sees topics in which these are spelt out, and the byte streams on either side of it put them back.
 */
final class TopicEscapes {
    /** Of Unicode's private use area. Four hex digits follow it. */
    private static final char MARK = 0xE000;

    private static final int DIGITS = 4;
    private static final int FIRST_NONCHARACTER = 0xFDD0;
    private static final int LAST_NONCHARACTER = 0xFDEF;

    private TopicEscapes() {}

    static String escape(String topic) {
        StringBuilder escaped = new StringBuilder(topic.length());
        for (int i = 0; i < topic.length(); i++) {
            char c = topic.charAt(i);
            if (c == MARK || c >= FIRST_NONCHARACTER || Character.isSurrogate(c) || Character.isISOControl(c)) {
                escaped.append(MARK).append(HexFormat.of().toHexDigits(c));
            } else {
                escaped.append(c);
            }
        }
        return escaped.toString();
    }

    static String unescape(String escaped) {
        if (escaped.indexOf(MARK) < 0) {
            return escaped;
        }
        StringBuilder topic = new StringBuilder(escaped.length());
        int at = 0;
        while (at < escaped.length()) {
            char c = escaped.charAt(at++);
            // The last escape of an overlong topic may have been cut.
            if (c == MARK && at + DIGITS <= escaped.length()) {
                c = (char) HexFormat.fromHexDigits(escaped, at, at + DIGITS);
                at += DIGITS;
            }
            topic.append(c);
        }
        return topic.toString();
    }

    /** MQTT lets a broker hang up on a client that sends any other topic, and Mosquitto does. */
    static boolean isAllowed(String topic) {
        return topic.codePoints()
                .noneMatch(c -> Character.isISOControl(c)
                        || Character.getType(c) == Character.SURROGATE
                        || (c >= FIRST_NONCHARACTER && c <= LAST_NONCHARACTER)
                        || (c & 0xFFFE) == 0xFFFE);
    }
}
