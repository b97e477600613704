package poolshift.cli.option;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import poolshift.model.BadInput;
import poolshift.replay.ReservePrices;

/** What reserves cost, in the user's currency. */
public final class ReservePriceOptions {
    private static final double LARGEST = 1e9;

    @Option(names = "--price-up", paramLabel = "PRICE", description = "For each kWh of load above the generation.")
    @Nullable
    Double up;

    @Option(names = "--price-down", paramLabel = "PRICE", description = "For each kWh of generation above the load.")
    @Nullable
    Double down;

    @Option(names = "--price-peak-up", paramLabel = "PRICE", description = "For each kW of the peak up, a day.")
    @Nullable
    Double peakUp;

    @Option(names = "--price-peak-down", paramLabel = "PRICE", description = "For each kW of the peak down, a day.")
    @Nullable
    Double peakDown;

    /** Null if none is given. A price may be negative, as on real markets. */
    @Nullable
    public ReservePrices prices() {
        if (up == null && down == null && peakUp == null && peakDown == null) {
            return null;
        }
        return new ReservePrices(
                checked("--price-up", up),
                checked("--price-down", down),
                checked("--price-peak-up", peakUp),
                checked("--price-peak-down", peakDown));
    }

    private static double checked(String option, @Nullable Double price) {
        if (price != null && (price.isNaN() || Math.abs(price) > LARGEST)) {
            throw new BadInput(option + " must be a number within a billion of 0, not " + price);
        }
        return price == null ? 0 : price;
    }
}
