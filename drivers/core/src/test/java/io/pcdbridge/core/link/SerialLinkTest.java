package io.pcdbridge.core.link;

import static io.pcdbridge.core.link.Link.State.DOWN;
import static io.pcdbridge.core.link.Link.State.OPENING;
import static io.pcdbridge.core.link.Link.State.UP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.core.sim.SimulatorHost;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialLinkTest {
  private final SystemLinks links = new SystemLinks();
  private final PseudoTerminal wire = PseudoTerminal.open();

  @AfterEach
  void close() {
    links.close();
    wire.close();
  }

  @Test
  void carriesEveryByteBothWays() throws Exception {
    String all =
        IntStream.range(0, 256).mapToObj(Character::toString).collect(Collectors.joining());
    OpenLink link = new OpenLink(links, wire.address()).awaitState(UP);
    link.send(all);
    assertThat(RecordingListener.text(wire.read(256))).isEqualTo(all);
    wire.write(RecordingListener.bytes(all));
    link.awaitHeard(all);
  }

  @Test
  void portThatIsAbsentOrVanishesComesBackUnaided() throws Exception {
    wire.unplug();
    OpenLink link = new OpenLink(links, wire.address()).awaitState(DOWN);
    assertThat(link.cause).contains("no serial port " + wire.path(), "this host has");
    wire.plug();
    link.awaitState(UP);
    wire.unplug();
    link.awaitState(DOWN).send("never");
    wire.plug();
    link.awaitStates(DOWN, UP, OPENING, DOWN, UP);
    link.send("again");
    assertThat(RecordingListener.text(wire.read(5))).isEqualTo("again");
  }

  @Test
  void missingPathNeverOpensItsNamesakeInDev() {
    var address = LinkAddress.parse("serial:" + wire.path().resolveSibling("null"));
    assertThat(new OpenLink(links, address).awaitState(DOWN).cause).contains("no serial port");
  }

  @Test
  void fileIsNoPort(@TempDir Path directory) throws Exception {
    var address = LinkAddress.parse("serial:" + Files.createFile(directory.resolve("file")));
    assertThat(new OpenLink(links, address).awaitState(DOWN).cause).contains("not a serial port");
  }

  @Test
  void closingFreesThePortAndEndsTheThreads() throws Exception {
    OpenLink first = new OpenLink(links, wire.address()).awaitState(UP);
    var otherName = LinkAddress.parse("serial:" + wire.path().toRealPath());
    OpenLink second = new OpenLink(links, otherName).awaitState(DOWN);
    assertThat(second.cause).contains("in use by another channel");
    assertThat(threads()).isNotEmpty();
    second.close();
    first.close();

    OpenLink third = new OpenLink(links, wire.address());
    third.awaitStates(UP);
    third.close();
    OpenLink.soon().untilAsserted(() -> assertThat(threads()).isEmpty());
  }

  @Test
  void pseudoTerminalTakesAnyFormatAndStartMark() throws Exception {
    var settings =
        new LinkSettings(
            wire.address(),
            new CharacterFormat(19200, 7, CharacterFormat.Parity.EVEN, 2),
            new Keying(true, Duration.ZERO, false, true));
    new OpenLink(links, settings).awaitState(UP).close();
    OpenLink link = new OpenLink(links, settings).awaitState(UP);
    link.call(
        port -> port.send(new Frame(RecordingListener.bytes("abc"), new Frame.Start.NinthBit())));
    link.call(
        port -> port.send(new Frame(RecordingListener.bytes("def"), new Frame.Start.Break(4))));
    assertThat(RecordingListener.text(wire.read(6))).isEqualTo("abcdef");
  }

  @Test
  void simulatorAnswersAtTheFarEnd() {
    wire.serve(loop -> toMaster -> toMaster);
    OpenLink link = new OpenLink(links, wire.address()).awaitState(UP);
    link.send("ping");
    link.awaitHeard("ping");
  }

  @Test
  void simulatorHostServesOnAPort() throws Exception {
    LinkSettings settings = OpenLink.plain(wire.address());
    try (var host = SimulatorHost.start(settings, loop -> toMaster -> toMaster, true)) {
      wire.write(RecordingListener.bytes("ping"));
      assertThat(RecordingListener.text(wire.read(4))).isEqualTo("ping");
      assertThat(host.address()).isEqualTo(wire.address());
    }
    wire.unplug();
    assertThatThrownBy(() -> SimulatorHost.start(settings, loop -> toMaster -> toMaster, false))
        .hasMessageContaining("no serial port");
  }

  @Test
  void faultsNameTheirMend() throws Exception {
    String name = wire.path().toString();
    String group = Files.readAttributes(wire.path(), PosixFileAttributes.class).group().getName();
    assertThat(PortFaults.notOpened(name, 13, List::of))
        .contains("no permission", group.equals("root") ? "udev" : "usermod -aG " + group);
    assertThat(PortFaults.notOpened(name, 11, List::of)).contains("in use by another program");
    assertThat(PortFaults.notOpened(name, 2, () -> List.of("/dev/ttyUSB1", "/dev/ttyUSB2")))
        .endsWith("this host has /dev/ttyUSB1, /dev/ttyUSB2");
  }

  private List<String> threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.equals("channel under test") || name.equals("reader " + wire.path()))
        .toList();
  }
}
