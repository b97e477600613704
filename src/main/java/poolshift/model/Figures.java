package poolshift.model;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** Numbers as a sentence shows them. */
public final class Figures {
    private Figures() {}

    /** At most two decimals and no trailing zeros, in any locale. */
    public static String plain(double value) {
        return plain(value, 2);
    }

    public static String plain(double value, int decimals) {
        return BigDecimal.valueOf(value)
                .setScale(decimals, RoundingMode.HALF_UP)
                .stripTrailingZeros()
                .toPlainString();
    }

    /** Such as {@code 1 pump} and {@code 2 pumps}. */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }
}
