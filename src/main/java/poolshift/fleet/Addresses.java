package poolshift.fleet;

import java.util.Locale;
import java.util.regex.Pattern;
import poolshift.model.Device;
import poolshift.model.DeviceKind;
import poolshift.table.BadValue;
import poolshift.table.Faults;

/** What each kind of device takes as its address and channel. Both end up in MQTT topics. */
final class Addresses {
    private static final int MAX_CHARS = 200;
    private static final int UNDECODABLE = 0xFFFD;
    private static final Pattern WORD = Pattern.compile("[A-Za-z0-9_-]{1,64}");
    private static final Pattern RELAY = Pattern.compile("(\\d{1,3})(?:[.,]0)?");

    private Addresses() {}

    static String address(DeviceKind kind, String text) {
        refuseIf(text.length() > MAX_CHARS, "is longer than " + MAX_CHARS + " characters");
        refuseIf(text.contains("+") || text.contains("#"), "holds an MQTT wildcard, + or #");
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            refuseIf(
                    isBarredFromTopics(text.codePointAt(i)),
                    "holds a garbled character, or one that MQTT does not allow in a topic");
        }
        refuseIf(text.startsWith("$"), "begins with $, which MQTT keeps for the broker");
        String address = text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
        refuseIf(
                address.isEmpty() || address.endsWith("/") || address.contains("//"),
                "has an empty topic level; it is a part of an MQTT topic, not a URL");
        switch (kind) {
            case TASMOTA -> checkTasmota(address);
            case SHELLY_GEN1 -> {
                refuseIf(address.startsWith("shellies/"), "must be the device's id alone, without shellies/");
                refuseIf(address.equals("shellies"), "would address every Shelly");
            }
            case ZIGBEE2MQTT -> {
                refuseIf(address.startsWith("zigbee2mqtt/"), "must be the friendly name alone, without the base topic");
                refuseIf(address.equals("bridge") || address.startsWith("bridge/"), "is the bridge, not a device");
            }
            case MQTT, COAP, SHELLY, ESPHOME, NJSPC -> {}
        }
        return address;
    }

    private static boolean isBarredFromTopics(int c) {
        int type = Character.getType(c);
        return type == Character.CONTROL
                || type == Character.SURROGATE
                || c == UNDECODABLE
                || (c >= 0xFDD0 && c <= 0xFDEF)
                || (c & 0xFFFE) == 0xFFFE;
    }

    private static void checkTasmota(String address) {
        String levels = "/" + address.toLowerCase(Locale.ROOT) + "/";
        refuseIf(
                levels.contains("/tasmotas/") || levels.contains("/sonoffs/"),
                "is the group topic, which would switch every Tasmota device");
        refuseIf(
                address.replace("%prefix%", "").contains("%"),
                "may keep only %prefix% of the template; put the device's own topic in place of the rest");
        refuseIf(address.equals("%prefix%"), "names no device");
        refuseIf(
                levels.startsWith("/cmnd/") || levels.startsWith("/stat/") || levels.startsWith("/tele/"),
                "must be the device's topic alone, or a template with %prefix% in place of cmnd, stat and tele");
    }

    static String channel(DeviceKind kind, String text) {
        return switch (kind) {
            case MQTT, COAP -> throw new BadValue("has no meaning for the device " + kind.label());
            case TASMOTA -> relay(text, 1, 32, "a Tasmota relay");
            case SHELLY, SHELLY_GEN1 -> relay(text, 0, 255, "a Shelly switch");
            case NJSPC -> relay(text, 1, 255, "a circuit");
            case ZIGBEE2MQTT, ESPHOME -> {
                refuseIf(!WORD.matcher(text).matches(), "may hold only letters, digits, '-' and '_'");
                yield text;
            }
        };
    }

    private static String relay(String text, int first, int last, String what) {
        int number = RELAY.matcher(text).matches() ? (int) Double.parseDouble(text.replace(',', '.')) : -1;
        refuseIf(
                number < first || number > last,
                "is not " + what + ", which is a number from " + first + " to " + last);
        return Integer.toString(number);
    }

    static String describe(Device device) {
        return Faults.quote(device.address()) + (device.channel().isEmpty() ? "" : " channel " + device.channel());
    }

    private static void refuseIf(boolean wrong, String reason) {
        if (wrong) {
            throw new BadValue(reason);
        }
    }
}
