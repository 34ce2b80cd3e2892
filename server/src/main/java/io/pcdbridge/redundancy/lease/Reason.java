package io.pcdbridge.redundancy.lease;

import io.pcdbridge.redundancy.PairStatus.Cause;

/** Why the server has its role, as a type and in words. */
record Reason(Cause cause, String detail) {}
