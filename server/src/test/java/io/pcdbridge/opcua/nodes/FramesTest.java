package io.pcdbridge.opcua.nodes;

import static io.pcdbridge.opcua.Monitor.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.access.Role;
import io.pcdbridge.core.link.FreePort;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.scan.ChannelStatus;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pushed frames, from real sockets and a pseudo-terminal to a real client. */
class FramesTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();
  private static final String TEXT = "tags = [{ name = Text, address = text, min-interval = 0 }]";

  private Rig rig;
  private UaClient client;
  private int port;

  @AfterEach
  void clear() {
    rig.clear();
  }

  @Test
  void datagramsBecomeValuesOfTheirSendersAndShortOnesLeaveNoOldValue() throws IOException {
    try (var first = udp();
        var second = udp();
        var stranger = udp()) {
      listen(
          "udp",
          """
          senders = ["127.0.0.1:%1$d", "127.0.0.1:%2$d"], max-length = 4000
          devices = [
            { name = a, sender = "127.0.0.1:%1$d", tags = [
              { name = Word, address = byte 0, type = int16 }
              { name = Swapped, address = byte 0, type = int32, order = DCBA }
              { name = Bit, address = byte 1.1 }
              { name = Real, address = byte 4, type = float32 } ] }
            { name = b, sender = "127.0.0.1:%2$d", tags = [{ name = Far, address = byte 3999 }] } ]
          """
              .formatted(first.getLocalPort(), second.getLocalPort()));
      Monitor real = client.monitor("a.Real");
      assertThat(client.read("a.Word")).isEqualTo("Bad_WaitingForInitialData");
      assertThat(client.call("a._frames", "SendText", "lost")).isEqualTo("Bad_NoCommunication");

      send(stranger, "\7\7\7\7\7\7\7\7");
      send(first, "\377\2\0\0\77\300\0\0");
      real.awaitLatest(1.5f);
      assertThat(client.read("a.Word")).isEqualTo((short) -254);
      assertThat(client.read("a.Swapped")).isEqualTo(0x02FF);
      assertThat(client.read("a.Bit")).isEqualTo(true);
      assertThat(client.read("a@byte4")).isEqualTo(ushort(63));
      assertThat(client.read("b.Far")).isEqualTo("Bad_WaitingForInitialData");
      assertThat(channel().lastError()).contains("not among `senders`");

      send(second, "x".repeat(3999) + "\11");
      client.monitor("b.Far").awaitLatest(ushort(9));
      send(first, "\0\1\0\0\77\300");
      real.awaitLatest("Bad_ConfigurationError");
      assertThat(client.read("a.Real")).isEqualTo("Bad_ConfigurationError");
      assertThat(client.read("a.Word")).isEqualTo((short) 1);
      send(first, "\0\1\0\0\77\300\0\0");
      real.awaitLatest(1.5f);

      assertThat(client.call("b._frames", "SendText", "to b")).isEqualTo("Good");
      assertThat(client.call("a._frames", "Send", ByteString.of(bytes("to a")))).isEqualTo("Good");
      assertThat(receive(first)).isEqualTo("to a");
      assertThat(receive(second)).isEqualTo("to b");
      assertThat(client.call("a._frames", "SendText", "€")).isEqualTo("Bad_OutOfRange");
      assertThat(client.read("a.Word")).as("sending forgets nothing").isEqualTo((short) 1);
      assertThat(client.read("a._status.Frames")).hasToString("3");
      assertThat(channel().counters().requests()).as("nothing was probed").isEqualTo(2);
    }
  }

  @Test
  void silenceTurnsTagsBadUntilTheNextFrame() throws IOException {
    listen("udp", "stale-after = 100ms, devices = [{ name = a, %s }]".formatted(TEXT));
    Monitor text = client.monitor("a.Text");
    text.awaitLatest("Bad_NoCommunication");
    try (var sender = udp()) {
      eventually().until(() -> send(sender, "one") && text.seen().contains("one"));
      text.awaitLatest("Bad_NoCommunication");
      eventually().until(() -> client.read("a._status.Online").equals(false));
      assertThat(client.read("a.Text")).isEqualTo("Bad_NoCommunication");
      assertThat(client.read("a._status.LastError")).asString().contains("stale-after");
      assertThat(client.call("a._frames", "SendText", "wake up")).isEqualTo("Good");
      assertThat(receive(sender)).isEqualTo("wake up");
    }
  }

  @Test
  void slowSubscriptionEndsOnTheLastFrameThoughNoneFollows() throws IOException {
    listen(
        "udp",
        "devices = [{ name = a, min-interval = 200ms, tags = [{ name = T, address = text }] }]");
    Monitor text = client.monitor("a.T");
    try (var sender = udp()) {
      send(sender, "first");
      text.awaitLatest("first");
      send(sender, "second");
      send(sender, "last");
      text.awaitLatest("last");
    }
  }

  @Test
  void eachConnectionHasItsOwnBufferItsOwnRepliesAndItsOwnEnd() throws IOException {
    listen(
        "tcp",
        """
        stop-bytes = LF, max-length = 8, max-connections = 2
        devices = [{ name = a, starts-with = "'A'", %1$s }, { name = b, starts-with = 0x42, %1$s }]
        """
            .formatted(TEXT));
    Monitor a = client.monitor("a.Text");
    Monitor b = client.monitor("b.Text");
    try (var first = tcp();
        var second = tcp()) {
      send(first, "C?\nA1\nA");
      a.awaitLatest("A1");
      send(second, "B1\n");
      b.awaitLatest("B1");
      send(first, "2\n");
      a.awaitLatest("A2");
      try (var third = tcp()) {
        assertClosed(third);
      } catch (SocketException reset) {
        // Turned away before connect() had returned.
      }
      eventually().until(() -> channel().lastError().contains("max-connections"));

      assertThat(client.call("b._frames", "SendText", "b")).isEqualTo("Good");
      assertThat(client.call("a._frames", "SendText", "a")).isEqualTo("Good");
      assertThat(first.getInputStream().read()).isEqualTo('a');
      assertThat(second.getInputStream().read()).isEqualTo('b');

      send(first, "A23456789\nA3\n");
      assertClosed(first);
      a.awaitLatest("Bad_NoCommunication");
      assertThat(a.seen()).containsExactly("A1", "A2", "Bad_NoCommunication");
      assertThat(client.call("a._frames", "SendText", "a")).isEqualTo("Bad_NoCommunication");
      assertThat(client.read("b.Text")).isEqualTo("B1");
      assertThat(channel().counters().strays()).isEqualTo(3);
    }
    b.awaitLatest("Bad_NoCommunication");
  }

  @ParameterizedTest
  @CsvSource({
    "frame-length = 3, abcdef, abc def",
    "length-field { adjust = -48 }, 2ab3cde, 2ab 3cde",
    "stop-bytes = 0x2D, ab-cde-, ab cde"
  })
  void tcpStreamMayBeSplitAnywhere(String keys, String stream, String frames) throws Exception {
    listen("tcp", keys + ", devices = [{ name = a, events = true }]");
    List<UaClient.Event> events = client.events();
    List<String> expected = new ArrayList<>();
    try (var sender = tcp()) {
      for (int split = 0; split < stream.length(); split++) {
        send(sender, stream.substring(0, split));
        // A round trip, in which the first piece is most likely taken by itself.
        client.read("a@text");
        send(sender, stream.substring(split));
        expected.addAll(List.of(frames.split(" ")));
      }
      eventually().untilAsserted(() -> assertThat(messages(events)).isEqualTo(expected));
    }
  }

  @Test
  void serverThatBreaksAFrameIsCalledAnew() throws IOException {
    try (var pcd = new ServerSocket(0, 1, HERE)) {
      pcd.setSoTimeout(60_000);
      serve(
          "link = \"tcp://127.0.0.1:%d\", length-field {}, max-length = 4, devices = [{ name = a, %s }]"
              .formatted(pcd.getLocalPort(), TEXT));
      Monitor text = client.monitor("a.Text");
      try (var first = pcd.accept()) {
        assertThat(client.call("a._frames", "SendText", "?")).isEqualTo("Good");
        assertThat(first.getInputStream().read()).isEqualTo('?');
        send(first, "\2ab");
        text.awaitLatest("ab");
        send(first, "\77\2xy");
        try (var second = pcd.accept()) {
          send(second, "\2cd");
          text.awaitLatest("cd");
        }
      }
      text.awaitLatest("Bad_NoCommunication");
      assertThat(text.seen())
          .containsExactly("ab", "Bad_NoCommunication", "cd", "Bad_NoCommunication");
    }
  }

  @Test
  void consoleExampleRaisesEveryMessageAndSendsNothing() throws Exception {
    try (var console = PseudoTerminal.open()) {
      // A pseudo-terminal carries neither seven bits nor parity.
      rig =
          Rig.shared(
              Files.readString(Path.of("../conf/cmf-console.conf"))
                  .replace("serial:/dev/ttyUSB0", console.address().toString())
                  .replace(", data-bits = 7, parity = even", ""));
      client = rig.connect(Role.ADMIN);
      List<UaClient.Event> events = client.events();
      Monitor last = client.monitor("solar.LastMessage");
      eventually()
          .until(
              () -> {
                console.write(bytes("MICRO-DIAGNOSTICS\r\n"));
                return last.seen().contains("MICRO-DIAGNOSTICS");
              });
      console.write(bytes("\0\0\7ALARME\r\nALARME\n\rPASSAGE DU PROCESSEUR EN STOP"));
      last.awaitLatest("PASSAGE DU PROCESSEUR EN STOP");
      eventually()
          .untilAsserted(
              () ->
                  assertThat(messages(events))
                      .endsWith("ALARME", "ALARME", "PASSAGE DU PROCESSEUR EN STOP"));
      assertThat(client.call("solar._frames", "SendText", "\7"))
          .isIn("Bad_NodeIdUnknown", "Bad_MethodInvalid");
      assertThat(channel().counters().requests()).isZero();
      console.unplug();
      last.awaitLatest("Bad_NoCommunication");
    }
  }

  private void listen(String scheme, String keys) throws IOException {
    port = FreePort.find();
    serve("link = \"%s-listen://127.0.0.1:%d\"\n%s".formatted(scheme, port, keys));
  }

  private void serve(String keys) {
    rig = Rig.shared("channels = [{ name = pushed, protocol = frames\n" + keys + " }]");
    eventually().until(() -> channel().link() == Link.State.UP);
    client = rig.connect(Role.ADMIN);
  }

  private ChannelStatus channel() {
    return rig.engine().channels().get(0).status();
  }

  private static List<String> messages(List<UaClient.Event> events) {
    return events.stream().filter(e -> e.severity() == 500).map(UaClient.Event::message).toList();
  }

  private static DatagramSocket udp() throws IOException {
    var socket = new DatagramSocket(0, HERE);
    socket.setSoTimeout(60_000);
    return socket;
  }

  private Socket tcp() throws IOException {
    var socket = new Socket(HERE, port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(60_000);
    return socket;
  }

  private boolean send(DatagramSocket from, String frame) throws IOException {
    from.send(new DatagramPacket(bytes(frame), frame.length(), HERE, port));
    return true;
  }

  private static void send(Socket from, String piece) throws IOException {
    from.getOutputStream().write(bytes(piece));
  }

  private static String receive(DatagramSocket at) throws IOException {
    var datagram = new DatagramPacket(new byte[100], 100);
    at.receive(datagram);
    return new String(datagram.getData(), 0, datagram.getLength(), ISO_8859_1);
  }

  private static void assertClosed(Socket socket) throws IOException {
    try {
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    } catch (SocketException reset) {
      // As closed as can be.
    }
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
