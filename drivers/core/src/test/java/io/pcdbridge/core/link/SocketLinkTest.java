package io.pcdbridge.core.link;

import static io.pcdbridge.core.link.Link.State.DOWN;
import static io.pcdbridge.core.link.Link.State.OPENING;
import static io.pcdbridge.core.link.Link.State.UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.sim.SimulatorHost;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SocketLinkTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final SystemLinks links = new SystemLinks();

  @AfterEach
  void close() {
    links.close();
  }

  @Test
  void connectionThatThePeerClosesIsRenewedWithoutGoingDown() throws Exception {
    try (var device = new ServerSocket(0, 5, LOOPBACK)) {
      var link = new OpenLink(links, LinkAddress.parse("tcp://localhost:" + device.getLocalPort()));
      for (int round = 1; round <= 5; round++) {
        try (Socket socket = device.accept()) {
          int changes = 2 * round - 1;
          OpenLink.soon().until(() -> link.states.size() == changes);
          link.send("?");
          socket.getOutputStream().write(socket.getInputStream().read());
        }
      }
      link.awaitHeard("?????");
      assertThat(link.states).doesNotContain(DOWN);
    }
  }

  @Test
  void reconnectResetsTheOldConnection() throws Exception {
    try (var device = new ServerSocket(0, 5, LOOPBACK)) {
      OpenLink link = new OpenLink(links, at("tcp", device.getLocalPort())).awaitState(UP);
      try (Socket old = device.accept()) {
        link.call(
            mute -> {
              mute.reconnect();
              mute.send(RecordingListener.frame("never"));
            });
        assertThatThrownBy(old.getInputStream()::read).isInstanceOf(SocketException.class);
      }
      link.awaitStates(UP, OPENING, UP);
      link.send("new");
      try (Socket renewed = device.accept()) {
        assertThat(RecordingListener.text(renewed.getInputStream().readNBytes(3))).isEqualTo("new");
      }
    }
  }

  @Test
  void deviceThatGoesAwayIsDownUntilItIsBack() {
    SimulatorHost device = mirror(at("tcp", 0), false);
    OpenLink link = new OpenLink(links, device.address()).awaitState(UP);
    device.close();
    assertThat(link.awaitState(DOWN).cause).contains(device.address().toString(), "check the port");
    try (SimulatorHost back = mirror(device.address(), false)) {
      link.awaitState(UP).send(back.address().toString());
      link.awaitHeard(device.address().toString());
    }
  }

  @Test
  void udpHearsOnlyItsPeerAndOnlyOnItsLatestPort() throws Exception {
    try (var device = new DatagramSocket(0, LOOPBACK);
        var stranger = new DatagramSocket(0, LOOPBACK)) {
      OpenLink link = new OpenLink(links, at("udp", device.getLocalPort())).awaitState(UP);
      link.send("first");
      SocketAddress before = sender(device);
      link.call(SocketLinkTest::fenceAndSend);
      SocketAddress after = sender(device);
      assertThat(after).isNotEqualTo(before);

      answer(device, before, "late");
      answer(stranger, after, "foreign");
      answer(device, after, "reply");
      link.awaitHeard("reply");
      assertThat(link.states).containsExactly(UP);
    }
  }

  @Test
  void fixedLocalPortSurvivesFenceAndReconnect() throws Exception {
    try (var device = new DatagramSocket(0, LOOPBACK)) {
      OpenLink link;
      int port;
      try (var occupant = new DatagramSocket(FreePort.find(), LOOPBACK)) {
        port = occupant.getLocalPort();
        var keys = Map.of("link", at("udp", device.getLocalPort()), "local-port", port);
        link = new OpenLink(links, LinkSettings.read(new MapSettings(keys)).orElseThrow());
        assertThat(link.awaitState(DOWN).cause).contains("local UDP port " + port);
      }
      link.awaitState(UP).call(Link::reconnect);
      link.awaitStates(DOWN, UP, OPENING, UP);
      link.call(SocketLinkTest::fenceAndSend);
      assertThat(sender(device)).hasFieldOrPropertyWithValue("port", port);
    }
  }

  @Test
  void closedUdpPortIsSilence() {
    SimulatorHost device = mirror(at("udp", 0), false);
    OpenLink link = new OpenLink(links, device.address()).awaitState(UP);
    device.close();
    link.call(
        udp -> IntStream.range(0, 5).forEach(i -> udp.send(RecordingListener.frame("anyone?"))));
    try (SimulatorHost back = mirror(device.address(), false)) {
      link.send(back.address().toString());
      link.awaitHeard(device.address().toString());
    }
    assertThat(link.states).containsExactly(UP);
  }

  @ParameterizedTest
  @CsvSource({"tcp, false", "udp, false", "tcp, true", "udp, true"})
  void manyMastersShareFewThreadsAndGetTheirOwnReplies(String scheme, boolean paced) {
    try (SimulatorHost device = mirror(at(scheme, 0), paced)) {
      int threads = Thread.activeCount();
      List<OpenLink> masters =
          Stream.generate(() -> new OpenLink(links, device.address())).limit(40).toList();
      OpenLink.soon().until(() -> masters.stream().allMatch(master -> master.state() == UP));
      masters.forEach(master -> master.send("#" + masters.indexOf(master)));
      masters.forEach(master -> master.awaitHeard("#" + masters.indexOf(master)));
      assertThat(Thread.activeCount()).isLessThan(threads + 20);
      assertThatThrownBy(() -> mirror(device.address(), paced))
          .hasMessageContaining("cannot listen on " + device.address());
    }
  }

  private static void fenceAndSend(Link link) {
    link.fence();
    link.send(RecordingListener.frame("fenced"));
  }

  private static LinkAddress at(String scheme, int port) {
    var kind = LinkAddress.Kind.valueOf(scheme.toUpperCase(Locale.ROOT));
    return new LinkAddress(kind, LOOPBACK.getHostAddress(), port);
  }

  private static SimulatorHost mirror(LinkAddress address, boolean paced) {
    return SimulatorHost.start(OpenLink.plain(address), loop -> toMaster -> toMaster, paced);
  }

  private static SocketAddress sender(DatagramSocket device) throws IOException {
    var datagram = new DatagramPacket(new byte[64], 64);
    device.receive(datagram);
    return datagram.getSocketAddress();
  }

  private static void answer(DatagramSocket from, SocketAddress to, String text)
      throws IOException {
    from.send(new DatagramPacket(RecordingListener.bytes(text), text.length(), to));
  }
}
