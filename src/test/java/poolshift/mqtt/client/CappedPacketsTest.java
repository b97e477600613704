package poolshift.mqtt.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttPubAck;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttPublish;
import org.eclipse.paho.client.mqttv3.internal.wire.MqttWireMessage;
import org.junit.jupiter.api.Test;

/** Paho's own encoder and decoder stand on either side. */
class CappedPacketsTest {
    private static final int CAP = 200;

    @Test
    void cutsOnlyWhatIsTooLargeWhereverTheSocketStalls() throws Exception {
        Random random = new Random(1);
        ByteArrayOutputStream sent = new ByteArrayOutputStream();
        List<byte[]> expected = new ArrayList<>();
        for (int size : new int[] {0, 1, 120, CAP, CAP + 1, CAP + 2, 20_000, 5, 3_000_000, 7}) {
            byte[] payload = new byte[size];
            random.nextBytes(payload);
            int qos = random.nextInt(2);
            sent.write(publish(payload, qos));
            sent.write(bytes(new MqttPubAck(9)));
            expected.add(publish(java.util.Arrays.copyOf(payload, Math.min(size, CAP + 1)), qos));
            expected.add(bytes(new MqttPubAck(9)));
        }
        ByteArrayOutputStream wanted = new ByteArrayOutputStream();
        expected.forEach(wanted::writeBytes);

        InputStream capped =
                new CappedPackets(stalling(sent.toByteArray(), random), topic -> topic.equals("a/é") ? CAP : 0);

        assertThat(readAsPahoDoes(capped)).isEqualTo(wanted.toByteArray());
    }

    private static byte[] publish(byte[] payload, int qos) throws MqttException {
        MqttMessage message = new MqttMessage(payload);
        message.setQos(qos);
        MqttPublish packet = new MqttPublish("a/é", message);
        packet.setMessageId(77);
        return bytes(packet);
    }

    private static byte[] bytes(MqttWireMessage packet) throws MqttException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(packet.getHeader());
        out.writeBytes(packet.getPayload());
        return out.toByteArray();
    }

    private static InputStream stalling(byte[] content, Random random) {
        ByteArrayInputStream rest = new ByteArrayInputStream(content);
        return new InputStream() {
            @Override
            public int read() {
                return rest.read();
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                if (random.nextInt(3) == 0) {
                    throw new SocketTimeoutException();
                }
                return rest.read(into, offset, Math.min(length, 1 + random.nextInt(random.nextBoolean() ? 3 : 300)));
            }
        };
    }

    private static byte[] readAsPahoDoes(InputStream in) throws IOException {
        ByteArrayOutputStream received = new ByteArrayOutputStream();
        byte[] buffer = new byte[50];
        for (int count = 0; count >= 0; ) {
            try {
                count = in.read(buffer);
                received.write(buffer, 0, Math.max(0, count));
            } catch (SocketTimeoutException e) {
                count = 0;
            }
        }
        return received.toByteArray();
    }
}
