package io.pcdbridge.mqtt;

import java.util.List;

/**
 * Takes every change for one broker, and decides what is sent now, later or never. It is called on
 * that broker's thread alone.
 */
public interface Forwarder extends AutoCloseable {
  /** At most a thousand changes, in order, whether or not the broker is there. */
  void add(List<ValueChange> changes);

  void online(ChangeSink sink);

  /**
   * An orderly stop while online: the broker has confirmed what it will. {@link #offline} follows.
   */
  default void stopping() {}

  /** The sink must not be used any more. Its open futures fail if the connection has ended. */
  void offline();

  /** Called about twenty times a second, also while offline, and when the sink has room again. */
  void work();

  /** How many changes wait. */
  long backlog();

  long backlogBytes();

  /** How many changes it has given up. */
  long lost();

  /** The last call, after {@link #offline}. */
  @Override
  void close();
}
