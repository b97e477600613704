/** The planners, and a schedule checker that shares no code with them. No framework, socket or clock. */
@NullMarked
package poolshift.plan;

import org.jspecify.annotations.NullMarked;
