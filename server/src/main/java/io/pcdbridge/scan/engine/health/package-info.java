/** Whether a device, a gateway or a link answers, and telling the log and the listeners. */
@NullMarked
package io.pcdbridge.scan.engine.health;

import org.jspecify.annotations.NullMarked;
