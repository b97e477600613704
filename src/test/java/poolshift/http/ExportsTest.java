package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.wire.Json;

class ExportsTest {
    @Test
    void aNegativeNumberStaysANumberAndTextStaysText() {
        JsonNode row = Json.newObject().put("id", "-1.5").put("shed_kwh", -1.5).putNull("end");

        assertThat(Exports.csv("events", List.of("id", "shed_kwh", "end"), List.of(row), each -> each)
                        .getEntity())
                .isEqualTo("id,shed_kwh,end\n'-1.5,-1.5,\n");
    }
}
