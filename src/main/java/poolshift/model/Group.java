package poolshift.model;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** A part of the fleet, such as {@code north/feeder-7}. A pump is in its own group and in each one above it. */
public record Group(String path) implements Comparable<Group> {
    /** The root, which holds every pump. */
    public static final Group FLEET = new Group("");

    public static final int MAX_DEPTH = 8;

    /** The most that a fleet may have, with those above its pumps' own. */
    public static final int MAX_GROUPS = 1000;

    private static final int MAX_PATH_CHARS = 200;

    /** Each name becomes a level of a topic. */
    private static final Pattern NAME = Pattern.compile("(?=.*[\\p{L}\\p{N}])[\\p{L}\\p{M}\\p{N} ._-]+");

    /**
     * Reads a path as people type it. Spaces around a name, and a slash at either end, count for nothing.
     *
     * @throws BadInput with the end of a sentence that begins with the path
     */
    public static Group parse(String text) {
        if (text.length() > MAX_PATH_CHARS) {
            throw new BadInput("is longer than " + MAX_PATH_CHARS + " characters");
        }
        String bare = Normalizer.normalize(text.strip(), Normalizer.Form.NFC).replaceAll("^/|/$", "");
        if (bare.isEmpty()) {
            return FLEET;
        }
        List<String> names =
                Arrays.stream(bare.split("/", -1)).map(String::strip).toList();
        if (names.size() > MAX_DEPTH) {
            throw new BadInput("has " + names.size() + " levels, and a group may have " + MAX_DEPTH);
        }
        if (!names.stream().allMatch(name -> NAME.matcher(name).matches())) {
            throw new BadInput("must be names of letters, digits, spaces, '-', '_' and '.', joined by '/'");
        }
        return new Group(String.join("/", names));
    }

    /** Every group that holds one of these pumps, but for the whole fleet. */
    public static SortedSet<Group> allOf(Collection<Pump> pumps) {
        SortedSet<Group> groups = new TreeSet<>();
        for (Pump pump : pumps) {
            Group group = pump.group();
            while (!group.isFleet() && groups.add(group)) {
                group = group.parent();
            }
        }
        return groups;
    }

    public boolean isFleet() {
        return path.isEmpty();
    }

    /** The group just above. The whole fleet is its own parent. */
    public Group parent() {
        int slash = path.lastIndexOf('/');
        return slash < 0 ? FLEET : new Group(path.substring(0, slash));
    }

    /** Whether the other is this group, or lies below it. */
    public boolean contains(Group other) {
        return isFleet()
                || (other.path.startsWith(path)
                        && (other.path.length() == path.length() || other.path.charAt(path.length()) == '/'));
    }

    /** Throws {@link BadInput} with the nearest name, unless this is the whole fleet or one of the known groups. */
    public void requireAmong(Collection<Group> known) {
        if (isFleet() || known.contains(this)) {
            return;
        }
        List<String> paths = known.stream().map(Group::path).toList();
        String typed = path.toLowerCase(Locale.ROOT);
        String hint = paths.stream()
                .filter(each -> each.toLowerCase(Locale.ROOT).endsWith("/" + typed))
                .findFirst()
                .or(() -> Spelling.nearest(typed, paths, each -> each.toLowerCase(Locale.ROOT), MAX_PATH_CHARS))
                .map(near -> "; the nearest is " + near)
                .orElse(": the fleet file gives no pump a group");
        throw new BadInput("there is no group " + path + hint);
    }

    /** As a sentence names it. */
    public String label() {
        return isFleet() ? "the fleet" : path;
    }

    /** A group comes just before those below it. */
    @Override
    public int compareTo(Group other) {
        return path.replace('/', '\0').compareTo(other.path.replace('/', '\0'));
    }
}
