package poolshift.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.gateway.NotifySocket;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Programs;

class PackageIT {
    private static final String UNIT = "lib/systemd/system/poolshift.service";

    @TempDir
    Path home;

    @Test
    void lintianFindsNoFault() {
        try (Child lintian = Child.start(Programs.find("lintian"), "--fail-on", "error,warning", Unpacked.deb())) {
            // It opens every class of every library.
            await().atMost(Child.PATIENCE.multipliedBy(3)).until(() -> !lintian.isAlive());
            assertThat(lintian.awaitExit()).as(lintian.out() + lintian.err()).isZero();
        }
    }

    @Test
    void everySettingSurvivesAnUpgradeAndNoDataBelongsToThePackage() {
        List<String> files = Child.run(Programs.find("dpkg-deb"), "--contents", Unpacked.deb())
                .lines()
                .filter(line -> !line.startsWith("d"))
                .map(line -> line.substring(line.indexOf(" ./") + 2))
                .toList();
        List<String> conffiles = Child.run("dpkg-deb", "--info", Unpacked.deb(), "conffiles")
                .lines()
                .toList();

        assertThat(files.stream().filter(file -> file.startsWith("/etc/")))
                .containsExactlyInAnyOrderElementsOf(conffiles);
        assertThat(files)
                .contains("/usr/bin/poolshift -> ../share/poolshift/program/poolshift")
                .noneMatch(file -> file.startsWith("/var/") || file.contains("jazzer"));
        assertThat(Unpacked.read("etc/poolshift/poolshift.properties"))
                .contains("\npoolshift.data=/var/lib/poolshift\n");
    }

    @Test
    void systemdFindsTheUnitSoundAndHardened() throws IOException {
        String analyze = Programs.find("systemd-analyze");
        Path unit = Files.writeString(
                home.resolve("poolshift.service"),
                Unpacked.read(UNIT).replace("=/usr/bin/", "=" + Unpacked.file("usr/bin") + "/"));

        try (Child verify = Child.start(analyze, "verify", "--recursive-errors=no", unit)) {
            assertThat(verify.awaitExit()).as(verify.err()).isZero();
            assertThat(verify.err()).doesNotContain("poolshift.service");
        }
        // It fails above an exposure of 2.0 in 10.
        Child.run(analyze, "security", "--offline=true", "--threshold=20", Unpacked.file(UNIT));
    }

    @Test
    void onItsShippedSettingsItIsReadyWithoutABrokerAndFeedsTheWatchdog() {
        try (NotifySocket systemd = new NotifySocket(home);
                Child gateway = Unpacked.poolshift(
                        home,
                        systemd.environment(800),
                        List.of("run", "--config", Unpacked.file("etc/poolshift/poolshift.properties")),
                        List.of("--data", "data", "--http-port", 0, "--coap-port", 0),
                        List.of("--broker", "tcp://127.0.0.1:" + Programs.freeTcpPort()))) {
            gateway.awaitText("does not take connections");
            await().atMost(Child.PATIENCE).until(() -> systemd.heard().size() >= 3);

            assertThat(systemd.heard()).startsWith("READY=1", "WATCHDOG=1", "WATCHDOG=1");
            assertThat(gateway.stop()).isZero();
        }
    }

    @Test
    void theDemoRunsWithoutWarningsFromJava() {
        try (Child demo = Unpacked.poolshift(
                home,
                Map.of("JAVA_HOME", System.getProperty("java.home")),
                List.of("demo", "--exit", "--json", "--pumps", 5, "--speed", 20_000),
                List.of("--http-port", 0, "--coap-port", 0, "--mqtt-port", 0))) {
            assertThat(demo.awaitExit()).as(demo.err()).isZero();
            assertThat(Cli.parse(demo.out()).path("energy_kwh").asDouble()).isPositive();
            assertThat(demo.err()).doesNotContain("WARNING:", "VM warning");
            assertThat(home).isEmptyDirectory();
        }
    }
}
