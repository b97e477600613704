/** One dialect a file: a device's message to an input, and a command to its messages. No sockets. */
@NullMarked
package poolshift.device;

import org.jspecify.annotations.NullMarked;
