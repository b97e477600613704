package poolshift.gateway;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;
import poolshift.store.Store;

/** Readiness follows the broker and the database. Liveness does not, since restarting a gateway mends neither. */
@Singleton
final class Health {
    private Health() {}

    @Produces
    @Singleton
    @Readiness
    static HealthCheck broker(Gateway gateway) {
        return () ->
                HealthCheckResponse.named("broker").status(gateway.isReady()).build();
    }

    @Produces
    @Singleton
    @Readiness
    static HealthCheck control(Store store) {
        return () -> store.isUnread()
                ? HealthCheckResponse.named("control")
                        .down()
                        .withData("reason", "control is lost: the database cannot be read")
                        .build()
                : HealthCheckResponse.up("control");
    }

    @Produces
    @Singleton
    @Liveness
    static HealthCheck controlLoop(Gateway gateway) {
        return () -> HealthCheckResponse.named("control loop")
                .status(gateway.isAlive())
                .build();
    }
}
