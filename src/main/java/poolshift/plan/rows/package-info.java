/** The planners' tools for the rows of a schedule. They know tasks and motors, but no groups. */
@NullMarked
package poolshift.plan.rows;

import org.jspecify.annotations.NullMarked;
