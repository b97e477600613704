/** What people are shown: snapshots, explanations and alerts. It changes nothing that it shows. */
@NullMarked
package poolshift.control.view;

import org.jspecify.annotations.NullMarked;
