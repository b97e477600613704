/** Setting a site up: finding its devices, and checking that all is sound. Nothing here switches a pump. */
@NullMarked
package poolshift.commission;

import org.jspecify.annotations.NullMarked;
