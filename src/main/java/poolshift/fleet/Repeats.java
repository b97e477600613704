package poolshift.fleet;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Finds equal keys by sorting their hashes. For a million pumps a hash map costs more than reading them does. */
final class Repeats {
    private Repeats() {}

    interface Visitor {
        void visit(int first, int repeat);
    }

    /** @param keyAt gives null for an index that takes no part */
    static void find(int count, IntFunction<@Nullable String> keyAt, Visitor visitor) {
        long[] hashAndIndex = new long[count];
        int size = 0;
        for (int index = 0; index < count; index++) {
            String key = keyAt.apply(index);
            if (key != null) {
                hashAndIndex[size++] = (long) key.hashCode() << Integer.SIZE | index;
            }
        }
        Arrays.sort(hashAndIndex, 0, size);
        int from = 0;
        for (int until = 1; until <= size; until++) {
            if (until == size || hashAndIndex[until] >> Integer.SIZE != hashAndIndex[from] >> Integer.SIZE) {
                if (until - from > 1) {
                    compare(Arrays.copyOfRange(hashAndIndex, from, until), keyAt, visitor);
                }
                from = until;
            }
        }
    }

    private static void compare(long[] sameHash, IntFunction<@Nullable String> keyAt, Visitor visitor) {
        Map<@Nullable String, Integer> firsts = new HashMap<>();
        for (long entry : sameHash) {
            Integer first = firsts.putIfAbsent(keyAt.apply((int) entry), (int) entry);
            if (first != null) {
                visitor.visit(first, (int) entry);
            }
        }
    }
}
