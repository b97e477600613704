package poolshift.commission;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import poolshift.device.ZigbeeOutlet;
import poolshift.model.BadInput;
import poolshift.wire.Message;

/** Reads what anyone on a broker may have sent. Whatever is not JSON has no fields. */
final class Loose {
    static final int MAX_BYTES = ZigbeeOutlet.MAX_LIST_BYTES;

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

    static Map<String, List<ZigbeeOutlet>> zigbeeOutlets(Message list) {
        try {
            return ZigbeeOutlet.read(list.payload());
        } catch (BadInput e) {
            return Map.of();
        }
    }
}
