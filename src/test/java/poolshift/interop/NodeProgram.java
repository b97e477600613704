package poolshift.interop;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import poolshift.testing.Child;

/** One of the programs that {@code interop/install} has installed, as a process that can be started again. */
final class NodeProgram implements AutoCloseable {
    static final Path FOLDER = Path.of("interop").toAbsolutePath();

    private final Path node = FOLDER.resolve("node/bin/node");
    private final List<Object> arguments;
    private final StringBuilder printedBefore = new StringBuilder();
    private Child process;

    NodeProgram(Object... arguments) {
        assumeTrue(Files.isExecutable(node), "missing program: interop/node");
        this.arguments = List.of(arguments);
        start();
    }

    void start() {
        process = Child.start(node, arguments);
    }

    /** As Ctrl-C does. */
    void interrupt() {
        Child.run("kill", "-INT", process.pid());
        process.awaitExit();
        printedBefore.append(process.out());
        process.close();
        process = null;
    }

    Child process() {
        return process;
    }

    List<Motors.Move> moves(String motor) {
        return Motors.moves(printedBefore + (process == null ? "" : process.out()), motor);
    }

    /** Waits until the motor's last move is of this kind. */
    void awaitMotor(String motor, boolean on, String by) {
        await(motor + " " + by).atMost(Child.PATIENCE).until(() -> moves(motor), moves -> {
            Motors.Move last = moves.isEmpty() ? null : moves.get(moves.size() - 1);
            return last != null && last.on() == on && last.by().equals(by);
        });
    }

    @Override
    public void close() {
        if (process != null) {
            process.close();
        }
    }
}
