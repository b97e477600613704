package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import poolshift.testing.Child;
import poolshift.testing.Cli;
import poolshift.testing.Programs;

/** The queries that deploy/ ships, and checks of a gateway's metrics against them. */
final class Monitoring {
    private static final Pattern RULE = Pattern.compile("(?m)^ +expr: (.*)$");
    private static final Pattern SELECTOR = Pattern.compile("(poolshift_\\w+)(?:\\{([^}]*)})?");
    private static final Pattern MATCHER = Pattern.compile("(\\w+)=~?\"([^\"$]*)\"");

    private Monitoring() {}

    static String shipped(String file) throws IOException {
        return Files.readString(Path.of("deploy", file));
    }

    static List<String> panelQueries() throws IOException {
        JsonNode dashboard = Cli.parse(shipped("grafana/history.json"));
        return dashboard.findValuesAsText("expr");
    }

    /** Every metric that a query names exists, and so does each label value that it picks. */
    static void assertQueriesFindSeriesIn(String metrics) throws IOException {
        List<String> queries = new ArrayList<>(panelQueries());
        RULE.matcher(shipped("prometheus/rules.yml")).results().forEach(rule -> queries.add(rule.group(1)));
        List<MatchResult> selectors =
                SELECTOR.matcher(String.join("\n", queries)).results().toList();

        assertThat(selectors).hasSizeGreaterThan(queries.size());
        for (MatchResult selector : selectors) {
            List<String> series = metrics.lines()
                    .filter(line -> line.matches(selector.group(1) + "[ {].*"))
                    .toList();
            assertThat(series).as(selector.group()).isNotEmpty();
            MATCHER.matcher(String.valueOf(selector.group(2))).results().forEach(label -> {
                for (String value : label.group(2).split("\\|", -1)) {
                    assertThat(String.join("\n", series)).contains(label.group(1) + "=\"" + value + "\"");
                }
            });
        }
    }

    /** Only Poolshift's own series: the JVM's are Micrometer's to name. */
    static void assertLintFree(String metrics, Path scratch) throws IOException {
        List<String> own = metrics.lines()
                .filter(line -> line.matches("(# \\w+ )?poolshift_.*"))
                .toList();
        Path file = Files.write(scratch.resolve("metrics.txt"), own);

        assertThat(own).isNotEmpty();
        Child.run("sh", "-c", "\"$0\" check metrics < \"$1\"", Programs.find("promtool"), file);
    }
}
