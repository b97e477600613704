package poolshift.cli.analyse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import poolshift.fleet.ExampleFleet;
import poolshift.fleet.FleetFile;
import poolshift.model.BadInput;
import poolshift.model.DeviceKind;
import poolshift.model.Pump;
import poolshift.table.Faults;
import poolshift.table.Names;

@Command(name = "fleet", description = "Print an example fleet file of any size.")
public final class FleetCommand implements Runnable {
    @Spec
    CommandSpec command;

    @Option(names = "--pumps", paramLabel = "N", description = "How many. Default: 100.")
    int pumps = 100;

    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same fleet. Default: 1.")
    long seed = 1;

    @Option(
            names = "--devices",
            paramLabel = "KIND",
            split = ",",
            description = "The kinds to deal out in turn: all, or some of mqtt, coap, tasmota, shelly, shelly-gen1, "
                    + "zigbee2mqtt, esphome and njspc. Default: three mqtt to one coap.")
    List<String> devices = new ArrayList<>();

    @Option(
            names = "--groups",
            paramLabel = "N",
            description = "Divide the pumps among so many feeders, with groups such as north/feeder-1. Default: none.")
    int groups;

    @Override
    public void run() {
        if (pumps < 0 || pumps > FleetFile.MAX_PUMPS) {
            throw new BadInput("--pumps must be from 0 to " + FleetFile.MAX_PUMPS + ", not " + pumps);
        }
        int mostGroups = Math.min(pumps, ExampleFleet.MAX_FEEDERS);
        if (groups < 0 || groups > mostGroups) {
            throw new BadInput("--groups must be from 0 to " + mostGroups + ", not " + groups);
        }
        List<DeviceKind> kinds = devices.isEmpty()
                ? ExampleFleet.NATIVE_KINDS
                : devices.stream().flatMap(word -> kinds(word).stream()).toList();
        List<Pump> fleet = ExampleFleet.of(pumps, seed, kinds);
        FleetFile.write(
                groups == 0 ? fleet : ExampleFleet.onFeeders(fleet, groups),
                command.commandLine().getOut());
    }

    private static List<DeviceKind> kinds(String word) {
        List<DeviceKind> kinds = Arrays.stream(DeviceKind.values())
                .filter(kind -> word.equals("all") || Names.key(kind.label()).equals(Names.key(word)))
                .toList();
        if (kinds.isEmpty()) {
            List<String> labels =
                    Arrays.stream(DeviceKind.values()).map(DeviceKind::label).toList();
            throw new BadInput("--devices " + Faults.quote(word) + " is not 'all' or one of " + Names.list(labels));
        }
        return kinds;
    }
}
