package io.pcdbridge.runtime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.pcdbridge.host.AdvertisedHost;
import io.pcdbridge.web.WebServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/**
 * One question to the local server, over a plain socket: a health check starts many times a minute,
 * and a client library would take longer to load than this takes to finish.
 *
 * @param enough how many bytes of the answer to wait for, unless the server closes first
 */
public record HealthProbe(
    String url, InetSocketAddress address, byte[] question, int enough, Predicate<String> healthy) {
  private static final int BUFFER = 8192;
  private static final String NOT_OURS = "the answer is not that of pcdbridge";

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

  /** Gives the URL that has answered. A web port that turns plain HTTP down is asked by TLS. */
  public String ask(Duration timeout) throws IOException {
    int millis = (int) Math.max(1, Math.min(timeout.toMillis(), Integer.MAX_VALUE));
    String answer;
    try (Socket socket = connect(millis)) {
      answer = exchangeUnlessReset(socket);
    }
    if (healthy.test(answer)) {
      return url;
    }
    if (url.startsWith("http:") && (answer.isEmpty() || answer.startsWith("HTTP/1.1 400 "))) {
      try (Socket socket = connect(millis);
          Socket secured = AnyCertificate.secure(socket)) {
        if (healthy.test(exchange(secured))) {
          return url.replaceFirst("http", "https");
        }
      } catch (IOException notTls) {
        throw new IOException(NOT_OURS, notTls);
      }
    }
    throw new IOException(NOT_OURS);
  }

  private Socket connect(int millis) throws IOException {
    var socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.connect(address, millis);
      socket.setSoTimeout(millis);
      return socket;
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  private String exchangeUnlessReset(Socket socket) throws IOException {
    try {
      return exchange(socket);
    } catch (SocketException reset) {
      return "";
    }
  }

  private String exchange(Socket socket) throws IOException {
    socket.getOutputStream().write(question);
    return new String(socket.getInputStream().readNBytes(enough), ISO_8859_1);
  }

  /** The probe sends no secret and learns none, so it need not know whom it talks to. */
  private static final class AnyCertificate implements X509TrustManager {
    static Socket secure(Socket plain) throws IOException {
      try {
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(null, new TrustManager[] {new AnyCertificate()}, null);
        return tls.getSocketFactory()
            .createSocket(plain, plain.getInetAddress().getHostAddress(), plain.getPort(), true);
      } catch (GeneralSecurityException e) {
        throw new IOException(e);
      }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String kind) {}

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String kind) {}

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[0];
    }
  }
}
