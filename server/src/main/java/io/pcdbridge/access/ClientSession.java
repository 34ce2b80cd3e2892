package io.pcdbridge.access;

import java.time.Instant;

/**
 * One session of an OPC UA client. {@code application} and {@code session} are the client's own
 * words, so escape them wherever they are shown.
 *
 * @param security the security policy, such as {@code Basic256Sha256} or {@code None}
 */
public record ClientSession(
    String user,
    Role role,
    String address,
    String application,
    String session,
    String security,
    Instant since,
    int subscriptions,
    int monitoredItems) {}
