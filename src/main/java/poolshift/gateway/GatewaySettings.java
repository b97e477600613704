package poolshift.gateway;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.forecast.ForecastReader;
import poolshift.model.Forecast;
import poolshift.model.Pump;
import poolshift.mqtt.MqttSettings;
import poolshift.security.CoapKeys;
import poolshift.security.Secret;

/**
 * Everything that a gateway is started with, already read and checked.
 *
 * @param embeddedBroker where to start one; null if the broker is someone else's
 * @param coapKeys null for CoAP without DTLS
 */
public record GatewaySettings(
        ControlSettings control,
        GatewayClock clock,
        Inputs inputs,
        Path data,
        MqttSettings mqtt,
        @Nullable InetSocketAddress embeddedBroker,
        InetSocketAddress coap,
        @Nullable CoapKeys coapKeys,
        Http http) {

    /**
     * The fleet and forecast to start with, and where newer ones come from.
     *
     * @param poll how often to fetch the URL; null for its provider's usual interval
     */
    public record Inputs(
            List<Pump> fleet,
            @Nullable Path fleetFile,
            Forecast forecast,
            ForecastReader reader,
            @Nullable Path forecastFile,
            @Nullable URI forecastUrl,
            @Nullable Duration poll) {}

    /**
     * The page, the API and who may use them.
     *
     * @param readToken lets its holder look
     * @param steerToken lets its holder look and give orders
     * @param certificate with its key, as PEM; null for plain HTTP
     */
    public record Http(
            InetSocketAddress address,
            @Nullable Secret readToken,
            @Nullable Secret steerToken,
            @Nullable Path certificate,
            @Nullable Path key) {

        public String url() {
            return (certificate == null ? "http://" : "https://") + Ports.reachableAt(address) + "/";
        }
    }

    public String coapUrl() {
        return (coapKeys == null ? "coap://" : "coaps://") + Ports.reachableAt(coap);
    }
}
