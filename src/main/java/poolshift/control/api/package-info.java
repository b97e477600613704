/** The values that go into the controller and come out of it. Adapters know it by these alone. */
@NullMarked
package poolshift.control.api;

import org.jspecify.annotations.NullMarked;
