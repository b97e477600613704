package poolshift.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;
import poolshift.cli.operate.RunCommand;
import poolshift.feed.Feed;
import poolshift.model.SourceName;
import poolshift.testing.Cli;

class RunOptionsTest {
    @TempDir
    Path folder;

    private Path fleet;

    @BeforeEach
    void writeFleet() throws IOException {
        fleet = Files.writeString(folder.resolve("fleet.csv"), "id,power_kw,hours\np,1,8\n");
    }

    private static RunOptions parse(String... args) {
        RunCommand command = new RunCommand();
        new CommandLine(command).parseArgs(args);
        return command.options;
    }

    @Test
    void theCommandLineOutranksAPropertyWhichOutranksTheFile() throws IOException {
        Path file = Files.writeString(
                folder.resolve("gateway.properties"),
                """
                \uFEFF# A comment
                poolshift.fleet=fleet.csv
                poolshift.slot = 30m\s
                poolshift.fit=true
                poolshift.prefix=file
                poolshift.http-port=1
                """
                        .replace("\n", "\r\n"));
        System.setProperty("poolshift.prefix", "property");
        System.setProperty("poolshift.http-port", "2");
        try {
            RunOptions options = parse("--http-port", "3", "--config", file.toString());

            assertThat(options.fleet).isEqualTo(fleet);
            assertThat(options.calendar.slot).isEqualTo(Duration.ofMinutes(30));
            assertThat(options.control.fit).isTrue();
            assertThat(options.broker.prefix).isEqualTo("property");
            assertThat(options.listen.httpPort).isEqualTo(3);
        } finally {
            System.clearProperty("poolshift.prefix");
            System.clearProperty("poolshift.http-port");
        }
    }

    @Test
    void aFlagNeitherHidesTheFileNorIsTurnedOffByIt() throws IOException {
        String file = Files.writeString(
                        folder.resolve("flags.properties"),
                        "poolshift.fit=true\npoolshift.insecure=true\npoolshift.prefix=file")
                .toString();

        assertThat(parse("--fit", "--config", file).broker.prefix).isEqualTo("file");
        RunOptions both = parse("--config", file, "--fit", "--insecure");
        assertThat(List.of(both.control.fit, both.listen.insecure)).containsOnly(true);
        assertThat(parse("--config", file, "--fit=false").control.fit).isFalse();
    }

    @Test
    void missedHoursAreMadeUpOnlyWhenAsked() throws IOException {
        Path file = Files.writeString(folder.resolve("make-up.properties"), "poolshift.make-up=true");

        assertThat(Stream.of(parse(), parse("--make-up"), parse("--config", file.toString())))
                .extracting(options -> options.control
                        .settings(options.calendar, 1, false, false)
                        .protection()
                        .makeUp())
                .containsExactly(false, true, true);
    }

