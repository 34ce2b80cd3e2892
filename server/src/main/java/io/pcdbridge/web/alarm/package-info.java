/** Alarms on the HTTP API: the present list, past events, and acknowledging. */
@NullMarked
package io.pcdbridge.web.alarm;

import org.jspecify.annotations.NullMarked;
