package poolshift.cli.option;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import poolshift.cli.output.EventWords;
import poolshift.cli.output.Output;
import poolshift.event.EventsFile;
import poolshift.model.Figures;
import poolshift.model.FleetDay;
import poolshift.model.GridEvent;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.table.Names;
import poolshift.table.Text;

/** The grid events of a day that is planned without a gateway. */
public final class EventsOption {
    private static final int MAX_NAMED = 3;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Grid events: a table with id, start, end, group, and limit_kw or target_kw.")
    @Nullable
    Path file;

    /** Those that bear on the day. It prints the warnings, and a line on what it took. */
    public List<GridEvent> read(List<Pump> pumps, FleetDay day, EventsFile.Hints hints, Output output) {
        if (file == null) {
            return List.of();
        }
        List<GridEvent> events = EventsFile.read(Text.read(file), day, Group.allOf(pumps), hints, output::warn);
        List<String> phrases = events.stream()
                .map(event -> EventWords.of(event, day.horizon()))
                .toList();
        output.note(file + ": " + Figures.count(events.size(), "event") + " on " + day.date()
                + (events.isEmpty() ? "" : ": " + Names.joined(phrases, MAX_NAMED)));
        return events;
    }
}
