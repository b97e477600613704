package poolshift.deploy;

import java.util.ArrayDeque;
import java.util.Deque;

/** The processes that the tests of a class share. */
final class Running {
    private final Deque<AutoCloseable> all = new ArrayDeque<>();

    <T extends AutoCloseable> T add(T process) {
        all.push(process);
        return process;
    }

    void end() throws Exception {
        while (!all.isEmpty()) {
            all.pop().close();
        }
    }
}
