package poolshift.fleet;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import poolshift.model.DeviceKind;
import poolshift.model.Spelling;
import poolshift.table.BadValue;
import poolshift.table.ClockTime;
import poolshift.table.Names;
import poolshift.table.Numeral;

/** The values of a fleet file, as people type them. Each method throws {@link BadValue} for what it cannot read. */
public final class Spellings {
    /** A bare number above this is more likely watts in the wrong column than a pump. */
    static final int MAX_BARE_KW = 200;

    static final String NOT_THE_DRAW =
            "is the shaft's power, and a motor draws more by its losses and its service factor; give what it draws in kW or W, from a meter or as the nameplate's volts times amps";

    private static final int MAX_KW = 1000;
    private static final int MAX_NAME_CHARS = 500;
    private static final Pattern HOURS_AND_MINUTES = Pattern.compile(
            "(\\d{1,2})(?::|\\h?h(?:rs?|ours?)?\\h?)([0-5]?\\d)(?::([0-5]\\d))?\\h?(?:h|m|mins?|minutes?)?");

    private Spellings() {}

    static String id(String text) {
        String fault = Spelling.idFault(text);
        if (fault != null) {
            throw new BadValue(fault.startsWith("may hold only") ? fault + "; free text goes in name" : fault);
        }
        return text;
    }

    /** On one line, since it goes into messages and tables. */
    static String name(String text) {
        if (text.length() > MAX_NAME_CHARS) {
            throw new BadValue("is longer than " + MAX_NAME_CHARS + " characters");
        }
        for (int i = 0; i < text.length(); i++) {
            if (Character.isISOControl(text.charAt(i))) {
                return text.replaceAll("\\p{Cc}+", " ");
            }
        }
        return text;
    }

    static int watts(String text, boolean bareIsWatts) {
        Numeral number = Numeral.parse(text);
        String unit = Names.key(number.unit());
        double watts =
                switch (unit) {
                    case "" -> bareIsWatts ? number.large() : number.small() * 1000;
                    case "w", "watt", "watts" -> number.large();
                    case "kw", "kilowatt", "kilowatts" -> number.small() * 1000;
                    case "hp" -> throw new BadValue(NOT_THE_DRAW);
                    default -> throw new BadValue("is not a power such as 1.1, 1.1 kW or 1100 W");
                };
        if (unit.isEmpty() && !bareIsWatts && watts > MAX_BARE_KW * 1000) {
            throw new BadValue("is very large for a pump in kW; write '" + text + " W' if it is watts, or add 'kW'");
        }
        if (watts < 0.5 || watts > MAX_KW * 1000) {
            throw new BadValue("must be from 1 W to " + MAX_KW + " kW");
        }
        return (int) Math.round(watts);
    }

    static Duration hours(String text) {
        return withinADay(length(text, 3600, "8, 7.5, 8h or 7:30"));
    }

    static Duration minutes(String text) {
        return withinADay(anyMinutes(text));
    }

    public static Duration anyMinutes(String text) {
        return length(text, 60, "30, 30 min or 1h");
    }

    private static Duration withinADay(Duration length) {
        if (length.toSeconds() > ClockTime.DAY_SECONDS) {
            throw new BadValue("is more than the 24 hours of a day");
        }
        return length;
    }

    private static Duration length(String text, int bareSeconds, String examples) {
        Matcher parts = HOURS_AND_MINUTES.matcher(text.toLowerCase(Locale.ROOT));
        double seconds;
        if (parts.matches()) {
            seconds = Integer.parseInt(parts.group(1)) * 3600
                    + Integer.parseInt(parts.group(2)) * 60
                    + (parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)));
            if (bareSeconds == 60 && seconds >= 5 * 3600 && text.matches("\\d+:\\d+")) {
                throw new BadValue("may be hours or minutes; write a number of minutes");
            }
        } else {
            Numeral number = Numeral.parse(text);
            seconds = switch (Names.key(number.unit())) {
                case "" -> bareSeconds == 60 ? number.large() * 60 : number.small() * bareSeconds;
                case "h", "hr", "hrs", "hour", "hours", "std" -> number.small() * 3600;
                case "m", "min", "mins", "minute", "minutes" -> number.large() * 60;
                default -> throw new BadValue("is not a length of time such as " + examples);
            };
        }
        if (seconds < 0) {
            throw new BadValue("is negative");
        }

        return Duration.ofSeconds(Math.round(seconds));
    }

    /** A window's opening in minutes; seconds round inward. */
    static int opening(String text) {
        return (clockSeconds(text) + 59) / 60;
    }

    static int closing(String text) {
        // A spreadsheet shows 24:00 as one day and no hours, or as the day's last second.
        int seconds = text.equals("1 day, 0:00:00") ? ClockTime.DAY_SECONDS : clockSeconds(text);
        return (seconds == ClockTime.DAY_SECONDS - 1 ? ClockTime.DAY_SECONDS : seconds) / 60;
    }

    public static int clockSeconds(String text) {
        if (text.startsWith("0.") && !text.equals("0.00")) {
            throw new BadValue("may be a spreadsheet's fraction of a day; write the time with a colon, such as 07:00");
        }
        return ClockTime.seconds(text);
    }

    static int count(String text) {
        Numeral number = Numeral.parse(text);
        double count = number.small();
        if (!number.unit().isEmpty() || count < 0 || count > 1_000_000 || count != Math.rint(count)) {
            throw new BadValue("is not a whole number from 0, which means no limit");
        }
        return (int) count;
    }

    public static boolean yesOrNo(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "yes", "y", "true", "on", "1", "x", "ja", "wahr", "oui", "vrai" -> true;
            case "no", "n", "false", "off", "0", "nein", "falsch", "non", "faux" -> false;
            default -> throw new BadValue("is neither yes nor no");
        };
    }

    static DeviceKind kind(String text) {
        for (DeviceKind kind : DeviceKind.values()) {
            if (Names.key(kind.label()).equals(Names.key(text))) {
                return kind;
            }
        }
        List<String> labels =
                Arrays.stream(DeviceKind.values()).map(DeviceKind::label).toList();
        throw new BadValue("is not one of " + String.join(", ", labels) + Names.suggestion(text, labels));
    }
}
