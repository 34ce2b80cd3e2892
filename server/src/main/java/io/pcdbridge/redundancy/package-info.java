/** A pair of servers, of which a lease in etcd makes one active. This is what services see. */
@NullMarked
package io.pcdbridge.redundancy;

import org.jspecify.annotations.NullMarked;
