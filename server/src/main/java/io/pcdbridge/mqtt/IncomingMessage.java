package io.pcdbridge.mqtt;

/**
 * A message from the broker.
 *
 * @param retained whether the broker had stored it; with MQTT 5 also whether it is to store it
 * @param redelivered whether the broker says that it may have sent it before
 * @param notBeforeNanos on the broker thread's clock; the broker has provably sent it later than
 *     this, however long the connection has stalled
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record IncomingMessage(
    String topic, byte[] payload, boolean retained, boolean redelivered, long notBeforeNanos) {

  public IncomingMessage asRetained() {
    return new IncomingMessage(topic, payload, true, redelivered, notBeforeNanos);
  }

  /** The same, but taken to be at least this old. */
  public IncomingMessage olderThan(long nanos, long now) {
    return new IncomingMessage(
        topic, payload, retained, redelivered, now - Math.max(nanos, now - notBeforeNanos));
  }
}
