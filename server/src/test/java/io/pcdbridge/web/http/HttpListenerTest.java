package io.pcdbridge.web.http;

import static io.pcdbridge.opcua.Monitor.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class HttpListenerTest {
  private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);
  private static final Duration FOR_EVER = Duration.ofHours(1);

  @Test
  void aClientThatNeverFinishesIsDropped() throws IOException {
    try (var listener = listen(Duration.ofMillis(50));
        Socket slow = connect(listener)) {
      assertThat(slow.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void anAddressGetsOnlySoManyConnections() throws IOException {
    List<Socket> crowd = new ArrayList<>();
    try (var listener = listen(FOR_EVER)) {
      while (crowd.size() < ConnectionLimits.MOST_PER_ADDRESS) {
        Socket socket = connect(listener);
        crowd.add(socket);
        assertThat(ask(socket, "/first")).startsWith("HTTP/1.1 200");
      }
      try (Socket oneMore = connect(listener)) {
        assertThat(oneMore.getInputStream().read()).isEqualTo(-1);
      }
      assertThat(ask(crowd.get(0), "/second")).startsWith("HTTP/1.1 200");
    } finally {
      for (Socket socket : crowd) {
        socket.close();
      }
    }
  }

  @Test
  void aRequestThatTricklesInIsDroppedAndNeverHandled() throws IOException {
    try (var listener = listen(Duration.ofMillis(50));
        Socket slow = connect(listener)) {
      slow.getOutputStream().write("PUT /a HTTP/1.1\r\nContent-Length: 2\r\n\r\n2".getBytes(UTF_8));
      assertThat(rest(slow)).isEmpty();
    }
  }

  /** What release 1 answered to each of these. */
  @Test
  void simpleAndUnusualClientsAreAnsweredAndLetGo() throws IOException {
    try (var listener = listen(FOR_EVER)) {
      for (String request :
          List.of(
              "GET /a HTTP/1.0\r\n\r\n",
              "GET /a HTTP/1.0\r\nConnection: keep-alive\r\n\r\n",
              "GET /%61 HTTP/1.1\r\nHost: <b>\r\nConnection: TE, close\r\n\r\n",
              "GET /a HTTP/1.1\r\nHost: a\r\n\r\nGET /b HTTP/1.1\r\nHost: a\r\n\r\n")) {
        try (Socket socket = connect(listener)) {
          socket.getOutputStream().write(request.getBytes(UTF_8));
          assertThat(rest(socket))
              .as(request)
              .startsWith("HTTP/1.1 200 OK\r\n")
              .contains(
                  "connection: close",
                  "content-length: 3",
                  "Cache-Control: no-store",
                  "X-Content-Type-Options: nosniff",
                  "Referrer-Policy: no-referrer",
                  "Cross-Origin-Resource-Policy: same-origin",
                  "Content-Security-Policy: default-src 'none'")
              .endsWith("\r\n\r\n/a\n");
        }
      }
      try (Socket halfClosed = connect(listener)) {
        halfClosed.getOutputStream().write("GET /a HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        halfClosed.shutdownOutput();
        assertThat(rest(halfClosed)).endsWith("/a\n");
      }
    }
  }

  @Test
  void aStreamThatNobodyReadsFailsAndHalfABodyNeverLooksWhole() throws IOException {
    var failure = new CompletableFuture<IOException>();
    HttpReply endless =
        HttpReply.streamed(
            "text/plain",
            out -> {
              try {
                while (true) {
                  out.write(new byte[65_536]);
                }
              } catch (IOException e) {
                failure.complete(e);
                throw e;
              }
            });
    try (var listener =
        new HttpListener(
            ANY_PORT,
            Optional.empty(),
            Duration.ofMillis(300),
            List.of(),
            (call, routes) -> endless)) {
      // On a busy machine, the request itself may take longer than the listener's patience.
      eventually()
          .until(
              () -> {
                try (Socket stalled = connect(listener)) {
                  stalled.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
                  if (stalled.getInputStream().read() < 0) {
                    return false;
                  }
                  assertThat(failure.join()).hasMessage("the client does not read");
                  return !rest(stalled).endsWith("0\r\n\r\n");
                } catch (SocketException closedFirst) {
                  return false;
                }
              });
    }
  }

  /** All that comes until the server closes the connection. */
  private static String rest(Socket socket) throws IOException {
    try {
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    } catch (SocketException reset) {
      return "";
    }
  }

  private static HttpListener listen(Duration patience) throws IOException {
    return new HttpListener(
        ANY_PORT, Optional.empty(), patience, List.of(), HttpListenerTest::echo);
  }

  private static HttpReply echo(HttpCall request, List<Route> atPath) {
    return HttpReply.text(200, request.path());
  }

  private static String ask(Socket socket, String path) throws IOException {
    socket.getOutputStream().write(("GET " + path + " HTTP/1.1\r\n\r\n").getBytes(UTF_8));
    var reply = new StringBuilder();
    while (reply.indexOf(path + "\n") < 0) {
      int next = socket.getInputStream().read();
      assertThat(next).isNotNegative();
      reply.append((char) next);
    }
    return reply.toString();
  }

  private static Socket connect(HttpListener listener) throws IOException {
    var socket = new Socket("127.0.0.1", listener.port());
    socket.setSoTimeout(60_000);
    return socket;
  }
}
