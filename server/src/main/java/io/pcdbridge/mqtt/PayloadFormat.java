package io.pcdbridge.mqtt;

import java.util.List;

/**
 * What is said to a broker: JSON or Sparkplug. One object serves all connections of a broker's
 * entry, and is called on that broker's thread alone.
 */
public interface PayloadFormat {
  /** Called once for each CONNECT, so not for an attempt whose socket does not open. */
  OutgoingMessage will();

  /** Subscribe and send births, now or later. */
  void connected(BrokerConnection connection);

  /** Whether changes may be published now. It is asked after each step of the thread. */
  boolean isReady();

  /** Why it is connected but not ready, for the status; empty if that is no fault. */
  default String waitsFor() {
    return "";
  }

  /**
   * Whether its births hold the present values. If not, each is given to {@link #live} after a
   * connect, and then {@link #upToDate} is called.
   */
  boolean hasBirths();

  /** The broker has been sent the present value of every tag. Only without births. */
  default void upToDate() {}

  /** Only while ready, and only for tags that are in {@link PublishedTags} as they are there. */
  void live(List<ValueChange> changes);

  /** Only while ready. Only of tags in {@link PublishedTags}, which may have changed since. */
  void historical(List<ValueChange> changes);

  /** Whether {@link #historical} can publish this change. */
  default boolean accepts(ValueChange old) {
    return true;
  }

  void received(IncomingMessage message);

  /**
   * The start or a reload has added, changed or removed tags or devices in {@link PublishedTags}.
   * Also called while there is no connection.
   */
  void tagsChanged();

  /** Called about twenty times a second while connected. */
  default void tick() {}

  /**
   * An orderly stop while connected: publish the last words. The caller then closes, unless this
   * has.
   */
  void stopping();

  /** The connection has ended, or the attempt has failed. */
  void disconnected();
}
