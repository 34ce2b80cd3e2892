package io.pcdbridge.mqtt;

/** Opens connections to one broker, one at a time. It never reconnects by itself. */
public interface BrokerConnector {
  /** Returns at once. The listener is called on the broker's thread. */
  void connect(Listener listener);

  /** What happens to one attempt. */
  interface Listener {
    /** Asked once the socket is open, just before CONNECT is sent. */
    OutgoingMessage will();

    /** Asked just before the CONNECT, which would throw out a partner with the same client id. */
    default boolean mayLogIn() {
      return true;
    }

    void connected(BrokerConnection connection);

    void received(IncomingMessage message);

    /** The connection has room again. */
    void drained();

    /** One message has left. */
    void sent();

    /** One message will never arrive, although the connection goes on. */
    void refused(String cause);

    /** The last call, also if the attempt has failed. The cause is in plain words. */
    void closed(String cause);
  }
}
