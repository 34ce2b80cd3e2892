/** The format of the log, and the thread that writes it. */
@NullMarked
package io.pcdbridge.logging;

import org.jspecify.annotations.NullMarked;
