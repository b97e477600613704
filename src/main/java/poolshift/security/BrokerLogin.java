package poolshift.security;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;

/**
 * Where an MQTT broker is, and how to get in. A faulty combination is refused as {@link BadInput}.
 *
 * @param url {@code tcp://} or {@code mqtt://}; for TLS {@code ssl://} or {@code mqtts://}
 * @param ca the authority behind the broker's certificate; null for those of the system
 */
public record BrokerLogin(
        String url,
        @Nullable String user,
        @Nullable Secret password,
        @Nullable Path ca,
        @Nullable Path certificate,
        @Nullable Path key) {

    private static final Pattern URL = Pattern.compile(
            "(?i)(?<scheme>tcp|mqtt|ssl|mqtts)://(?<host>[\\w.-]+|\\[[0-9a-f:.]+])(?::(?<port>\\d{1,5}))?/?");
    private static final int PLAIN_PORT = 1883;
    private static final int TLS_PORT = 8883;

    public BrokerLogin {
        boolean tls = isTls(parts(url));
        if (!tls && (ca != null || certificate != null || key != null)) {
            throw new BadInput("Certificates need TLS, which " + url + " does not use: write ssl:// or mqtts://.");
        }
        if (password != null && user == null) {
            throw new BadInput("An MQTT password needs a user: give --mqtt-user.");
        }
    }

    public static BrokerLogin anonymous(String url) {
        return new BrokerLogin(url, null, null, null, null, null);
    }

    public BrokerLogin withUser(String name, Secret secret) {
        return new BrokerLogin(url, name, secret, ca, certificate, key);
    }

    public boolean usesTls() {
        return isTls(parts(url));
    }

    public String host() {
        return parts(url).group("host");
    }

    public int port() {
        String port = parts(url).group("port");
        return port != null ? Integer.parseInt(port) : usesTls() ? TLS_PORT : PLAIN_PORT;
    }

    /** The URL as Paho wants it. */
    public String serverUri() {
        return (usesTls() ? "ssl://" : "tcp://") + host() + ":" + port();
    }

    /** Fresh options for MQTT 3.1.1 with a clean session, these credentials, and the host name verified under TLS. */
    public MqttConnectOptions connectOptions() {
        MqttConnectOptions options = new MqttConnectOptions();
        // Left to itself, Paho tries 3.1 after any refusal and reports only that second failure.
        options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
        options.setCleanSession(true);
        if (user != null) {
            options.setUserName(user);
        }
        if (password != null) {
            options.setPassword(password.chars());
        }
        if (usesTls()) {
            options.setSocketFactory(
                    new PromptSockets(Tls.context(ca, certificate, key).getSocketFactory()));
            options.setHttpsHostnameVerificationEnabled(true);
        } else {
            options.setSocketFactory(new PromptSockets.Plain());
        }
        return options;
    }

    private static boolean isTls(Matcher parts) {
        return parts.group("scheme").toLowerCase(Locale.ROOT).matches("ssl|mqtts");
    }

    private static Matcher parts(String url) {
        if (url.contains("@") || url.contains("?")) {
            throw new BadInput("The broker's URL must not hold a user or password, which other users could read: give "
                    + "--mqtt-user, and --mqtt-password-file or POOLSHIFT_MQTT_PASSWORD.");
        }
        Matcher parts = URL.matcher(url.strip());
        if (!parts.matches()) {
            throw new BadInput("'" + url + "' is not a broker's URL such as tcp://localhost:1883 or ssl://host:8883.");
        }
        int port = parts.group("port") == null ? PLAIN_PORT : Integer.parseInt(parts.group("port"));
        if (port < 1 || port > 65_535) {
            throw new BadInput("The port in " + url + " is not from 1 to 65535.");
        }
        return parts;
    }
}
