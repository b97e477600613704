package poolshift.sim.fault;

import static org.assertj.core.api.Assertions.assertThat;
import static poolshift.sim.Bench.pump;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import poolshift.model.DeviceKind;
import poolshift.sim.device.DeviceSettings;
import poolshift.sim.device.Devices;
import poolshift.sim.device.Message;
import poolshift.sim.device.SimDevice;
import poolshift.sim.pump.Cause;
import poolshift.sim.pump.Run;
import poolshift.sim.pump.SimPump;

class SiteTest implements Wire {
    private final SimDevice device = Devices.of(List.of(pump("a", DeviceKind.MQTT)), DeviceSettings.DEFAULT)
            .get(0);
    private final SimPump pump = device.pumps().get(0);
    private final Site site = new Site(device, this, 1);
    private final List<String> sent = new ArrayList<>();
    private int rejoins;

    @Override
    public void send(Message message) {
        sent.add(message.payload());
    }

    @Override
    public void rejoin() {
        rejoins++;
    }

    @BeforeEach
    void join() {
        site.join(0);
        sent.clear();
    }

    private Fault begin(Action action, double value, long nowMs) {
        Fault fault = new Fault(1, start -> start, action, value, null, Set.of("a"));
        site.begin(fault, nowMs);
        return fault;
    }

    private void command(boolean on, int seq, long nowMs) {
        String json = "{\"on\":" + on + ",\"seq\":" + seq + ",\"lease_s\":60}";
        site.deliver(Message.of("poolshift/pump/a/command", json), nowMs);
    }

    private void commandOff(int times) {
        for (int seq = 1; seq <= times; seq++) {
            command(false, seq, 0);
        }
    }

    @Test
    void losesMessagesBothWays() {
        begin(Action.LOSE, 0.5, 0);
        commandOff(1000);
        assertThat(sent).hasSizeBetween(200, 300);
    }

    @Test
    void doublesMessagesBothWays() {
        begin(Action.DOUBLE, 1, 0);
        commandOff(1);
        assertThat(sent).hasSize(4);
    }

    @Test
    void delaysMessagesBothWays() {
        begin(Action.DELAY, 1000, 0);
        command(true, 1, 0);
        assertThat(site.dueMs()).isEqualTo(1000);
        site.advance(1000);
        assertThat(pump.isOn()).isTrue();
        assertThat(sent).isEmpty();
        site.advance(2000);
        assertThat(sent).hasSize(1);
    }

    @Test
    void reordersMessagesAndLosesNone() {
        begin(Action.REORDER, 1000, 0);
        commandOff(9);
        for (long ms = 0; ms <= 2000; ms++) {
            site.advance(ms);
        }
        assertThat(sent).hasSize(9).isNotEqualTo(sent.stream().sorted().toList());
    }

    @Test
    void aPartitionSetsOffTheWillAndThePumpRunsOnItsLease() {
        command(true, 1, 0);
        Fault partition = begin(Action.PARTITION, 0, 1000);
        command(false, 2, 2000);
        site.end(partition, 100_000);
        assertThat(sent).last().isEqualTo("false");
        assertThat(pump.runs(0)).containsExactly(new Run(0, 60_000, Cause.COMMAND, Cause.LEASE));
        site.join(100_000);
        assertThat(sent)
                .endsWith("true", "{\"on\":false,\"power_w\":0,\"seq\":1,\"cause\":\"lease\",\"uptime_s\":100}");
    }

    @Test
    void itIsBackOnlyWhenEveryFaultIsOver() {
        command(true, 1, 0);
        Fault cut = begin(Action.POWER_CUT, 0, 1000);
        Fault partition = begin(Action.PARTITION, 0, 2000);
        begin(Action.SWITCH_ON, 0, 2500);
        site.end(cut, 3000);
        assertThat(rejoins).isZero();
        site.end(partition, 4000);
        assertThat(rejoins).isEqualTo(1);
        site.join(4000);
        assertThat(sent).last().asString().contains("boot");
        assertThat(pump.runs(4000)).containsExactly(new Run(0, 1000, Cause.COMMAND, Cause.BOOT));
    }

    @Test
    void withNoPowerTheRelayIsOnAndNothingRuns() {
        command(true, 1, 0);
        begin(Action.NO_POWER, 0, 1000);
        assertThat(sent).last().isEqualTo("{\"on\":true,\"power_w\":0,\"seq\":1,\"uptime_s\":1}");
        assertThat(pump.runs(9000)).containsExactly(new Run(0, 1000, Cause.COMMAND, Cause.BREAKER));
    }

    @Test
    void aPumpThatRunsDrySaysSoByItsPower() {
        begin(Action.SWITCH_ON, 0, 0);
        begin(Action.DRY, 0, 200_000);
        assertThat(sent).last().asString().matches(".*\"power_w\":5\\d\\d,.*");
    }
}
