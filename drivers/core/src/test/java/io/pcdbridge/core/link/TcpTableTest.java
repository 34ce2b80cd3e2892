package io.pcdbridge.core.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class TcpTableTest {
  private static String row(String state, String queues) {
    return "  12: 0100007F:C350 0100007F:01F6 %s %s 01:00000014 00000000  0  0 7 2"
        .formatted(state, queues);
  }

  @Test
  void onlyUnacknowledgedOutputOfThisOpenConnectionCounts() {
    assertThat(TcpTable.holdsOutput(row("01", "00000008:00000000"), 50_000, 502)).isTrue();
    assertThat(TcpTable.holdsOutput(row("01", "00000000:00000008"), 50_000, 502)).isFalse();
    assertThat(TcpTable.holdsOutput(row("04", "00000008:00000000"), 50_000, 502)).isFalse();
    assertThat(TcpTable.holdsOutput(row("01", "00000008:00000000"), 502, 50_000)).isFalse();
    assertThat(TcpTable.holdsOutput("", 50_000, 502)).isFalse();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aSocketWhosePeerDoesNotReadIsFound() throws Exception {
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
        var socket = SocketChannel.open(listener.getLocalSocketAddress())) {
      int port = socket.socket().getLocalPort();
      assertThat(TcpTable.holdsOutput(port, listener.getLocalPort())).isFalse();

      socket.configureBlocking(false);
      var bytes = ByteBuffer.allocate(1 << 16);
      while (socket.write(bytes) > 0) {
        bytes.clear();
      }

      assertThat(TcpTable.holdsOutput(port, listener.getLocalPort())).isTrue();
    }
  }
}
