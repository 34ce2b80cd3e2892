/**
 * The ways bytes reach a device: serial ports, sockets and modems.
 *
 * <p>Meant for plug-ins are {@link Frame}, and {@link LinkSettings} with the values that it holds:
 * {@link LinkAddress}, {@link CharacterFormat}, {@link Keying}, {@link ModemSettings}, {@link
 * Reception} and {@link Sender}. The other types are the server's: a driver opens no link.
 */
@NullMarked
package io.pcdbridge.core.link;

import org.jspecify.annotations.NullMarked;
