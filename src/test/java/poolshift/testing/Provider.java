package poolshift.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A forecast's provider on loopback. */
public final class Provider implements AutoCloseable {
    public static final String FORECAST = "start,kw\n2024-06-21T10:00Z,1\n2024-06-21T11:00Z,2\n";

    /** Each as its path, query and headers. */
    public final List<String> calls = new CopyOnWriteArrayList<>();

    public volatile HttpHandler handler = exchange -> answer(exchange, 200, FORECAST);
    private final HttpServer server;

    public Provider() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            calls.add(exchange.getRequestURI() + " "
                    + exchange.getRequestHeaders().entrySet());
            handler.handle(exchange);
        });
        server.start();
    }

    public String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    /** Each header is a name, and then its value. */
    public static void answer(HttpExchange exchange, int status, String body, String... headers) throws IOException {
        try (exchange) {
            // On a connection that is kept, each answer waits 40 ms for an acknowledgement.
            exchange.getResponseHeaders().set("Connection", "close");
            for (int i = 0; i < headers.length; i += 2) {
                exchange.getResponseHeaders().set(headers[i], headers[i + 1]);
            }
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
