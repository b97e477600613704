package poolshift.cli;

import java.util.logging.Level;
import java.util.logging.Logger;

/** Until Quarkus boots, its log manager formats and keeps every trace of Paho, Californium and HiveMQ. */
final class LibraryLogs {
    private LibraryLogs() {}

    static void quiet() {
        Logger.getLogger("").setLevel(Level.WARNING);
    }
}
