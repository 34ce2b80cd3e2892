package io.pcdbridge.redundancy;

/** What a server tells its partner about itself. */
public record ServerIdentity(String applicationUri, String endpointUrl) {}
