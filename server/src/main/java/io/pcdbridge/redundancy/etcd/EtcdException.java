package io.pcdbridge.redundancy.etcd;

/** A request to etcd has failed. The message is for the user, and holds no secret. */
final class EtcdException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String etcdsText;

  EtcdException(String message) {
    this(message, "");
  }

  /** For a refusal, with etcd's own words for it. */
  EtcdException(String message, String etcdsText) {
    super(message, null, false, false);
    this.etcdsText = etcdsText;
  }

  boolean says(String words) {
    return etcdsText.contains(words);
  }

  String text() {
    return String.valueOf(getMessage());
  }
}
