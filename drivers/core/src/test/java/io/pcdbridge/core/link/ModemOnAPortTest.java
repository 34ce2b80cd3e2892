package io.pcdbridge.core.link;

import static io.pcdbridge.core.link.Link.State.DOWN;
import static io.pcdbridge.core.link.Link.State.IDLE;
import static io.pcdbridge.core.link.Link.State.OPENING;
import static io.pcdbridge.core.link.Link.State.UP;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.MapSettings;
import io.pcdbridge.core.sim.SimulatedModem;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ModemOnAPortTest {
  private final SystemLinks links = new SystemLinks();
  private final PseudoTerminal modem = PseudoTerminal.open();

  @AfterEach
  void close() {
    modem.close();
    links.close();
  }

  @Test
  void scriptedModemIsBusyThenConnectsThenIsHungUp() throws Exception {
    OpenLink link = open();
    link.call(line -> line.demand(true));
    expect("ATE1X3\r", "OK");
    expect("ATDP0,123\r", "BUSY");
    expect("ATE1X3\r", "OK");
    expect("ATDP0,123\r", "CONNECT 2400");
    link.awaitState(UP).send("request");
    assertThat(RecordingListener.text(modem.read(7))).isEqualTo("request");
    modem.write(RecordingListener.bytes("reply"));
    link.awaitHeard("reply");

    link.call(line -> line.demand(false));
    expect("+++", "OK");
    expect("ATH0\r", "OK");
    link.awaitStates(IDLE, OPENING, DOWN, UP, IDLE);
  }

  @Test
  void simulatedModemTakesOneCallAfterAnother() {
    modem.serve(
        loop ->
            new SimulatedModem(
                toMaster -> bytes -> toMaster.accept(RecordingListener.bytes("!")), loop));
    OpenLink link = open();
    for (String heard : List.of("!", "!!")) {
      link.call(line -> line.demand(true));
      link.awaitState(UP).send("?");
      link.awaitHeard(heard);
      link.call(line -> line.demand(false));
      link.awaitState(IDLE);
    }
  }

  private OpenLink open() {
    var block =
        Map.of(
            "dial",
            "0,123",
            "dial-command",
            "ATDP",
            "init",
            "ATE1X3",
            "idle",
            0,
            "redial",
            0,
            "guard",
            "50ms");
    var channel = new MapSettings(Map.of("link", modem.address(), "modem", block));
    return new OpenLink(links, LinkSettings.read(channel).orElseThrow()).awaitState(IDLE);
  }

  private void expect(String command, String result) throws InterruptedException {
    assertThat(RecordingListener.text(modem.read(command.length()))).isEqualTo(command);
    modem.write(RecordingListener.bytes(command + "\r\n" + result + "\r\n"));
  }
}
