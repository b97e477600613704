package poolshift.table;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as someone wrote it, with the unit after it. Only one like {@code 1.234} or {@code 1,234} has two
 * readings; whoever knows more about the file chooses between them.
 *
 * @param withPoint its value if the point is the decimal mark, or NaN if it cannot be
 * @param withComma the same for the comma
 */
public record Numeral(double withPoint, double withComma, String unit) {
    private static final int MAX_CHARS = 64;
    private static final Pattern SHAPE = Pattern.compile(
            "([-+\u2212]?)\\h?([.,]?\\d(?:[\\d.,]|[\\h'\u2019](?=\\d{3}))*)([eE][-+]?\\d{1,3})?\\h*(\\p{L}.*)?");
    private static final Pattern WITH_POINT = grammar(",", "\\.");
    private static final Pattern WITH_COMMA = grammar("\\.", ",");

    private static Pattern grammar(String group, String mark) {
        return Pattern.compile("(\\d*|[1-9]\\d{0,2}([" + group + "\\h'\u2019]\\d{3})+)(" + mark + "\\d*)?");
    }

    public static Numeral parse(String text) {
        if (text.length() > MAX_CHARS) {
            throw new BadValue("is not a number");
        }
        return isPlain(text) ? plain(text) : spelt(text);
    }

    /** Digits with at most one point: nearly every number, and worth reading without a pattern. */
    private static boolean isPlain(String text) {
        int point = text.indexOf('.');
        for (int i = 0; i < text.length(); i++) {
            if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
                return false;
            }
        }
        return text.length() > (point < 0 ? 0 : 1);
    }

    private static Numeral plain(String text) {
        double value = Double.parseDouble(text);
        int point = text.indexOf('.');
        if (point < 0) {
            return new Numeral(value, value, "");
        }
        boolean mayGroup = point >= 1 && point <= 3 && text.length() == point + 4 && text.charAt(0) != '0';
        return new Numeral(value, mayGroup ? Math.rint(value * 1000) : Double.NaN, "");
    }

    private static Numeral spelt(String text) {
        Matcher shape = SHAPE.matcher(text);
        if (!shape.matches()) {
            throw new BadValue("is not a number");
        }
        String digits = shape.group(2);
        String exponent = shape.group(3) == null ? "" : shape.group(3);
        double sign = shape.group(1).isEmpty() || shape.group(1).equals("+") ? 1 : -1;
        double withPoint = sign * read(digits, exponent, WITH_POINT, '.');
        double withComma = sign * read(digits, exponent, WITH_COMMA, ',');
        if (!Double.isFinite(withPoint) && !Double.isFinite(withComma)) {
            throw new BadValue("is not a number");
        }
        return new Numeral(withPoint, withComma, shape.group(4) == null ? "" : shape.group(4));
    }

    private static double read(String digits, String exponent, Pattern grammar, char mark) {
        Matcher matcher = grammar.matcher(digits);
        if (!matcher.matches() || (matcher.group(2) != null && !exponent.isEmpty())) {
            return Double.NaN;
        }
        StringBuilder bare = new StringBuilder();
        for (int i = 0; i < digits.length(); i++) {
            char c = digits.charAt(i);
            if (c == mark || Character.isDigit(c)) {
                bare.append(c == mark ? '.' : c);
            }
        }
        return Double.parseDouble(bare + exponent);
    }

    public boolean isAmbiguous() {
        return !Double.isNaN(withPoint) && !Double.isNaN(withComma) && withPoint != withComma;
    }

    /** The mark that this number proves its writer to use, if it does. */
    public Optional<DecimalMark> provenMark() {
        if (Double.isNaN(withPoint)) {
            return Optional.of(DecimalMark.COMMA);
        }
        return Double.isNaN(withComma) ? Optional.of(DecimalMark.POINT) : Optional.empty();
    }

    /** Its only reading, or the one that this mark gives. */
    public double value(DecimalMark ifAmbiguous) {
        return provenMark().orElse(ifAmbiguous) == DecimalMark.POINT ? withPoint : withComma;
    }

    /** For a quantity that is never in the thousands: {@code 1,100} is 1.1. */
    public double small() {
        return value(Math.abs(withPoint) < Math.abs(withComma) ? DecimalMark.POINT : DecimalMark.COMMA);
    }

    /** For a quantity that is never given to three decimals: {@code 1.100} is 1100. */
    public double large() {
        return value(Math.abs(withPoint) > Math.abs(withComma) ? DecimalMark.POINT : DecimalMark.COMMA);
    }
}
