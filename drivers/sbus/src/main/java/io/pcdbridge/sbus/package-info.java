/**
 * The Saia S-Bus master, and a simulated PCD.
 *
 * <p>A {@code Pcd} turns a span into a {@code SbusRequest}, which only a {@code CommandCode} can
 * open. A {@code SbusFraming} puts it on the wire and finds its reply, and a {@code SbusRoute} says
 * how long that takes. Only the driver is public, so no other code can make a telegram.
 */
@NullMarked
package io.pcdbridge.sbus;

import org.jspecify.annotations.NullMarked;
