package poolshift.cli.output;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Until Quarkus boots, its log manager formats and keeps every trace of Paho, Californium and HiveMQ. */
public final class LibraryLogs {
    private LibraryLogs() {}

    public static void quiet() {
        Logger.getLogger("").setLevel(Level.WARNING);
    }
}
