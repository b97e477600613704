package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.jdi.Bootstrap;
import com.sun.jdi.VirtualMachine;
import com.sun.jdi.connect.AttachingConnector;
import com.sun.jdi.connect.Connector;
import com.sun.jdi.request.BreakpointRequest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.control.api.PlanRequest;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** The rows of docs/failures.md that concern the box itself and its broker: clock, planner, forecast and refusals. */
@Tag("interop")
class BoxFaultsIT {
    private static final String FLEET = "id,power_kw,hours,from,until\nfirst,1,2,06:00,11:00\n";

    @TempDir
    Path home;

    private RunningGateway gatewayOn(Mosquitto broker) throws IOException {
        Path fleet = Files.writeString(home.resolve("fleet.csv"), FLEET);
        return new RunningGateway(home, "--fleet", fleet, "--broker", broker.url(), "--zone", "UTC");
    }

    /** Shifts the wall clock of a process that {@link #onShiftedClock} started, and leaves its monotonic clock. */
    private void setClock(String time) throws IOException {
        Path next = Files.writeString(
                home.resolve("next"),
                "%+d"
                        .formatted(Duration.between(Instant.now(), Instant.parse(time))
                                .toSeconds()));
        Files.move(next, home.resolve("clock"), StandardCopyOption.ATOMIC_MOVE);
    }

    private List<String> onShiftedClock() {
        return List.of(
                "env",
                "LD_PRELOAD=" + Programs.library("faketime/libfaketimeMT.so.1"),
                "FAKETIME_TIMESTAMP_FILE=" + home.resolve("clock"),
                "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0");
    }

    @Test
    void aHoldKeepsItsLengthWhenTheClockJumpsAndWhenTheBoxBootsWithoutOne() throws IOException {
        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = gatewayOn(broker)) {
            setClock("2025-06-21T10:10:00Z");
            gateway.startUnder(onShiftedClock()).awaitReady();
            gateway.put("/api/pumps/first/mode", "off");
            gateway.awaitPump("first", "mode_until", "2025-06-21T12");

            setClock("2025-06-21T15:10:00Z");
            gateway.awaitPump("first", "mode_until", "2025-06-21T17");

            gateway.process().stop();
            setClock("1970-01-02T00:00:00Z");
            gateway.startUnder(onShiftedClock()).awaitReady().awaitAlert("This box's clock is not set");
            gateway.awaitPump("first", "mode_until", "2025-06-21T17");

            setClock("2025-06-21T15:30:00Z");
            gateway.awaitNoAlert("clock is not set");
        }
    }

    @Test
    void aPumpGetsItsHoursWithNoForecastAndAPlannerThatHangs() throws Exception {
        int debugPort = Programs.freeTcpPort();
        List<Object> bench = List.of("--speed", 900, "--sim-clock", "2024-06-21T02:00:00Z");
        Path both = Files.writeString(home.resolve("both.csv"), FLEET + "unplanned,1,2,06:00,11:00\n");
        try (Mosquitto broker = new Mosquitto().start();
                RunningGateway gateway = gatewayOn(broker);
                Child sim = Child.poolshift(
                        "sim",
                        List.of("--fleet", both, "--broker", broker.url(), "--zone", "UTC", bench),
                        List.of("--until", "2024-06-21T11:10Z", "--json"))) {
            sim.awaitText("Simulating");
            String debugged = "JAVA_OPTS=-agentlib:jdwp=transport=dt_socket,server=y,suspend=n,address=127.0.0.1:";
            gateway.startUnder(List.of("env", debugged + debugPort), bench).awaitAlert("No forecast covers");
            gateway.awaitPump("first", pump -> pump.path("next_change").isTextual());

            VirtualMachine debugger = hangThePlanner(debugPort);
            Files.copy(both, home.resolve("fleet.csv"), StandardCopyOption.REPLACE_EXISTING);
            gateway.awaitAlert("The planner gave no answer");

            assertThat(sim.awaitExit()).isZero();
            assertThat(Cli.parse(sim.out()).path("completed").asInt())
                    .as(sim.out() + gateway.process().err())
                    .isEqualTo(2);
            debugger.dispose();
        }
    }

    /**
     * Sets a breakpoint at which each of the planner's threads stands still. The day must end before the third, since
     * the gateway then stops the first, and the debugger would hold the control thread in that call.
     */
    private static VirtualMachine hangThePlanner(int port) throws Exception {
        AttachingConnector socket = Bootstrap.virtualMachineManager().attachingConnectors().stream()
                .filter(connector -> connector.name().endsWith("SocketAttach"))
                .findFirst()
                .orElseThrow();
        Map<String, Connector.Argument> address = socket.defaultArguments();
        address.get("hostname").setValue("127.0.0.1");
        address.get("port").setValue(String.valueOf(port));
        VirtualMachine gateway = socket.attach(address);
        BreakpointRequest breakpoint = gateway.eventRequestManager()
                .createBreakpointRequest(gateway.classesByName(PlanRequest.class.getName())
                        .get(0)
                        .methodsByName("solve")
                        .get(0)
                        .location());
        breakpoint.setSuspendPolicy(BreakpointRequest.SUSPEND_EVENT_THREAD);
        breakpoint.enable();
        return gateway;
    }

    @Test
    void pumpsAreCommandedThroughABrokerThatHangsUpForSomeTopics() throws IOException {
        // The plan is above this size, and a command is not.
        try (Mosquitto broker = new Mosquitto("max_packet_size 1000").start();
                RunningGateway gateway = gatewayOn(broker)) {
            assertCommandsGoOutDespite("hangs up for", broker, gateway);
        }
    }

    @Test
    void pumpsAreCommandedThroughABrokerThatDeniesOneSubscription() throws IOException {
        Path rights = Files.writeString(
                Files.createTempFile("rights", ".json"),
                """
                {"defaultACLAccess": {"publishClientSend": true, "publishClientReceive": true, "subscribe": true},
                 "roles": [{"rolename": "all",
                            "acls": [{"acltype": "subscribeLiteral", "topic": "poolshift/temperature", "allow": false}]}],
                 "groups": [{"groupname": "all", "roles": [{"rolename": "all"}]}], "anonymousGroup": "all"}
                """);
        // Mosquitto gives up root before it reads the file.
        rights.toFile().setReadable(true, false);
        String plugin = "plugin " + Programs.library("mosquitto_dynamic_security.so");
        try (Mosquitto broker = new Mosquitto(plugin, "plugin_opt_config_file " + rights).start();
                RunningGateway gateway = gatewayOn(broker)) {
            assertCommandsGoOutDespite("refuses the subscription to poolshift/temperature", broker, gateway);
        } finally {
            Files.delete(rights);
        }
    }

    private static void assertCommandsGoOutDespite(String alert, Mosquitto broker, RunningGateway gateway) {
        try (Child commands = broker.watch("poolshift/pump/first/command")) {
            gateway.start("--sim-clock", "2024-06-21T02:00:00Z").awaitAlert(alert);
            assertThat(gateway.get("/q/health/ready").statusCode()).isEqualTo(503);
            gateway.put("/api/pumps/first/mode", "on");
            commands.awaitText("\"on\":true");
        }
    }
}
