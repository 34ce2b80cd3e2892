package io.pcdbridge.core.link;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.MapSettings;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whatever a receive-only link is asked to send, the first byte to arrive is a later link's. */
class ReceiveOnlyTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private final SystemLinks links = new SystemLinks();

  @AfterEach
  void close() {
    links.close();
  }

  @Test
  void serialPortSendsNeitherFramesNorModemCommands() throws Exception {
    try (var wire = PseudoTerminal.open()) {
      var modem = ModemSettings.read(new MapSettings(Map.of("dial", "1")));
      var mute = new OpenLink(links, receiveOnly(wire.address(), Optional.of(modem)));
      mute.call(link -> link.demand(true));
      mute.awaitState(Link.State.UP).send("\7");
      wire.write(RecordingListener.bytes("ALARME"));
      mute.awaitHeard("ALARME");
      mute.close();
      new OpenLink(links, wire.address()).awaitState(Link.State.UP).send("!");
      assertThat(wire.read(1)).containsExactly('!');
    }
  }

  @Test
  void listenerDoesNotAnswerItsCallers() throws Exception {
    int port = FreePort.find();
    var address = new LinkAddress(LinkAddress.Kind.UDP_LISTEN, "127.0.0.1", port);
    try (var caller = new DatagramSocket(0, HERE)) {
      caller.setSoTimeout(30_000);
      answer(receiveOnly(address, Optional.empty()), caller, "\7");
      answer(OpenLink.plain(address), caller, "!");
      var first = new DatagramPacket(new byte[1], 1);
      caller.receive(first);
      assertThat(first.getData()).containsExactly('!');
    }
  }

  private void answer(LinkSettings settings, DatagramSocket caller, String text) throws Exception {
    Links.Attachment port = links.attach("listener", settings);
    var answered = new CompletableFuture<Boolean>();
    var listener =
        new RecordingListener() {
          @Override
          public void received(byte[] bytes, Peer from) {
            from.send(frame(text));
            answered.complete(true);
          }
        };
    port.loop().execute(() -> port.link().open(listener));
    OpenLink.soon().until(() -> listener.state() == Link.State.UP);
    caller.send(new DatagramPacket(new byte[1], 1, HERE, settings.address().port()));
    answered.get(30, TimeUnit.SECONDS);
    CompletableFuture.supplyAsync(port.link()::close, port.loop()).join().join();
  }

  private static LinkSettings receiveOnly(LinkAddress address, Optional<ModemSettings> modem) {
    return new LinkSettings(
        address,
        CharacterFormat.DEFAULT,
        Keying.NONE,
        LinkSettings.ANY_PORT,
        modem,
        new Reception(true, false, List.of(), 1));
  }
}
