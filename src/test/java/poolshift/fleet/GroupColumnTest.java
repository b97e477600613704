package poolshift.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import poolshift.model.Group;
import poolshift.model.Pump;
import poolshift.table.Text;

class GroupColumnTest {
    private static final String HEADER = "id,power_kw,hours,group\n";

    private final List<String> warnings = new ArrayList<>();

    private List<Pump> read(String content) {
        return FleetFile.read(Text.of(content.getBytes(UTF_8), "fleet.csv", 4), Duration.ofMinutes(30), warnings::add);
    }

    private List<String> paths(String content) {
        return read(content).stream().map(pump -> pump.group().path()).toList();
    }

    @Test
    void pumpsOfOneGroupShareItHoweverItIsTyped() {
        List<Pump> pumps = read(HEADER + "a,1,8,north/feeder-7\nb,1,8, /north / feeder-7/\nc,1,8,\nd,1,8,N/A");
        assertThat(pumps.get(0).group())
                .isEqualTo(new Group("north/feeder-7"))
                .isSameAs(pumps.get(1).group());
        assertThat(pumps.subList(2, 4)).allMatch(pump -> pump.group().isFleet());
        assertThat(warnings).isEmpty();
    }

    @Test
    void aValueThatIsNoPathLeavesItsPumpInTheNearestGroupAbove() {
        assertThat(paths(HEADER + "a,1,8,north/feeder #7\nb,1,8,Smith & Sons\nc,1,8,1/2/3/4/5/6/7/8/9\nd,1,8,south"))
                .containsExactly("north", "", "1/2/3/4/5/6/7/8", "south");
        assertThat(warnings)
                .singleElement()
                .asString()
                .startsWith("fleet.csv: on line 2, group 'north/feeder #7' must be names of")
                .endsWith("so the pump is only in north (3 such rows)");
    }

    @Test
    void groupsPastTheLimitAreLeftOutAndTheFileIsStillRead() {
        List<Pump> pumps = read(IntStream.rangeClosed(1, Group.MAX_GROUPS + 1)
                .mapToObj(number -> "p" + number + ",1,8,town/customer-" + number)
                .collect(Collectors.joining("\n", HEADER, "")));
        assertThat(Group.allOf(pumps)).hasSize(Group.MAX_GROUPS);
        assertThat(pumps.get(Group.MAX_GROUPS).group().path()).isEqualTo("town");
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("line 1001, group 'town/customer-1000' is past the limit of 1000 groups", "(2 such rows)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"groups", "Grup", "Tariff group"})
    void aColumnWithANameLikeItIsStillTheUsersOwn(String name) {
        assertThat(paths("id,power_kw,hours," + name + "\na,1,8,north")).containsExactly("");
        assertThat(warnings).singleElement().asString().contains("not read: '" + name + "'", "call it group");
    }

    @Test
    void neitherASecondSuchColumnNorATitleRefusesAFile() {
        assertThat(paths("Name,Group,ID\n\nid,power_kw,hours,group,Group\na,1,8,north,B"))
                .containsExactly("north");
        assertThat(warnings).containsExactly("fleet.csv: these columns are not read: 'Group'");
    }

    @Test
    void pathsThatDifferOnlyInCaseGetOneWarning() {
        assertThat(paths(HEADER + "a,1,8,north/f1\nb,1,8,North/f1")).containsExactly("north/f1", "North/f1");
        assertThat(warnings)
                .singleElement()
                .asString()
                .contains("north and North differ only in case")
                .doesNotContain("pairs");
    }

    @Test
    void groupsAreWrittenOnlyWhereThereAreAnyAndReadBack() {
        List<Pump> plain = ExampleFleet.of(8, 1);
        List<Pump> grouped = ExampleFleet.onFeeders(plain, 3);
        StringBuilder plainCsv = new StringBuilder();
        StringBuilder groupedCsv = new StringBuilder();
        FleetFile.write(plain, plainCsv);
        FleetFile.write(grouped, groupedCsv);

        assertThat(plainCsv).doesNotContain("group");
        assertThat(read(groupedCsv.toString())).isEqualTo(grouped);
        assertThat(Group.allOf(grouped))
                .extracting(Group::path)
                .containsExactly("north", "north/feeder-1", "north/feeder-2", "south", "south/feeder-3");
    }
}
