/**
 * Decides from the keys in etcd whether this server is active. It has no socket, thread or clock of
 * its own. All times are milliseconds on a {@link io.pcdbridge.redundancy.lease.LoopClock}.
 */
@NullMarked
package io.pcdbridge.redundancy.lease;

import org.jspecify.annotations.NullMarked;
