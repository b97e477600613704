/** Secrets, certificates and keys, read the same way by the gateway and the simulator. */
@NullMarked
package poolshift.security;

import org.jspecify.annotations.NullMarked;
