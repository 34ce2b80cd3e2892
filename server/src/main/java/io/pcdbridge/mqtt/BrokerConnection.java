package io.pcdbridge.mqtt;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One connection with a clean session. It is used on the broker's thread, and completes its futures
 * there. They fail when the connection ends, and all calls after that do nothing.
 */
public interface BrokerConnection {
  /** Messages leave in the order of the calls. One is taken even when there is no room. */
  void publish(OutgoingMessage message);

  /** False while the broker is behind. Then stop publishing values, so that memory is bounded. */
  boolean hasRoom();

  /**
   * Completes when the broker has all that was published before: by its acknowledgements at QoS 1,
   * and by its answer to a later ping at QoS 0. A message that it refuses is reported, and counts
   * as done.
   */
  CompletableFuture<Void> confirm();

  /** Fails if the broker refuses a filter. Take commands at QoS 0, which is never repeated. */
  CompletableFuture<Void> subscribe(List<String> filters, int qos);

  /** The most bytes of topic and payload that the broker takes in one message. */
  int largestMessage();

  /**
   * Waits a short time for what was published, and then disconnects in order, so that the broker
   * drops the will. If the broker has not confirmed by then, the line is cut and the will is sent.
   *
   * @param reason for the status; unless we are stopping, a new connection follows
   */
  void close(String reason);

  /** The same, but with MQTT 5 the broker is asked to publish the will. */
  void closeWithWill(String reason);

  /** Ends the connection at once. Nothing more is sent, and the broker publishes the will. */
  default void cut(String reason) {
    closeWithWill(reason);
  }

  boolean isMqtt5();
}
