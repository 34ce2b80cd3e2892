package io.pcdbridge.opcua.security;

import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** The client for which this thread works. Milo shows a validator the certificate alone. */
public final class ClientAddress {
  private static final ThreadLocal<@Nullable InetAddress> CURRENT = new ThreadLocal<>();

  private ClientAddress() {}

  /** To be followed by {@link #leave} in a {@code finally}. */
  public static void enter(InetAddress address) {
    CURRENT.set(address);
  }

  public static void leave() {
    CURRENT.set(null);
  }

  /** Empty if it is not known. */
  static String current() {
    InetAddress address = CURRENT.get();
    return address == null ? "" : address.getHostAddress();
  }
}
