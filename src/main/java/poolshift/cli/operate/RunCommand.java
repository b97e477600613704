package poolshift.cli.operate;

import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import poolshift.cli.option.RunOptions;
import poolshift.cli.output.LibraryLogs;
import poolshift.gateway.GatewaySettings;
import poolshift.gateway.Service;
import poolshift.model.Figures;

@Command(
        name = "run",
        description = {
            "Run the gateway: hear forecasts and pumps, plan, and switch the pumps each interval.",
            "Without --broker it starts a broker of its own. Each option is also a property such as poolshift.http-port, "
                    + "and a variable such as POOLSHIFT_HTTP_PORT."
        })
public final class RunCommand implements Runnable {
    @Mixin
    public RunOptions options;

    @Spec
    CommandSpec command;

    @Override
    public void run() {
        LibraryLogs.quiet();
        Consumer<String> warn = warning -> command.commandLine().getErr().println("warning: " + warning);
        GatewaySettings settings = options.settings(warn);
        if (options.speed > 1) {
            warn.accept(
                    ("the clock runs %s times as fast, so pumps switch that much more often and motor limits shrink "
                                    + "with it. This wears real relays and motors: disconnect any real pump.")
                            .formatted(Figures.plain(options.speed)));
        }
        Service.run(settings, gateway -> Service.stopRequested().join());
    }
}
