package io.pcdbridge.redundancy.lease;

/**
 * The value of a key {@code servers/ID}, which exists while that server runs and reaches etcd.
 * Servers of other releases read it as JSON, so its fields keep their names and meanings.
 *
 * @param tags a digest
 */
record Presence(
    String applicationUri, String endpointUrl, String tags, long leaseMillis, long replyMillis) {}
