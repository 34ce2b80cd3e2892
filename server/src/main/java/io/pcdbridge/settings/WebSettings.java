package io.pcdbridge.settings;

import java.util.List;
import java.util.Optional;

/**
 * The {@code web} block. Port 0 takes a free one.
 *
 * @param anonymous empty for the default, which depends on {@code bind}
 * @param hosts further names by which browsers may ask for the server
 * @param simulated whether the page says that no real device is behind it
 */
public record WebSettings(
    boolean enabled,
    String bind,
    int port,
    Optional<Anonymous> anonymous,
    List<String> hosts,
    boolean simulated,
    WebSecurity security) {
  public static final WebSettings DEFAULT = new WebSettings(true, "127.0.0.1", 8080);

  /** What is shown without a login. Each includes those before it. */
  public enum Anonymous {
    NONE,
    METRICS,
    VIEWER
  }

  public WebSettings(
      boolean enabled, String bind, int port, Optional<Anonymous> anonymous, List<String> hosts) {
    this(enabled, bind, port, anonymous, hosts, false);
  }

  public WebSettings(
      boolean enabled,
      String bind,
      int port,
      Optional<Anonymous> anonymous,
      List<String> hosts,
      boolean simulated) {
    this(enabled, bind, port, anonymous, hosts, simulated, WebSecurity.DEFAULT);
  }

  public WebSettings(boolean enabled, String bind, int port) {
    this(enabled, bind, port, Optional.empty(), List.of());
  }

  /** The same page in front of simulated devices. */
  public WebSettings ofSimulation() {
    return new WebSettings(enabled, bind, port, anonymous, hosts, true, security);
  }

  /** The same page at another address. */
  public WebSettings at(boolean on, String otherBind, int otherPort) {
    return new WebSettings(on, otherBind, otherPort, anonymous, hosts, simulated, security);
  }

  /** The page of the demo, where anyone may write, as on its OPC UA side. */
  public static WebSettings ofDemo(String bind, int port) {
    return new WebSettings(
        true, bind, port, Optional.of(Anonymous.VIEWER), List.of(), true, WebSecurity.OPEN);
  }
}
