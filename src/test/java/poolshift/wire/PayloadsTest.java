package poolshift.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.control.api.Command;
import poolshift.control.api.Input;
import poolshift.control.api.Mode;
import poolshift.model.BadInput;
import poolshift.model.Pump;
import poolshift.model.Window;

class PayloadsTest {
    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    @Test
    void aCommandIsWrittenAsTheManualShowsIt() {
        Pump pump = Pump.of("garden-7", 1100, Duration.ofHours(8), Window.ofHours(0, 24));
        Command command =
                new Command(pump, true, 17, 7500, OffsetDateTime.parse("2013-06-21T10:00-07:00"), null, false, false);

        assertThat(new String(PumpPayloads.command(command), UTF_8))
                .isEqualTo(
                        "{\"on\":true,\"seq\":17,\"lease_s\":7500,\"issued\":\"2013-06-21T10:00:00-07:00\",\"fallback\":null}");
    }

    @Test
    void aStatusNeedsOnlyOn() {
        assertThat(PumpPayloads.status("p", bytes("{\"on\":false,\"rssi\":-60}")))
                .isEqualTo(new Input.Status("p", false, null, null, Input.Cause.UNKNOWN));
        assertThat(PumpPayloads.status("p", bytes("{\"on\":true,\"power_w\":1020,\"seq\":17,\"cause\":\"local\"}")))
                .isEqualTo(new Input.Status("p", true, 1020.0, 17L, Input.Cause.LOCAL));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"on\":\"yes\"} | on must be true or false",
                "{\"on\":true,\"power_w\":\"1 kW\"} | power_w must be a number",
                "{\"on\":true,\"power_w\":1e999} | power_w must be a number",
                "{\"on\":true,\"seq\":9007199254740992} | below 2^53",
                "{\"on\":true,\"seq\":1.5} | must be an integer",
                "{\"on\":true} trailing | not valid JSON",
                "[true] | not a JSON object"
            })
    void aBadStatusIsRefusedWithItsCause(String payload, String cause) {
        assertThatThrownBy(() -> PumpPayloads.status("p", bytes(payload)))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(cause);
    }

    @Test
    void sizeAndNestingAreLimited() {
        assertThatThrownBy(() -> Json.object(bytes("{\"a\":" + "[".repeat(5000))))
                .hasMessageContaining("nested");
        assertThatThrownBy(() -> Json.object(new byte[Json.MAX_BYTES + 1])).hasMessageContaining("larger than 64 KB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NaN", "unavailable", "0x10", "1d", "-127", "85", ""})
    void whatAFailedThermometerSendsIsNoTemperature(String payload) {
        assertThatThrownBy(() -> Measurements.temperature(bytes(payload))).isInstanceOf(BadInput.class);
    }

    @Test
    void ordersComeBareOrAsJson() {
        assertThat(OrderPayloads.mode("t", "p", bytes("ON\n"), ZoneOffset.UTC))
                .isEqualTo(new Input.SetMode("t", "p", Mode.ON, null));
        assertThat(OrderPayloads.mode("t", "p", bytes("{\"mode\":\"off\",\"minutes\":60}"), ZoneOffset.UTC))
                .isEqualTo(new Input.SetMode("t", "p", Mode.OFF, Duration.ofHours(1)));
        assertThat(OrderPayloads.limit("t", bytes("{\"kw\":20,\"minutes\":120}")))
                .isEqualTo(new Input.SetLimit("t", 20, Duration.ofHours(2)));
        assertThat(OrderPayloads.limit("t", bytes("none"))).isEqualTo(new Input.LiftLimit("t"));
    }

    @Test
    void aMisspeltFieldIsNotTakenForTheDefault() {
        assertThat(OrderPayloads.mode("t", "p", bytes("{\"mode\":\"on\",\"minute\":5}"), ZoneOffset.UTC))
                .isEqualTo(new Input.Unreadable("t", "'minute' is neither mode, minutes nor until"));
    }
}
