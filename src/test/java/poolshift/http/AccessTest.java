package poolshift.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.MultiMap;
import java.net.InetSocketAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import poolshift.security.Secret;

class AccessTest {
    @ParameterizedTest(name = "on {0} with tokens {1}, sending {2}")
    @CsvSource({
        "127.0.0.1, none,       ,      200, 200",
        "127.0.0.1, none,       wrong, 200, 200",
        "127.0.0.1, read,       ,      401, 401",
        "127.0.0.1, read,       read,  200, 403",
        "127.0.0.1, steer,      ,      200, 401",
        "127.0.0.1, steer,      wrong, 401, 401",
        "127.0.0.1, steer,      steer, 200, 200",
        "127.0.0.1, read+steer, ,      401, 401",
        "127.0.0.1, read+steer, stee,  401, 401",
        "127.0.0.1, read+steer, read,  200, 403",
        "127.0.0.1, read+steer, steer, 200, 200",
        "0.0.0.0,   none,       ,      200, 200",
        "0.0.0.0,   read,       read,  200, 403",
        "0.0.0.0,   steer,      ,      401, 401",
        "0.0.0.0,   steer,      steer, 200, 200"
    })
    void tokensGiveRights(String address, String tokens, String sent, int reading, int steering) {
        MultiMap headers = headers("Host", "localhost:8080", "Authorization", sent == null ? null : "bearer " + sent);

        assertThat(statuses(access(address, tokens), headers)).containsExactly(reading, steering);
    }

    @ParameterizedTest(name = "Host {0}")
    @CsvSource({
        "localhost,                 200",
        "pool.localhost:8080,       200",
        "127.0.0.1:8080,            200",
        "[::1]:8080,                200",
        "[0:0:0:0:0:0:0:1]:8080,    200",
        "other.example:8080,        403",
        "localhost.other.example,   403",
        "127.0.0.1.other.example,   403",
        "notlocalhost,              403"
    })
    void withoutATokenOnlyLoopbackNamesAreAnswered(String host, int status) {
        assertThat(statuses(access("127.0.0.1", "none"), headers("Host", host))).containsExactly(status, status);
    }

    @ParameterizedTest(name = "sending {0}")
    @CsvSource({", 401", "Bearer steer, 200"})
    void behindAProxyTheTokenIsNeededEvenToRead(String authorization, int status) {
        MultiMap headers = headers("Host", "pools.example", "Authorization", authorization);

        assertThat(statuses(access("127.0.0.1", "steer"), headers)).containsExactly(status, status);
    }

    @ParameterizedTest(name = "Origin {0}, site {1}, mode {2}")
    @CsvSource({
        "http://localhost:8080, ,            ,         200, 200",
        "https://pools.example, same-origin, cors,     200, 200",
        ",                      none,        navigate, 200, 200",
        ",                      cross-site,  navigate, 200, 403",
        "http://other.example,  cross-site,  cors,     403, 403",
        "http://localhost:3000, same-site,   cors,     403, 403",
        "http://localhost:3000, ,            ,         403, 403",
        "null,                  ,            ,         403, 403"
    })
    void anotherSiteMayOnlyLinkHere(String origin, String site, String mode, int reading, int steering) {
        MultiMap headers =
                headers("Host", "localhost:8080", "Origin", origin, "Sec-Fetch-Site", site, "Sec-Fetch-Mode", mode);

        assertThat(statuses(access("127.0.0.1", "none"), headers)).containsExactly(reading, steering);
    }

    private static Access access(String address, String tokens) {
        return new Access(new HttpSettings(
                new InetSocketAddress(address, 8080),
                tokens.contains("read") ? new Secret("read") : null,
                tokens.contains("steer") ? new Secret("steer") : null,
                null,
                null));
    }

    private static MultiMap headers(String... namesAndValues) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            if (namesAndValues[i + 1] != null) {
                headers.add(namesAndValues[i], namesAndValues[i + 1]);
            }
        }
        return headers;
    }

    private static int[] statuses(Access access, MultiMap headers) {
        return new int[] {status(access, Access.Right.READ, headers), status(access, Access.Right.STEER, headers)};
    }

    private static int status(Access access, Access.Right needed, MultiMap headers) {
        try {
            access.admit(needed, headers);
            return 200;
        } catch (ProblemDetail problem) {
            return problem.status;
        }
    }
}
