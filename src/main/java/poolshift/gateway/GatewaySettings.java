package poolshift.gateway;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.control.api.ControlSettings;
import poolshift.feed.Feed;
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
     * @param forecasts by source, for each file that could be read
     */
    public record Inputs(
            List<Pump> fleet,
            @Nullable Path fleetFile,
            boolean fleetIsStored,
            Map<String, Forecast> forecasts,
            ForecastReader reader,
            List<Feed> feeds) {}

    public String httpUrl() {
        return (http.certificate() == null ? "http://" : "https://") + Ports.reachableAt(http.address()) + "/";
    }

    public String coapUrl() {
        return (coapKeys == null ? "coap://" : "coaps://") + Ports.reachableAt(coap);
    }
}
