/** What each kind of device says on the wire, read from its own documentation: messages in, messages out, no socket or clock. */
@NullMarked
package poolshift.sim.device;

import org.jspecify.annotations.NullMarked;
