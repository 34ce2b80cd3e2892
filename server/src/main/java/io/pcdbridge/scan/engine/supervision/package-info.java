/** Heartbeat, life counter, CPU state and clock. They read and write as any client does. */
@NullMarked
package io.pcdbridge.scan.engine.supervision;

import org.jspecify.annotations.NullMarked;
