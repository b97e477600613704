package poolshift.gateway;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.eclipse.microprofile.health.Readiness;

/** Readiness follows the broker. Liveness does not, since restarting a gateway mends no broker. */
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
    @Liveness
    static HealthCheck controlLoop(Gateway gateway) {
        return () -> HealthCheckResponse.named("control loop")
                .status(gateway.isAlive())
                .build();
    }
}
