package poolshift.http;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import poolshift.security.Secret;

/**
 * The page, the API and who may use them.
 *
 * @param readToken lets its holder look
 * @param steerToken lets its holder look and give orders
 * @param certificate with its key, as PEM; null for plain HTTP
 */
public record HttpSettings(
        InetSocketAddress address,
        @Nullable Secret readToken,
        @Nullable Secret steerToken,
        @Nullable Path certificate,
        @Nullable Path key) {}
