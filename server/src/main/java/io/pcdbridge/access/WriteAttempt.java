package io.pcdbridge.access;

import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.scan.Write;
import io.pcdbridge.text.ValueText;

/** One write as a client asked for it, in the terms of the client's protocol. */
public interface WriteAttempt {
  /** The target as the audit log shows it. */
  String node();

  /** The value as the audit log shows it. */
  String value();

  LiveTag target() throws Invalid;

  /** Converts the client's value. It is called only if the caller may write the target. */
  Write toWrite(LiveTag target) throws Invalid;

  /** An attempt whose target is known, and whose value has the tag's type already. */
  static WriteAttempt of(LiveTag tag, Object value) {
    return new WriteAttempt() {
      @Override
      public String node() {
        return TagPath.of(tag.device().config(), tag.tag()).nodeId();
      }

      @Override
      public String value() {
        return ValueText.of(tag.tag().codec().type(), value);
      }

      @Override
      public LiveTag target() {
        return tag;
      }

      @Override
      public Write toWrite(LiveTag target) {
        return new Write(target.tag(), value);
      }
    };
  }

  /**
   * The request names no tag, or its value does not fit. A protocol may extend it to carry its own
   * status code.
   */
  class Invalid extends Exception {
    private static final long serialVersionUID = 1;

    private final String status;

    /** Takes the name of an OPC UA status code, and the cause for the user. */
    public Invalid(String status, String cause) {
      super(cause, null, false, false);
      this.status = status;
    }

    public String status() {
      return status;
    }
  }
}
