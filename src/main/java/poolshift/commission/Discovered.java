package poolshift.commission;

import org.jspecify.annotations.Nullable;

/**
 * What a relay's own device or bridge says of it.
 *
 * @param name empty if it gave none
 * @param noPump what it is instead, where that is known: switched off, it would spoil someone's evening
 */
public record Discovered(String name, @Nullable String noPump) {
    Discovered and(Discovered later) {
        return new Discovered(later.name.isEmpty() ? name : later.name, later.noPump == null ? noPump : later.noPump);
    }
}
