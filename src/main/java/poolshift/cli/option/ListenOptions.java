package poolshift.cli.option;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import poolshift.control.api.ControlSettings;
import poolshift.gateway.GatewayClock;
import poolshift.gateway.GatewaySettings;
import poolshift.gateway.Ports;
import poolshift.http.HttpSettings;
import poolshift.model.BadInput;
import poolshift.mqtt.MqttSettings;
import poolshift.security.BrokerLogin;
import poolshift.security.CoapKeys;
import poolshift.security.Secret;
import poolshift.security.Secrets;
import poolshift.security.Tls;

/** Where the gateway listens, and whom it lets in. */
public final class ListenOptions {
    private static final String READ_VARIABLE = "POOLSHIFT_HTTP_READ_TOKEN";
    private static final String STEER_VARIABLE = "POOLSHIFT_HTTP_STEER_TOKEN";

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "For the page, the API and health. Default: 8080.")
    @Nullable
    Integer httpPort;

    @Option(names = "--coap-port", paramLabel = "PORT", description = "Default: 5683, or 5684 with --coap-keys.")
    @Nullable
    Integer coapPort;

    @Option(names = "--mqtt-port", paramLabel = "PORT", description = "For the embedded broker. Default: 1883.")
    @Nullable
    public Integer mqttPort;

    @Option(names = "--http-host", paramLabel = "ADDRESS", description = "Where HTTP listens. Default: 127.0.0.1.")
    String httpHost = "127.0.0.1";

    @Option(names = "--coap-host", paramLabel = "ADDRESS", description = "Where CoAP listens. Default: 127.0.0.1.")
    String coapHost = "127.0.0.1";

    @Option(
            names = "--mqtt-host",
            paramLabel = "ADDRESS",
            description = "Where the embedded broker listens. Default: 127.0.0.1.")
    public String mqttHost = "127.0.0.1";

    @Option(
            names = "--coap-keys",
            paramLabel = "FILE",
            description = "Turns DTLS on: an identity and its key on each line.")
    @Nullable
    public Path coapKeys;

    @Option(
            names = "--http-read-token-file",
            paramLabel = "FILE",
            description = "The token for looking. Default: the variable " + READ_VARIABLE + ".")
    @Nullable
    Path readTokenFile;

    @Option(
            names = "--http-steer-token-file",
            paramLabel = "FILE",
            description = "The token for giving orders. Default: the variable " + STEER_VARIABLE + ".")
    @Nullable
    Path steerTokenFile;

    @Option(names = "--http-cert", paramLabel = "FILE", description = "Turns HTTPS on: the certificate, as PEM.")
    @Nullable
    Path httpCertificate;

    @Option(names = "--http-key", paramLabel = "FILE", description = "Its private key, as PEM.")
    @Nullable
    Path httpKey;

    @Option(
            names = "--insecure",
            fallbackValue = Settings.FLAG_GIVEN,
            description = "Allow listening beyond loopback without credentials.")
    boolean insecure;

    /** The sockets to open, with their credentials. There is no broker's if the broker is someone else's. */
    public record Doors(
            HttpSettings http, InetSocketAddress coap, @Nullable CoapKeys keys, @Nullable InetSocketAddress broker) {

        public BrokerLogin embeddedLogin() {
            return BrokerLogin.anonymous("tcp://" + Ports.reachableAt(Objects.requireNonNull(broker)));
        }

        public GatewaySettings settings(
                ControlSettings control,
                GatewayClock clock,
                GatewaySettings.Inputs inputs,
                Path data,
                MqttSettings mqtt) {
            return new GatewaySettings(control, clock, inputs, data, mqtt, broker, coap, keys, http);
        }
    }

    /**
     * Checks the credentials, then tries each port.
     *
     * @param dodge whether a busy port that the user did not name gives way to any free one
     */
    public Doors open(boolean embeddedBroker, boolean dodge) {
        Secret read = Secrets.find(readTokenFile, READ_VARIABLE).orElse(null);
        Secret steer = Secrets.find(steerTokenFile, STEER_VARIABLE).orElse(null);
        CoapKeys keys = coapKeys == null ? null : CoapKeys.read(coapKeys);
        // Read now for the sake of a plain error; Quarkus reads them again.
        var unused = httpCertificate == null && httpKey == null ? null : Tls.context(null, httpCertificate, httpKey);

        List<String> faults = new ArrayList<>();
        InetAddress http =
                host(httpHost, "--http-host", read != null || steer != null, "give --http-steer-token-file", faults);
        InetAddress coap = host(coapHost, "--coap-host", keys != null, "give --coap-keys", faults);
        InetAddress mqtt = host(mqttHost, "--mqtt-host", !embeddedBroker, "use Mosquitto with --broker", faults);
        if (!faults.isEmpty()) {
            throw new BadInput(faults);
        }
        InetSocketAddress page = claim(Ports.TCP, http, httpPort, 8080, "--http-port", dodge);
        InetSocketAddress broker = embeddedBroker ? claim(Ports.TCP, mqtt, mqttPort, 1883, "--mqtt-port", dodge) : null;
        if (broker != null && broker.getPort() == page.getPort()) {
            throw new BadInput("--http-port and --mqtt-port must differ.");
        }
        return new Doors(
                new HttpSettings(page, read, steer, httpCertificate, httpKey),
                claim(Ports.UDP, coap, coapPort, keys == null ? 5683 : 5684, "--coap-port", dodge),
                keys,
                broker);
    }

    private InetAddress host(String name, String option, boolean guarded, String remedy, List<String> faults) {
        try {
            InetAddress address = InetAddress.getByName(name);
            if (!address.isLoopbackAddress() && !guarded && !insecure) {
                faults.add("%s %s would let anyone on the network in without credentials: %s, or say --insecure."
                        .formatted(option, name, remedy));
            }
            return address;
        } catch (UnknownHostException e) {
            throw new BadInput(option + " '" + name + "' is not an address of this machine.");
        }
    }

    private static InetSocketAddress claim(
            Ports protocol, InetAddress host, @Nullable Integer named, int usual, String option, boolean dodge) {
        if (named != null && (named < 0 || named > 65_535)) {
            throw new BadInput(option + " must be from 0 to 65535, where 0 is any free port.");
        }
        InetSocketAddress address = new InetSocketAddress(host, named == null ? usual : named);
        boolean givesWay = dodge && named == null && !protocol.isFree(address);
        return protocol.claim(givesWay ? new InetSocketAddress(host, 0) : address, option);
    }
}
