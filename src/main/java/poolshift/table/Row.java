package poolshift.table;

import java.util.List;

/** The trimmed cells of a row, and the line on which it begins. */
public record Row(long line, List<String> cells) {

    /** Empty for a column that this row, or the table, does not have. */
    public String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** The number of cells up to the last that holds something. */
    public int width() {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
