package poolshift.gateway;

import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.forecast.ForecastReader;
import poolshift.http.HttpSettings;
import poolshift.model.Forecast;
import poolshift.model.Pump;
import poolshift.mqtt.MqttSettings;
import poolshift.security.CoapKeys;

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
        HttpSettings http) {

    /**
     * The fleet and forecast to start with, and where newer ones come from.
     *
     * @param fleetIsStored whether the fleet file was refused, so that this fleet is the last good one
     * @param poll how often to fetch the URL; null for its provider's usual interval
     */
    public record Inputs(
            List<Pump> fleet,
            @Nullable Path fleetFile,
            boolean fleetIsStored,
            Forecast forecast,
            ForecastReader reader,
            @Nullable Path forecastFile,
            @Nullable URI forecastUrl,
            @Nullable Duration poll) {}

    public String httpUrl() {
        return (http.certificate() == null ? "http://" : "https://") + Ports.reachableAt(http.address()) + "/";
    }

    public String coapUrl() {
        return (coapKeys == null ? "coap://" : "coaps://") + Ports.reachableAt(coap);
    }
}
