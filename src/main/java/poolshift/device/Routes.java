package poolshift.device;

import java.util.function.Consumer;
import poolshift.wire.Message;

/** Where a dialect says which topics it wants. */
interface Routes {
    /** In the filter, {@code +} may stand for a level. */
    void on(String filter, Consumer<Message> listener);
}
