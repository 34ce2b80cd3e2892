/**
 * The thread and clock that own a channel. Tests put a virtual one in their place.
 *
 * <p>Meant for plug-ins is {@link Loop}, which a driver's simulator is given. The other types are
 * the server's.
 */
@NullMarked
package io.pcdbridge.core.time;

import org.jspecify.annotations.NullMarked;
