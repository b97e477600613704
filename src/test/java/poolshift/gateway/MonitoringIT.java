package poolshift.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import poolshift.testing.Child;
import poolshift.testing.Programs;
import poolshift.wire.Json;

/** The alert rules and the Grafana queries, as Prometheus's own tool judges them. */
class MonitoringIT {
    private final String promtool = Programs.find("promtool");

    private static List<String> named(String key, String file) throws IOException {
        return Pattern.compile(key + ": (\\w+)")
                .matcher(Monitoring.shipped("prometheus/" + file))
                .results()
                .map(name -> name.group(1))
                .toList();
    }

    @Test
    void theSettingsAndRulesAreValid() throws IOException {
        Child.run(promtool, "check", "config", "deploy/prometheus/prometheus.yml");

        assertThat(Child.run(promtool, "check", "rules", "deploy/prometheus/rules.yml"))
                .contains("SUCCESS: " + named("alert", "rules.yml").size() + " rules");
    }

    @Test
    void everyRuleHasATestAndPassesIt() throws IOException {
        assertThat(named("alertname", "rules.test.yml")).hasSameElementsAs(named("alert", "rules.yml"));

        assertThat(Child.run(promtool, "test", "rules", "deploy/prometheus/rules.test.yml"))
                .contains("SUCCESS");
    }

    @Test
    void everyPanelsQueryParses(@TempDir Path scratch) throws IOException {
        ObjectNode file = Json.newObject();
        ArrayNode rules =
                file.putArray("groups").addObject().put("name", "panels").putArray("rules");
        for (String query : Monitoring.panelQueries()) {
            rules.addObject().put("record", "panel_" + rules.size()).put("expr", query);
        }
        Path asRules = Files.write(scratch.resolve("panels.yml"), Json.bytes(file));

        assertThat(rules).isNotEmpty();
        assertThat(Child.run(promtool, "check", "rules", asRules)).contains("SUCCESS: " + rules.size() + " rules");
    }
}
