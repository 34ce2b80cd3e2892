package io.pcdbridge.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
