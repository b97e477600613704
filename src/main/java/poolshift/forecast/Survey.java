package poolshift.forecast;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import poolshift.table.Row;

/** A question about a sheet's spelling that its first telling row answers. The rows are searched only if it is asked. */
final class Survey<T> {
    private final Sheet sheet;
    private final Function<Row, Optional<T>> evidence;
    private Optional<T> answer;
    private boolean searched;
    private boolean asked;

    /** @param told the user's own answer, which needs no search */
    Survey(@Nullable T told, Sheet sheet, Function<Row, Optional<T>> evidence) {
        this.sheet = sheet;
        this.evidence = evidence;
        this.answer = Optional.ofNullable(told);
    }

    boolean wasAsked() {
        return asked;
    }

    Optional<T> answer() {
        asked = true;
        if (answer.isEmpty() && !searched) {
            searched = true;
            sheet.rows().any(row -> {
                answer = evidence.apply(row);
                return answer.isPresent();
            });
        }
        return answer;
    }
}
