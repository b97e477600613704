package poolshift.security;

import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import poolshift.model.Pump;

/**
 * Pre-shared keys for DTLS: one {@code identity key} a line. An identity is a pump's id or {@link #FORECASTER}. A
 * key is the bytes of its text, so the two words go unchanged into libcoap's {@code -u} and {@code -k}.
 */
public final class CoapKeys {
    /** The identity that may write forecasts and measurements. */
    public static final String FORECASTER = Pump.FORECASTER_ID;

    private final Map<String, Secret> keys;

    private CoapKeys(Map<String, Secret> keys) {
        this.keys = Collections.unmodifiableMap(keys);
    }

    public static CoapKeys read(Path file) {
        return new CoapKeys(Secrets.byName(file));
    }

    public Optional<Secret> key(String identity) {
        return Optional.ofNullable(keys.get(identity));
    }

    public Set<String> identities() {
        return keys.keySet();
    }
}
