package io.pcdbridge.guarantees;

import static io.pcdbridge.opcua.Monitor.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.pcdbridge.core.link.PseudoTerminal;
import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.opcua.UaClient;
import io.pcdbridge.web.WebFixture;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A serial port with a device server as its backup, as a client and an operator see them. */
class TwoLinksTest {
  private static final String CHANNEL = "@Channels.line.";

  @RegisterExtension final ScriptedPlant plant = new ScriptedPlant();

  /** Two ways to one device, whose values differ only so that a client can tell the ways apart. */
  private final ScriptedDevice byPort = new ScriptedDevice();

  private final ScriptedDevice byServer = new ScriptedDevice();

  @Test
  void goesOverAndBackAndRepeatsNoWrite() throws IOException {
    byPort.registers.set(11, 1);
    byServer.registers.set(11, 2);
    PseudoTerminal port = plant.serial(Framings.rtu(byPort));
    TcpPeer server = plant.tcp(Framings.rtu(byServer));
    UaClient client =
        plant.online(
            port.address(),
            "framing = rtu, baud = 115200, timeout = 200ms, failback-after = 100ms, backup-link = \"%s\""
                .formatted(server.link()),
            "repeat-writes = true, tags = [ { name = V, address = holding 10, type = int32, access = rw } ]");
    List<UaClient.Event> events = client.events();
    Monitor value = client.monitor("d.V");
    value.awaitLatest(1);

    // The wire breaks at the first write.
    byPort.follow(
        (request, reply) -> {
          if (byPort.writes().isEmpty()) {
            reply.accept(byPort.carryOut(request));
          }
        });
    assertThat(client.write("d.V", 77)).isEqualTo("Bad_Timeout");
    value.awaitLatest(2);

    assertThat(client.read(CHANNEL + "LinkInUse")).isEqualTo(server.link());
    eventually().until(() -> !client.read(CHANNEL + "UnusedLinkError").equals(""));
    try (var web = new WebFixture(plant.rig().engine())) {
      JsonObject channel =
          JsonParser.parseString(get(web, "/api/status"))
              .getAsJsonObject()
              .getAsJsonArray("channels")
              .get(0)
              .getAsJsonObject();
      assertThat(channel.get("link").getAsString()).isEqualTo(server.link());
      assertThat(channel.getAsJsonObject("backup").get("inUse").getAsBoolean()).isTrue();
      assertThat(get(web, "/metrics")).contains("pcdbridge_channel_on_backup{channel=\"line\"} 1");
    }

    byPort.follow((request, reply) -> reply.accept(byPort.carryOut(request)));
    value.awaitLatest(1);
    eventually().until(() -> events.stream().anyMatch(event -> event.severity() == 160));
    assertThat(events)
        .filteredOn(event -> event.severity() == 650)
        .first()
        .satisfies(event -> assertThat(event.message()).contains(server.link()));
    assertThat(byServer.writes()).isEmpty();
  }

  private static String get(WebFixture web, String path) throws IOException {
    try (InputStream body = URI.create(web.url()).resolve(path).toURL().openStream()) {
      return new String(body.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
