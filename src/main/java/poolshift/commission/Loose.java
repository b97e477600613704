package poolshift.commission;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import poolshift.wire.Message;

/** Reads what anyone on a broker may have sent. Whatever is not JSON has no fields. */
final class Loose {
    /** Zigbee2MQTT's list of devices takes some kilobytes for each. */
    static final int MAX_BYTES = 16 << 20;

    private static final ObjectMapper MAPPER = new ObjectMapper();

    private Loose() {}

    static JsonNode json(Message message) {
        try {
            return message.payload().length > MAX_BYTES
                    ? MissingNode.getInstance()
                    : MAPPER.readTree(message.payload());
        } catch (IOException e) {
            return MissingNode.getInstance();
        }
    }
}
