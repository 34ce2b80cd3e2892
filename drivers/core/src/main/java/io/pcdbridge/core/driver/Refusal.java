package io.pcdbridge.core.driver;

/** Why a request was not carried out, as far as it changes what the server does next. */
public enum Refusal {
  /** Its addresses, count or values. Nothing was changed, and a smaller request may succeed. */
  REQUEST,
  /** The device lacks the command. Nothing was changed. */
  UNSUPPORTED,
  /** The device failed. It may have acted before that, wholly or in part. */
  FAULT,
  /** Not now. Nothing was changed. */
  BUSY,
  /** The device has begun, and will not say how it ends. */
  UNDECIDED,
  /** A gateway reports that the station did not answer. The station may have acted. */
  UNREACHABLE,
  /** The device forbids it, as with a password. Nothing was changed. */
  FORBIDDEN
}
