package io.pcdbridge.runtime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.web.WebServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.function.Predicate;

/**
 * One question to the local server, over a plain socket: a health check starts many times a minute,
 * and a client library would take longer to load than this takes to finish.
 *
 * @param enough how many bytes of the answer to wait for, unless the server closes first
 */
public record HealthProbe(
    String url, InetSocketAddress address, byte[] question, int enough, Predicate<String> healthy) {
  private static final int BUFFER = 8192;

  public static HealthProbe web(String bind, int port) {
    AdvertisedHost host = AdvertisedHost.local(bind);
    String authority = host.inUrl() + ":" + port;
    return new HealthProbe(
        "http://" + authority + "/healthz",
        new InetSocketAddress(host.host(), port),
        ("GET /healthz HTTP/1.1\r\nHost: " + authority + "\r\nConnection: close\r\n\r\n")
            .getBytes(ISO_8859_1),
        BUFFER,
        answer ->
            answer.startsWith("HTTP/1.1 200 ")
                && answer.endsWith("\r\n\r\n" + WebServer.HEALTHY + "\n"));
  }

  /** The Hello of OPC UA's connection protocol, which comes before any security. */
  public static HealthProbe opcUa(String bind, int port) {
    AdvertisedHost host = AdvertisedHost.local(bind);
    byte[] url = host.url(port).getBytes(ISO_8859_1);
    ByteBuffer hello = ByteBuffer.allocate(32 + url.length).order(ByteOrder.LITTLE_ENDIAN);
    hello.put("HELF".getBytes(ISO_8859_1)).putInt(hello.capacity());
    // The version, the two buffer sizes, and no limit on messages or chunks.
    hello.putInt(0).putInt(BUFFER).putInt(BUFFER).putInt(0).putInt(0);
    hello.putInt(url.length).put(url);
    return new HealthProbe(
        host.url(port),
        new InetSocketAddress(host.host(), port),
        hello.array(),
        28,
        answer -> answer.startsWith("ACKF"));
  }

  public void ask(Duration timeout) throws IOException {
    int millis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
    try (var socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(address, millis);
      socket.setSoTimeout(millis);
      socket.getOutputStream().write(question);
      if (!healthy.test(new String(socket.getInputStream().readNBytes(enough), ISO_8859_1))) {
        throw new IOException("the answer is not that of pcdbridge");
      }
    }
  }
}
