/** A whole plant played by its drivers' simulators, for {@code simulate} and {@code demo}. */
@NullMarked
package io.pcdbridge.simulator;

import org.jspecify.annotations.NullMarked;
