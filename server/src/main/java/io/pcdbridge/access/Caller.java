package io.pcdbridge.access;

/** Who asks for a write: the name and address for the audit log, and what that user may do now. */
public record Caller(String user, String address, Permissions permissions) {}
