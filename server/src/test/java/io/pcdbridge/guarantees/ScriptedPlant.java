package io.pcdbridge.guarantees;

import static io.pcdbridge.opcua.Monitor.eventually;

import io.pcdbridge.access.Role;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The server of one test, with one channel and its far ends. Its one device is named {@code d}. */
final class ScriptedPlant implements AfterEachCallback {
  private final List<AutoCloseable> farEnds = new ArrayList<>();
  private Rig rig;

  PseudoTerminal serial(Simulator device) {
    PseudoTerminal terminal = PseudoTerminal.open();
    farEnds.add(terminal);
    terminal.onReceive(device.connect(terminal::write));
    return terminal;
  }

  TcpPeer tcp(Simulator device) {
    var peer = new TcpPeer(device);
    farEnds.add(peer);
    return peer;
  }

  /** Returns a client at once. */
  UaClient start(Object link, String channelKeys, String deviceKeys) {
    rig =
        Rig.shared(
            """
            channels = [ { name = line, link = "%s", %s
              devices = [ { name = d, station = 1, %s } ] } ]
            """
                .formatted(link, channelKeys, deviceKeys));
    return rig.connect(Role.ADMIN);
  }

  /** Returns a client once the Modbus device has answered the server's probe. */
  UaClient online(Object link, String channelKeys, String deviceKeys) {
    UaClient client = start(link, "protocol = modbus, " + channelKeys, deviceKeys);
    awaitOnline(client, true);
    return client;
  }

  static void awaitOnline(UaClient client, boolean online) {
    eventually()
        .alias("Online to be " + online)
        .until(() -> client.read("d._status.Online").equals(online));
  }

  Rig rig() {
    return rig;
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    // The far ends go first, which frees a server that hangs in a blocked port.
    for (AutoCloseable farEnd : farEnds) {
      farEnd.close();
    }
    if (rig != null) {
      rig.clear();
    }
  }
}
