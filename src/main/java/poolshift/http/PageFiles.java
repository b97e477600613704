package poolshift.http;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The page's files, which hold no data and so are open to all. They are served from memory: Vert.x would unpack each
 * to disk first, and a box with a full disk needs its page most.
 */
final class PageFiles {
    private static final Pattern PATH = Pattern.compile(
            "/index\\.html|/page(/[a-z-]+){1,2}\\.(js|css|svg)|/webjars/uplot/\\d[\\d.]*/dist/uPlot\\.(esm\\.js|min\\.css)");
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml");

    private record File(Buffer content, String tag) {}

    private final Map<String, File> files = new ConcurrentHashMap<>();

    /** Answers the request if it is for one of the files, and says whether it was. */
    boolean serve(HttpServerRequest request) {
        String path = request.path().equals("/") ? "/index.html" : request.path();
        File file = PATH.matcher(path).matches() ? files.computeIfAbsent(path, PageFiles::load) : null;
        if (file == null) {
            return false;
        }
        boolean known = file.tag().equals(request.getHeader("If-None-Match"));
        request.response()
                .setStatusCode(known ? 304 : 200)
                .putHeader("Content-Type", TYPES.get(path.substring(path.lastIndexOf('.') + 1)))
                .putHeader("Cache-Control", "no-cache")
                .putHeader("ETag", file.tag())
                .end(known ? Buffer.buffer() : file.content());
        return true;
    }

    private static @Nullable File load(String path) {
        try (InputStream in = PageFiles.class.getResourceAsStream("/META-INF/resources" + path)) {
            if (in == null) {
                return null;
            }
            byte[] bytes = in.readAllBytes();
            return new File(Buffer.buffer(bytes), "\"%x-%x\"".formatted(bytes.length, Arrays.hashCode(bytes)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
