package poolshift.cli.option;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** For every command whose {@code --forecast} may be a URL. */
public final class HeaderFileOption {
    @Option(
            names = "--forecast-header-file",
            paramLabel = "FILE",
            description = "Headers for a forecast's URL, one a line, such as 'Authorization: Bearer KEY'.")
    @Nullable
    public Path file;
}
