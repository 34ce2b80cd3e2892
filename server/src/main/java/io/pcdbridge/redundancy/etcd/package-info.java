/** The client for etcd's JSON over HTTP, and the lease keeper that runs on it. */
@NullMarked
package io.pcdbridge.redundancy.etcd;

import org.jspecify.annotations.NullMarked;