    @Test
    void everyFaultOfASettingsFileIsToldWithItsLine() throws IOException {
        Path file = Files.writeString(
                folder.resolve("bad.properties"),
                "poolshift.slot=7m\npoolshift.htp-port=80\nhunter2\npoolshift.speed=fast\n");

        Cli run = Cli.run("run", "--config", file);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err())
                .contains("bad.properties:1: poolshift.slot: '7m'")
                .contains("bad.properties:2: there is no setting poolshift.htp-port; did you mean poolshift.http-port?")
                .contains("bad.properties:3:")
                .contains("bad.properties:4: poolshift.speed: 'fast' is not a number")
                .doesNotContain("hunter2", "\tat ");
    }

    @Test
    void aFarMissGetsItsHintAndAPasswordIsNeverQuoted() throws IOException {
        Path file =
                Files.writeString(folder.resolve("bad.properties"), "poolshift.mqtt-password=x\nslot=5m\nD@a#t!a\n");

        assertThat(Cli.run("run", "--config", file).err())
                .contains(
                        "did you mean poolshift.mqtt-password-file?",
                        "did you mean poolshift.slot?",
                        "3: this is no setting")
                .doesNotContain("D@a");
    }

    @ParameterizedTest
    @ValueSource(strings = {"09:00", "07:00Z", "00:00:00-07:00", "00:00-07", "08:00+01:00[Europe/London]"})
    void readsEachSpellingOfATime(String time) {
        assertThat(parse("--zone", "Europe/Berlin", "--sim-clock", "2013-06-21T" + time)
                        .clockOrigin())
                .isEqualTo("2013-06-21T07:00:00Z");
    }

    @Test
    void theExampleSettingsNameEveryOptionAndParse() throws IOException {
        Path example = Path.of("config", "poolshift.properties");
        String text = Files.readString(example);
        Path uncommented =
                Files.writeString(folder.resolve("all.properties"), text.replace("#poolshift.", "poolshift."));

        assertThat(parse("--config", uncommented.toString()).listen.httpPort).isEqualTo(8080);
        assertThat(new CommandLine(new RunCommand()).getCommandSpec().options())
                .filteredOn(option -> !option.longestName().equals("--config"))
                .allSatisfy(option -> assertThat(text)
                        .contains("poolshift." + option.longestName().substring(2) + "="));
    }

    @Test
    void theFaultsOfBothFilesAreToldAtOnce() throws IOException {
        Files.writeString(fleet, "id,power_kw,hours\np,one,8\nq,1,99\n");
        Path forecast =
                Files.writeString(folder.resolve("sun.csv"), "start,kw\n2024-06-21T10:00Z,1\n2024-06-21T11:00Z,x\n");

        Cli run = Cli.run("run", "--fleet", fleet, "--forecast", forecast);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err())
                .contains("fleet.csv:2:", "fleet.csv:3:", "sun.csv:3:")
                .doesNotContain("\tat ");
    }

    private static List<Feed> feedsOf(String... args) {
        return parse(args).feeds(warning -> {});
    }

    @Test
    void severalForecastsAreNumberedAndTheFirstPlaceThatHasAnyGivesAll() throws IOException {
        String file = Files.writeString(
                        folder.resolve("roofs.properties"),
                        "poolshift.forecast.10=http://localhost/?a=1,2\npoolshift.forecast.2=west.csv\npoolshift.forecast=a,b.csv")
                .toString();

        assertThat(feedsOf("--config", file))
                .extracting(Feed::name)
                .containsExactly(folder + "/a,b.csv", folder + "/west.csv", "localhost");
        assertThat(feedsOf("--config", file, "--forecast", "c,d.csv"))
                .extracting(Feed::name, Feed::source)
                .containsExactly(tuple("c,d.csv", SourceName.PLAIN));
        System.setProperty("poolshift.forecast.3", "e.csv");
        try {
            assertThat(feedsOf("--config", file)).extracting(Feed::name).containsExactly("e.csv");
        } finally {
            System.clearProperty("poolshift.forecast.3");
        }
    }

    @Test
    void aSourceKeepsItsIdentityInAnyOrder() {
        List<Feed> feeds = feedsOf("--forecast=east.csv", "--forecast=west.csv");

        assertThat(feedsOf("--forecast=west.csv", "--forecast=./east.csv"))
                .extracting(Feed::source)
                .doesNotHaveDuplicates()
                .containsExactly(feeds.get(1).source(), feeds.get(0).source());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            textBlock =
                    """
                    prefix="pools"    | the quotes are part of the value
                    data=data # here  | what looks like a comment
                    data=~/pools      | ~ is taken as a folder's name
                    data=$HOME/pools  | a variable is not filled in
                    data=C:\\pools    | a single backslash is dropped
                    forecast=west.csv | line 1 sets it too, and only the last one counts; for several, write poolshift.forecast.2
                    """)
    void aSettingThatWasProbablyMeantOtherwiseGetsAWarning(String line, String warning) throws IOException {
        Path file =
                Files.writeString(folder.resolve("odd.properties"), "poolshift.forecast=a#1.csv\npoolshift." + line);

        assertThat(Cli.run("run", "--config", file).err().lines().filter(each -> each.startsWith("warning")))
                .singleElement()
                .asString()
                .contains("odd.properties:2: poolshift." + line.split("=", 2)[0] + ": " + warning);
    }

    @Test
    void theExampleSettingsRaiseNoDoubt() throws IOException {
        String all = Files.readString(Path.of("config", "poolshift.properties")).replace("#poolshift.", "poolshift.");

        assertThat(parse(
                                "--config",
                                Files.writeString(folder.resolve("all"), all).toString())
                        .doubts())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"run --forecast=", "run ", "forecast ", "flex --fleet "})
    void aKeyIsNotPrintedWhereverItsUrlIsGiven(String command) {
        Cli run = Cli.run(
                (Object[]) (command + "localhost:1//sun?key=SECRET" + (command.startsWith("run") ? " --fleet x" : ""))
                        .split(" ", -1));

        assertThat(run.err()).contains("localhost:1/***").doesNotContain("SECRET");
    }

    @Test
    void aBusyPortGetsOneSentence() throws IOException {
        try (ServerSocket busy = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Cli run = Cli.run("run", "--fleet", fleet, "--http-port", busy.getLocalPort());

            assertThat(run.status()).isEqualTo(4);
            assertThat(run.err().strip())
                    .isEqualTo(
                            "TCP port %d on 127.0.0.1 is already in use: choose another with --http-port.",
                            busy.getLocalPort());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--http-host", "--coap-host", "--mqtt-host"})
    void listeningBeyondLoopbackNeedsCredentials(String option) {
        Cli run = Cli.run("run", "--fleet", fleet, option, "0.0.0.0");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(option, "--insecure");
    }
}
