/**
 * What goes on a channel's line next, and the two kinds of device that are built from the other
 * parts.
 */
@NullMarked
package io.pcdbridge.scan.engine.channel;

import org.jspecify.annotations.NullMarked;
