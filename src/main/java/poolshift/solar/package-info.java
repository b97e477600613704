/** The sun's daily shape, and fitting a shape to a fleet. */
@NullMarked
package poolshift.solar;

import org.jspecify.annotations.NullMarked;
