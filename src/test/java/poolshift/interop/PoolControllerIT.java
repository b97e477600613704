package poolshift.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Mosquitto;
import poolshift.testing.Programs;
import poolshift.testing.RunningGateway;

/** The real nodejs-poolController, on Mosquitto. Only its RS-485 pump is played, and that pump's record is the judge. */
@Tag("interop")
class PoolControllerIT {
    private static final String FLEET =
            """
            id,power_kw,hours,from,until,max_starts,device,address,channel
            pool,1.5,16,00:00,24:00,0,njspc,nixie,6
            """;
    private static final String OFF = "{\"id\":6,\"isOn\":false}";
    private static final String POOL_SPEED = "2000 rpm";

    @TempDir
    Path home;

    private final int httpPort = Programs.freeTcpPort();
    private Mosquitto broker;
    private NodeProgram controller;
    private Child commands;
    private RunningGateway gateway;

    @BeforeEach
    void buildThePool() throws IOException {
        broker = new Mosquitto().start();
        commands = broker.watch("nixie/state/circuits/setState");
        controller = new NodeProgram(
                NodeProgram.FOLDER.resolve("pool-controller.js"),
                Files.createDirectory(home.resolve("njspc")),
                broker.port(),
                httpPort);
        await().atMost(Child.PATIENCE)
                .until(() -> broker.read("nixie/state/status").contains("ready"));
        put("config/general", "{'options':{'freezeThreshold':35}}");
        put("config/circuit", "{'id':6,'freeze':true}");
        put("config/feature", "{'id':0,'name':'Waterfall','type':0}");
        put("config/heater", "{'id':0,'master':1,'type':1,'name':'Gas','body':32,'cooldownDelay':1,'minCycleTime':0}");
        put(
                "config/pump",
                """
                {'id':0,'master':1,'type':3,'name':'Filter','address':96,'portId':0,'circuits':[
                 {'circuit':6,'speed':2000,'units':0},{'circuit':1,'speed':2800,'units':0},{'circuit':129,'speed':3000,'units':0}]}
                """);
        put("state/temps", "{'air':60,'waterSensor1':70}");
    }

    @AfterEach
    void stop() throws Exception {
        for (AutoCloseable process : new AutoCloseable[] {gateway, commands, controller, broker}) {
            if (process != null) {
                process.close();
            }
        }
    }

