package poolshift.cli.option;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import poolshift.security.BrokerLogin;
import poolshift.security.Secrets;

/** Which MQTT broker, how to get in, and under which topics. */
public final class BrokerOptions {
    private static final String PASSWORD_VARIABLE = "POOLSHIFT_MQTT_PASSWORD";

    @Option(
            names = "--broker",
            paramLabel = "URL",
            description = "The MQTT broker: tcp://host:1883, or ssl://host:8883 for TLS.")
    @Nullable
    public String url;

    @Option(
            names = "--prefix",
            paramLabel = "TOPIC",
            converter = TopicConverter.class,
            description = "What the gateway's topics begin with. Default: poolshift.")
    public String prefix = "poolshift";

    @Option(names = "--mqtt-user", paramLabel = "NAME", description = "The user at the broker.")
    @Nullable
    String user;

    @Option(
            names = "--mqtt-password-file",
            paramLabel = "FILE",
            description = "A file with that user's password. Default: the variable " + PASSWORD_VARIABLE + ".")
    @Nullable
    Path passwordFile;

    @Option(
            names = "--mqtt-ca",
            paramLabel = "FILE",
            description = "The authority behind the broker's certificate, as PEM. Default: the system's.")
    @Nullable
    Path ca;

    @Option(names = "--mqtt-cert", paramLabel = "FILE", description = "A client certificate, as PEM.")
    @Nullable
    Path certificate;

    @Option(names = "--mqtt-key", paramLabel = "FILE", description = "The client certificate's private key, as PEM.")
    @Nullable
    Path key;

    @Option(
            names = "--zigbee-base",
            paramLabel = "TOPIC",
            converter = TopicConverter.class,
            description = "Zigbee2MQTT's base topic. Default: zigbee2mqtt.")
    public String zigbeeBase = "zigbee2mqtt";

    public BrokerLogin login(String brokerUrl) {
        // A password left in the environment must not stand in the way of an anonymous login.
        boolean wantsPassword = user != null || passwordFile != null;
        return new BrokerLogin(
                brokerUrl,
                user,
                wantsPassword ? Secrets.find(passwordFile, PASSWORD_VARIABLE).orElse(null) : null,
                ca,
                certificate,
                key);
    }

    static final class TopicConverter implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            String topic = text.endsWith("/") ? text.substring(0, text.length() - 1) : text;
            if (!topic.matches("[^$+#\\p{Cntrl}][^+#\\p{Cntrl}]{0,199}")) {
                throw new TypeConversionException(
                        "'" + text + "' is not a topic of 1 to 200 characters without +, # or a leading $");
            }
            return topic;
        }
    }
}
