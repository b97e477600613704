package poolshift.http;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Pumps whose names would be markup, a formula or a topic if anything took them for more than text. */
final class OddFleet {
    static final List<String> NAMES = List.of("<script>alert(1)</script>", "=SUM(A1)", "a/b#", "Piscine d'été");

    private OddFleet() {}

    /** A gateway on it that passes midnight at once, so that it has an earlier day, and is then outside every window. */
    static Object[] options(Path home, int mqttPort) throws IOException {
        Path fleet = Files.writeString(
                home.resolve("fleet.csv"),
                """
                id,power_kw,hours,from,until,min_off_minutes,name
                markup,1,4,08:00,18:00,0,%s
                formula,2,4,08:00,18:00,0,%s
                topic,1,4,08:00,18:00,0,%s
                plain,1,4,08:00,18:00,0,%s
                """
                        .formatted(NAMES.toArray()));
        return new Object[] {
            "--fleet",
            fleet,
            "--mqtt-port",
            mqttPort,
            "--zone",
            "Asia/Kolkata",
            "--sim-clock",
            "2024-06-20T23:59:58+05:30"
        };
    }

    /** So many kW through all of the second day. */
    static String forecast(int kw) {
        return "start,kw\n2024-06-21T00:00:00+05:30,%d\n2024-06-21T12:00:00+05:30,%d\n".formatted(kw, kw);
    }
}
