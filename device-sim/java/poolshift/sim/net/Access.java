package poolshift.sim.net;

import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;
import poolshift.security.BrokerLogin;
import poolshift.security.CoapKeys;
import poolshift.security.Secret;

/**
 * How the devices reach the gateway.
 *
 * @param broker null if all pumps speak CoAP
 * @param pumpPasswords by pump id; a pump that has one logs in as itself
 */
public record Access(
        @Nullable BrokerLogin broker, Map<String, Secret> pumpPasswords, URI coap, @Nullable CoapKeys coapKeys) {

    public Access {
        if (coap.getHost() == null
                || coap.getUserInfo() != null
                || coap.getPort() == 0
                || coap.getPort() > 65_535
                || !String.valueOf(coap.getScheme()).matches("coaps?")) {
            throw new BadInput("--coap must be a URL such as coap://localhost:5683 or coaps://host:5684.");
        }
        if (coap.getScheme().equals("coaps") != (coapKeys != null)) {
            throw new BadInput("coaps:// and --coap-keys go together: give both or neither.");
        }
    }
}
