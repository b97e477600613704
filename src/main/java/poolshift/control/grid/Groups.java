package poolshift.control.grid;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import poolshift.control.pump.PumpState;
import poolshift.model.Group;

/** The fleet's groups, and the power of each with all below it, kept up to date one pump at a time. */
public final class Groups {

    private static final class Node {
        final @Nullable Node parent;
        final List<PumpState> members = new ArrayList<>();
        long loadW;
        long drawW;
        private double wattMs;
        private long sinceMs;

        Node(@Nullable Node parent) {
            this.parent = parent;
        }

        void add(long moreLoadW, long moreDrawW, long nowMs) {
            for (Node node = this; node != null; node = node.parent) {
                node.wattMs += (double) node.loadW * (nowMs - node.sinceMs);
                node.sinceMs = nowMs;
                node.loadW += moreLoadW;
                node.drawW += moreDrawW;
            }
        }

        double takeWattMs(long nowMs) {
            double taken = wattMs + (double) loadW * (nowMs - sinceMs);
            wattMs = 0;
            sinceMs = nowMs;
            return taken;
        }
    }

    private record Part(Node node, long loadW, long drawW) {}

    private final Node none = new Node(null);
    private final Map<Group, Node> nodes = new HashMap<>();
    private final Map<PumpState, Part> parts = new HashMap<>();
    private SortedSet<Group> named = new TreeSet<>();

    /** Takes the fleet after a change. Its pumps' power moves to their new groups as each is counted. */
    public void serve(Collection<PumpState> fleet) {
        named = Group.allOf(fleet.stream().map(PumpState::pump).toList());
        nodes.keySet().removeIf(group -> !group.isFleet() && !named.contains(group));
        nodes.values().forEach(node -> node.members.clear());
        for (PumpState state : fleet) {
            for (Node node = make(state.pump().group()); node != null && !state.isLeaving(); node = node.parent) {
                node.members.add(state);
            }
        }
    }

    private Node make(Group group) {
        Node node = nodes.get(group);
        if (node == null) {
            node = new Node(group.isFleet() ? null : make(group.parent()));
            nodes.put(group, node);
        }
        return node;
    }

    /** Without the whole fleet. */
    public SortedSet<Group> named() {
        return named;
    }

    public List<PumpState> members(Group group) {
        return nodes.getOrDefault(group, none).members;
    }

    /** What its pumps reported when each was last looked at. */
    public long loadW(Group group) {
        return nodes.getOrDefault(group, none).loadW;
    }

    /** What the pumps that may be running count for against a limit. */
    long drawW(Group group) {
        return nodes.getOrDefault(group, none).drawW;
    }

    long countedDrawW(PumpState state) {
        Part part = parts.get(state);
        return part == null ? 0 : part.drawW();
    }

    /** Its energy since the last call. */
    double takeWattMs(Group group, long nowMs) {
        return nodes.getOrDefault(group, none).takeWattMs(nowMs);
    }

    void count(PumpState state, long nowMs) {
        Part part = new Part(make(state.pump().group()), state.loadW(nowMs), state.mayDraw() ? state.drawW() : 0);
        if (!part.equals(parts.get(state))) {
            forget(state, nowMs);
            parts.put(state, part);
            part.node().add(part.loadW(), part.drawW(), nowMs);
        }
    }

    void forget(PumpState state, long nowMs) {
        Part part = parts.remove(state);
        if (part != null) {
            part.node().add(-part.loadW(), -part.drawW(), nowMs);
        }
    }
}
