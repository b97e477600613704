package poolshift.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import poolshift.model.BadInput;

/** JDBC without its ceremony. */
final class Sql {
    interface RowReader<T> {
        T read(ResultSet row) throws SQLException;
    }

    private Sql() {}

    static void run(Connection connection, String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            statement.execute();
        }
    }

    static <T> void runForEach(
            Connection connection, String sql, Collection<T> items, Function<T, @Nullable Object[]> values)
            throws SQLException {
        if (items.isEmpty()) {
            return;
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (T item : items) {
                bind(statement, values.apply(item));
                statement.addBatch();
            }
            statement.executeBatch();
        }
    }

    static @Nullable Object[] row(@Nullable Object... values) {
        return values;
    }

    static <T> List<T> list(Connection connection, String sql, RowReader<T> reader, Object... values)
            throws SQLException {
        List<T> found = new ArrayList<>();
        each(connection, sql, reader, found::add, values);
        return found;
    }

    /** A row that makes no sense is damage, which is thrown once the sound rows have been handed over. */
    static <T> void each(Connection connection, String sql, RowReader<T> reader, Consumer<T> taker, Object... values)
            throws SQLException {
        RuntimeException nonsense = null;
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            bind(statement, values);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    try {
                        taker.accept(reader.read(rows));
                    } catch (IllegalArgumentException | DateTimeException | BadInput e) {
                        nonsense = e;
                    }
                }
            }
        }
        if (nonsense != null) {
            throw Database.damage("a row makes no sense", nonsense);
        }
    }

    static String text(ResultSet row, String column) throws SQLException {
        String text = row.getString(column);
        if (text == null) {
            throw new IllegalArgumentException("no " + column);
        }
        return text;
    }

    static String joined(List<Long> numbers) {
        StringBuilder text = new StringBuilder(14 * numbers.size());
        for (long number : numbers) {
            text.append(text.isEmpty() ? "" : " ").append(number);
        }
        return text.toString();
    }

    /** Reads what was {@link #joined}. */
    static LongStream numbers(ResultSet row, String column) throws SQLException {
        String joined = text(row, column);
        return joined.isEmpty()
                ? LongStream.empty()
                : Arrays.stream(joined.split(" ")).mapToLong(Long::parseLong);
    }

    static @Nullable Double doubleOrNull(ResultSet row, String column) throws SQLException {
        double value = row.getDouble(column);
        return row.wasNull() ? null : value;
    }

    private static void bind(PreparedStatement statement, @Nullable Object[] values) throws SQLException {
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
    }
}
