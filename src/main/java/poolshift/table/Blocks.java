package poolshift.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables in delimited text: runs of rows that hold a time, each under the lines that head it. What is left
 * is titles, legends and footers.
 */
public final class Blocks {
    private static final int MAX_WAITING_ROWS = 200;

    /** Rows with a time that are this few, and have no header that names one, may be part of a title. */
    private static final int FEW_ROWS = 3;

    public static final class Block {
        public final Row header;
        public final List<String> units;
        public final boolean headed;

        public final boolean named;
        public final Row first;
        private final BitSet lines = new BitSet();
        private final int timeColumn;
        private int rows;

        private Block(Heading heading, Row first, int timeColumn) {
            this.header = heading.names();
            this.units = heading.units();
            this.headed = heading.lastLine() > 0;

            this.named = TimeName.columnIn(header) >= 0;
            this.first = first;
            this.timeColumn = timeColumn;
        }

        public boolean holds(Row row) {
            return row.line() >= first.line() && lines.get((int) (row.line() - first.line()));
        }

        private void add(Row row) {
            if (row.line() >= first.line()) {
                lines.set((int) (row.line() - first.line()));
                rows++;
            }
        }
    }

    private final Map<List<String>, Block> blocks = new LinkedHashMap<>();
    private final List<Row> waiting = new ArrayList<>();
    private @Nullable Block open;
    private long lastLine;
    private long footerLine;
    private final boolean joins;

    /** If it {@code joins}, runs under the same header are parts of one table, as where downloads were joined. */
    public Blocks(boolean joins) {
        this.joins = joins;
    }

    /** Takes the next row; false once there is no use in going on. */
    public boolean add(Row row) {
        int timeColumn = Table.isComment(row) ? -1 : timeColumnOf(row);
        if (timeColumn < 0) {
            waiting.add(row);
            if (waiting.size() > MAX_WAITING_ROWS && open != null) {
                // So many in a row are no heading, and no footer.
                take(waiting.size() - MAX_WAITING_ROWS / 2);
            }
            return waiting.size() <= MAX_WAITING_ROWS;
        }
        Block block = open;
        if (block == null || !waiting.isEmpty() || (timeColumn != block.timeColumn && mayBeTitle(block))) {
            block = blockFor(row, timeColumn);
        }
        block.add(row);
        lastLine = row.line();
        return blocks.size() <= Limits.TABLES;
    }

    private int timeColumnOf(Row row) {
        if (open != null && waiting.isEmpty() && !mayBeTitle(open) && beginsWithDigit(row.cell(open.timeColumn))) {
            return open.timeColumn;
        }
        for (int column = 0; column < Math.min(row.width(), Limits.NAMES); column++) {
            Content content = Content.of(row.cell(column));
            if (content.isTime() || (content == Content.COUNT && column == 0)) {
                return column;
            }
        }
        // A row of units may stand between the names and the values.
        int named = -1;
        for (int i = waiting.size() - 1; i >= Math.max(0, waiting.size() - 2) && named < 0; i--) {
            named = TimeName.columnIn(waiting.get(i));
        }
        named = named < 0 && open != null && open.named ? TimeName.columnIn(open.header) : named;
        return beginsWithDigit(row.cell(named)) ? named : -1;
    }

    private static boolean mayBeTitle(Block block) {
        return !block.named && block.rows <= FEW_ROWS;
    }

    private Block blockFor(Row row, int timeColumn) {
        Heading heading = Heading.in(waiting, row);
        Block before = open;
        if (before != null && !begins(heading, before, timeColumn)) {
            take(waiting.size());
            return before;
        }
        List<Row> above = waiting.stream()
                .filter(each -> heading.lastLine() == 0 || each.line() < heading.firstLine())
                .toList();
        List<Row> below = waiting.stream()
                .filter(each -> heading.lastLine() > 0 && each.line() > heading.lastLine())
                .toList();
        takeUpToProse(above);
        Block block = blocks.computeIfAbsent(
                joins ? heading.names().cells() : List.of(Long.toString(row.line())),
                any -> new Block(heading, below.isEmpty() ? row : below.get(0), timeColumn));
        below.forEach(block::add);
        waiting.clear();
        open = block;
        return block;
    }

    /** Whether another table begins. If not, the rows in between are at fault, or are sums. */
    private boolean begins(Heading heading, Block before, int timeColumn) {
        if (heading.lastLine() == 0) {
            return timeColumn != before.timeColumn && mayBeTitle(before);
        }
        return TimeName.columnIn(heading.names()) >= 0
                || mayBeTitle(before)
                || heading.firstLine() > lastLine + 1
                || heading.names().cells().equals(before.header.cells());
    }

    private void take(int count) {
        List<Row> taken = waiting.subList(0, count);
        taken.forEach(Objects.requireNonNull(open)::add);
        lastLine = count == 0 ? lastLine : taken.get(count - 1).line();
        taken.clear();
    }

    /** A row that has figures and stands right under a table belongs to it, even if it has no time. */
    private void takeUpToProse(List<Row> rows) {
        for (Row row : rows) {
            boolean figures = row.line() == lastLine + 1 && Heading.hasFigures(row);
            if (open == null || Table.isComment(row)) {
                lastLine = row.line();
            } else if (figures
                    || beginsWithDigit(row.cell(open.timeColumn))
                    || (row.cell(0).isEmpty() && Heading.hasFigures(row))) {
                open.add(row);
                lastLine = row.line();
            } else if (footerLine == 0) {
                footerLine = row.line();
            }
        }
    }

    private static boolean beginsWithDigit(String cell) {
        return !cell.isEmpty() && Character.isDigit(cell.charAt(0));
    }

    /** Ends the text. A header with no good row under it is a table too, so that its faults can be told. */
    public List<Block> finish() {
        Optional<Row> header = waiting.stream()
                .filter(row -> !Table.isComment(row) && TimeName.columnIn(row) >= 0)
                .findFirst();
        if (header.isPresent() && blocks.values().stream().allMatch(block -> !block.headed || mayBeTitle(block))) {
            Row end = new Row(waiting.get(waiting.size() - 1).line() + 1, List.of());
            blockFor(end, TimeName.columnIn(header.get()));
        }
        footerLine = 0;
        takeUpToProse(waiting);
        return List.copyOf(blocks.values());
    }

    /** The first line of the text under the last table, or 0. */
    public long footerLine() {
        return footerLine;
    }

    /** How well a delimiter fits: each row that stands under its header counts, and more so under a named one. */
    public static int fit(List<Row> top) {
        Blocks found = new Blocks(true);
        top.forEach(found::add);
        return found.finish().stream()
                .filter(block -> block.header.width() > 1)
                .mapToInt(block -> (block.named ? 1000 + block.header.width() : block.headed ? 500 : 0)
                        + (int) top.stream()
                                .filter(row -> block.holds(row) && row.width() <= block.header.width())
                                .count())
                .max()
                .orElse(0);
    }
}