    /** What the pool's owner does, through the controller's own API. */
    private void put(String path, String json) {
        HttpResponse<String> answer =
                RunningGateway.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + httpPort + "/" + path))
                        .header("Content-Type", "application/json")
                        .PUT(HttpRequest.BodyPublishers.ofString(json.replace('\'', '"'))));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }

    private void startGateway(String fleet, int speed) throws IOException {
        gateway = new RunningGateway(
                home,
                List.of("--fleet", Files.writeString(home.resolve("fleet.csv"), fleet), "--broker", broker.url()),
                List.of("--zone", "UTC", "--slot", "30m", "--speed", speed, "--forecast"),
                Files.writeString(
                        home.resolve("sun.csv"),
                        "start,kw\n2024-06-21T00:00Z,1.5\n2024-06-21T08:00Z,1.5\n2024-06-21T16:00Z,0\n"));
        gateway.start("--sim-clock", "2024-06-21T00:00:00Z").awaitReady();
    }

    private long offs() {
        return commands.out().lines().filter(line -> line.endsWith(OFF)).count();
    }

    /** No command leaves for an interval, and the pump shows why. */
    private void assertLeftAlone(String reason, String explanation) {
        gateway.awaitPump("pool", pump -> pump.path("explanation").asText().contains(explanation));
        // A command may have been on its way.
        gateway.awaitTime(gateway.time().plusMinutes(5).toString());
        String sent = commands.out();
        gateway.awaitTime(gateway.time().plusMinutes(35).toString());
        assertThat(commands.out()).isEqualTo(sent);
        assertThat(gateway.pump("pool").path("reason").asText()).isEqualTo(reason);
    }

    /** The hold has left no two hours behind it. */
    private void assertResumes() {
        gateway.awaitPump(
                "pool",
                pump -> pump.path("online").asBoolean()
                        && !pump.path("explanation").asText().matches(".*(Left alone|freeze).*"));
        // The controller tells why up to 3 s after it has switched. A hold of two hours would last 20 s.
        await().atMost(Duration.ofSeconds(8))
                .untilAsserted(() ->
                        assertThat(gateway.pump("pool").path("reason").asText()).isNotEqualTo("local"));
        controller.awaitMotor("pump", true, POOL_SPEED);
        gateway.awaitPump("pool", "power_w", "429");
    }

    @Test
    void aDayWithAFrostTheSpaServiceModeAndBothRestarts() throws IOException {
        int speed = 360;
        startGateway(FLEET, speed);
        controller.awaitMotor("pump", true, POOL_SPEED);

        put("state/temps", "{'air':28}");
        assertLeftAlone("frost", "freeze protection");
        double unseenHours = gateway.killAndResume().toMillis() * speed / 3.6e6;
        assertLeftAlone("frost", "freeze protection");
        assertThat(offs()).isZero();

        gateway.put("/api/pumps/pool/mode", "service");
        gateway.awaitAlert("kept running by its pool controller's freeze protection");
        assertLeftAlone("service", "Off for service");
        assertThat(offs()).isEqualTo(3);
        gateway.put("/api/pumps/pool/mode", "auto");

        put("state/temps", "{'air':60}");
        assertResumes();

        put("state/feature/setState", "{'id':129,'state':true}");
        gateway.awaitPump("pool", "power_w", "1447");
        gateway.awaitTime(gateway.time().plusMinutes(30).toString());
        put("state/feature/setState", "{'id':129,'state':false}");
        assertResumes();

        put("state/circuit/setState", "{'id':1,'state':true}");
        assertLeftAlone("local", "spa");
        controller.awaitMotor("pump", true, "2800 rpm");
        put("state/circuit/setState", "{'id':1,'state':false}");
        assertResumes();

        put("state/panelMode", "{'mode':'service'}");
        assertLeftAlone("service", "service mode");
        put("state/panelMode", "{'mode':'auto'}");
        assertResumes();

        controller.interrupt();
        gateway.awaitAlert("pool is offline");
        controller.start();
        assertResumes();

        gateway.awaitPump("pool", "on", "true");
        gateway.awaitTime("2024-06-21T23:59:00Z");
        controller.awaitMotor("pump", false, "0 rpm");
        assertThat(gateway.get("/api/days/2024-06-21/pumps").body()).contains("\"complete\":true");
        // The pump follows its circuit up to 3 s late, and also turned for the spa.
        assertThat(Motors.hours(controller.moves("pump"), speed)).isBetween(15.0, 18.5 + unseenHours);
        assertThat(gateway.process().err()).doesNotContain("Refused", "running dry", "does not answer");
    }

    @Test
    void aFeatureIsHeardADeadPumpIsFoundAndAHeaterMayCoolDown() throws IOException {
        Path dead = Files.createFile(home.resolve("njspc/pump-is-dead"));
        startGateway(FLEET, 60);
        gateway.awaitAlert("pool reports 0 W with its relay closed");
        Files.delete(dead);
        gateway.awaitNoAlert("relay closed");

        Files.writeString(home.resolve("fleet.csv"), FLEET + "waterfall,1,1,20:00,22:00,0,njspc,nixie,129\n");
        await().atMost(Child.PATIENCE)
                .until(() -> gateway.get("/api/pumps/waterfall").statusCode() == 200);
        gateway.put("/api/pumps/waterfall/mode", "on");
        controller.awaitMotor("pump", true, "3000 rpm");
        gateway.awaitPump("waterfall", "on", "true");
        gateway.put("/api/pumps/waterfall/mode", "auto");
        gateway.put("/api/pumps/waterfall/mode", "off");

        put("state/body/setPoint", "{'id':1,'setPoint':85}");
        put("state/body/heatMode", "{'id':1,'mode':'heater'}");
        // It heats only by a reading that was taken with the water moving.
        put("state/temps", "{'waterSensor1':71}");
        await().atMost(Child.PATIENCE).until(() -> broker.read("nixie/state/temps/bodies/1/pool/heatStatus")
                .contains("heater"));
        gateway.put("/api/pumps/pool/mode", "{\"mode\":\"off\",\"minutes\":600}");
        gateway.awaitPump("pool", "explanation", "On until its heater has cooled down");
        controller.awaitMotor("pump", false, "0 rpm");
        gateway.awaitPump("pool", "reason", "override");
        assertThat(offs()).isLessThanOrEqualTo(3);
        assertThat(gateway.process().err()).doesNotContain("Refused", "does not answer", "does not switch");
    }

    @Test
    void discoverWritesSafeRowsAndDoctorTellsOfARenamedCircuit() throws IOException {
        broker.read("nixie/state/features/129/waterfall");
        Cli discover = Cli.run("discover", "--broker", broker.url(), "--seconds", 2);
        assertThat(discover.out().lines().filter(line -> line.contains("njspc")))
                .containsExactly(
                        "nixie-129,1,0,07:00,20:00,njspc,nixie,129,waterfall,no,no",
                        "nixie,1,0,07:00,20:00,njspc,nixie,6,pool,no,no");

        put("config/circuit", "{'id':6,'name':'Lagoon'}");
        put("state/circuit/setState", "{'id':6,'state':true}");
        broker.read("nixie/state/circuits/6/lagoon");
        Cli doctor = Cli.run(
                "doctor",
                "--fleet",
                Files.writeString(home.resolve("found.csv"), discover.out()),
                "--broker",
                broker.url(),
                "--data",
                home.resolve("data"),
                "--http-port",
                0,
                "--coap-port",
                0);
        assertThat(doctor.out()).contains("its circuit was renamed", "egg timer", "Sound");

        startGateway(FLEET, 1);
        gateway.awaitPump("pool", "on", "true");
        gateway.awaitPump("pool", "online", "true");
    }
}
