package poolshift.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import poolshift.control.api.Input;

class PendingOrdersTest {
    private static final Input.Order FIRST = new Input.SetLimit("limit", 1, null);
    private static final Input.Order SECOND = new Input.LiftLimit("limit");
    private static final byte[] RESULT = "{\"topic\":\"limit\"}".getBytes(UTF_8);

    private final List<Input> carriedOut = new ArrayList<>();
    private final List<Input> refused = new ArrayList<>();
    private final PendingOrders orders = new PendingOrders(carriedOut::add, (order, why) -> refused.add(order));

    @Test
    void anOrderThatAnotherGatewayAnsweredIsNotCarriedOutAgain() {
        orders.add(FIRST, 0);
        orders.add(SECOND, 0);
        orders.resultHeard(RESULT);

        orders.inCharge(true);

        assertThat(carriedOut).containsExactly(SECOND);
    }

    @Test
    void theEchoOfAnOwnAnswerCostsNoOrder() {
        orders.resultSent(RESULT);
        orders.add(FIRST, 0);
        orders.resultHeard(RESULT);

        orders.inCharge(true);

        assertThat(carriedOut).containsExactly(FIRST);
    }

    @Test
    void anOrderThatNobodyTakesIsRefusedAndNotCarriedOutLate() {
        orders.add(FIRST, 0);
        orders.add(SECOND, 1);

        orders.refuseStale(PendingOrders.PATIENCE_MS);
        orders.inCharge(true);

        assertThat(refused).containsExactly(FIRST);
        assertThat(carriedOut).containsExactly(SECOND);
    }
}
