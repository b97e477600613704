/** The service: its settings, its clock, the loop around the controller, and the Quarkus wiring between them. */
@NullMarked
package poolshift.gateway;

import org.jspecify.annotations.NullMarked;
