package io.pcdbridge.core.link;

import io.netty.util.NetUtil;
import io.pcdbridge.core.time.Loop;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The host of one link, and which of its addresses to try first. It outlives the connections. */
final class HostAddresses {
  private final String name;
  private final Executor resolver;
  private @Nullable InetAddress last;
  private boolean lastFailed;

  /** The resolver's threads wait for the name server, so that the loop does not. */
  HostAddresses(String name, Executor resolver) {
    this.name = name;
    this.resolver = resolver;
  }

  boolean isName() {
    return !NetUtil.isValidIpV4Address(name) && !NetUtil.isValidIpV6Address(name);
  }

  /** Gives its addresses on the loop, the most promising first; none if the name is not known. */
  void lookUp(Loop loop, Consumer<List<InetAddress>> found) {
    Executor lookup = isName() ? resolver : Runnable::run;
    lookup.execute(
        () -> {
          List<InetAddress> addresses = addresses();
          loop.execute(() -> found.accept(inOrder(addresses)));
        });
  }

  /** The next connection begins with this address again, or after it if it has failed. */
  void tried(InetAddress address, boolean failed) {
    last = address;
    lastFailed = failed;
  }

  private List<InetAddress> addresses() {
    try {
      return List.of(InetAddress.getAllByName(name));
    } catch (UnknownHostException e) {
      return List.of();
    }
  }

  private List<InetAddress> inOrder(List<InetAddress> addresses) {
    List<InetAddress> ordered = new ArrayList<>(addresses);
    int at = ordered.indexOf(last);
    if (at >= 0) {
      Collections.rotate(ordered, -(lastFailed ? at + 1 : at));
    }
    return ordered;
  }
}
