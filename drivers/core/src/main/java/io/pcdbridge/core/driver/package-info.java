/**
 * What a driver implements. A driver knows its protocol and nothing else: it has no port, clock or
 * thread. Planning, timeouts, retries, scaling and quality are the server's.
 *
 * <p>Every type here is meant for plug-ins.
 */
@NullMarked
package io.pcdbridge.core.driver;

import org.jspecify.annotations.NullMarked;
