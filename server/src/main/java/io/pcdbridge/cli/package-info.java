/** The commands: their arguments, and what they print. */
@NullMarked
package io.pcdbridge.cli;

import org.jspecify.annotations.NullMarked;
