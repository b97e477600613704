package poolshift.cli.operate;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import poolshift.cli.option.BrokerOptions;
import poolshift.cli.output.LibraryLogs;
import poolshift.cli.output.Output;
import poolshift.commission.BrokerProbe;
import poolshift.commission.Discovery;
import poolshift.commission.FleetDraft;
import poolshift.device.DeviceTopics;
import poolshift.model.BadInput;
import poolshift.model.Figures;

@Command(
        name = "discover",
        description = {
            "Listen on a broker, and print fleet rows for the relays that announce themselves.",
            "It switches nothing. Without --broker it tries tcp://127.0.0.1:1883."
        })
public final class DiscoverCommand implements Runnable {
    @Mixin
    BrokerOptions broker;

    @Option(names = "--seconds", paramLabel = "N", description = "How long to listen. Default: 5.")
    double seconds = 5;

    @Mixin
    Output output;

    static Duration patience(double seconds) {
        if (!(seconds > 0 && seconds <= 3600)) {
            throw new BadInput("--seconds must be above 0 and at most 3600.");
        }
        return Duration.ofMillis(Math.round(seconds * 1000));
    }

    @Override
    public void run() {
        LibraryLogs.quiet();
        Duration length = patience(seconds);
        String url = broker.url == null ? "tcp://127.0.0.1:1883" : broker.url;
        FleetDraft draft;
        try (BrokerProbe probe = new BrokerProbe(broker.login(url))) {
            output.err().println("Listening on " + url + " for " + Figures.plain(seconds) + " s.");
            DeviceTopics topics = new DeviceTopics(broker.prefix, broker.zigbeeBase);
            draft = new FleetDraft(Discovery.listen(probe, topics, length, output::warn), output::warn);
        }
        output.print(json -> writeJson(json, draft), out -> out.print(draft.csv()));
        output.err()
                .println(
                        draft.rows().isEmpty()
                                ? "No relay announced itself. Check that the devices use this broker, that this user may "
                                        + "read their topics, and --zigbee-base."
                                : "Found " + Figures.count(draft.rows().size(), "relay")
                                        + ". Edit the rows, then check them with 'poolshift doctor'.");
    }

    private static void writeJson(JsonGenerator json, FleetDraft draft) throws IOException {
        json.writeArrayFieldStart("relays");
        for (List<String> row : draft.rows()) {
            json.writeStartObject();
            for (String column : List.of("id", "device", "address", "channel", "name", "frost", "dry_run_stop")) {
                json.writeStringField(column, row.get(FleetDraft.COLUMNS.indexOf(column)));
            }
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
