package poolshift.interop;

import java.util.List;
import java.util.regex.Pattern;

/** What the played motors really did, from the lines that the programs in {@code interop/} print. */
final class Motors {
    private static final Pattern MOVE = Pattern.compile("motor (.+) (on|off) at (\\d+) by (.+)");

    record Move(boolean on, long timeMs, String by) {}

    private Motors() {}

    static List<Move> moves(String printed, String motor) {
        return MOVE.matcher(printed)
                .results()
                .filter(line -> line.group(1).equals(motor))
                .map(line -> new Move(line.group(2).equals("on"), Long.parseLong(line.group(3)), line.group(4)))
                .toList();
    }

    /** On a clock that is so many times as fast. */
    static double hours(List<Move> moves, double speed) {
        long ranMs = 0;
        for (int i = 1; i < moves.size(); i++) {
            ranMs += moves.get(i - 1).on()
                    ? moves.get(i).timeMs() - moves.get(i - 1).timeMs()
                    : 0;
        }
        return ranMs * speed / 3.6e6;
    }
}
