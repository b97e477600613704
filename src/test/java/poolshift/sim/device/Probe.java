package poolshift.sim.device;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import poolshift.model.Pump;
import poolshift.sim.pump.SimPump;
import poolshift.testing.Cli;

/** One device, with JSON in single quotes and time in simulated seconds. It holds what the device last said. */
final class Probe {
    final SimDevice device;
    private List<Message> said;
    private long nowMs;

    Probe(DeviceSettings settings, Pump... rows) {
        device = Devices.of(List.of(rows), settings).get(0);
        said = device.connect(0);
    }

    Probe(Pump row, Quirk... quirks) {
        this(Quirks.of(row.id(), quirks), row);
    }

    Probe send(String topic, String payload) {
        said = device.receive(Message.of(topic, payload.replace('\'', '"')), nowMs);
        return this;
    }

    Probe at(double second) {
        nowMs = Math.round(second * 1000);
        said = device.advance(nowMs);
        return this;
    }

    Probe press(boolean on) {
        said = device.press(pump(), on, nowMs);
        return this;
    }

    Probe reconnect() {
        said = device.connect(nowMs);
        return this;
    }

    Probe reboot() {
        device.powerOff(nowMs);
        device.powerOn(nowMs);
        return reconnect();
    }

    SimPump pump() {
        return device.pumps().get(0);
    }

    boolean isOn() {
        return pump().isOn();
    }

    List<Message> said() {
        return said;
    }

    List<String> on(String topic) {
        return said.stream()
                .filter(message -> message.topic().matches(topic))
                .map(message -> message.payload().replace('"', '\''))
                .toList();
    }

    JsonNode json(String topic) {
        return said.stream()
                .filter(message -> message.topic().matches(topic))
                .map(message -> Cli.parse(message.payload()))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }
}
