package io.pcdbridge.web;

import static io.pcdbridge.opcua.Monitor.eventually;
import static io.pcdbridge.web.WebFixture.USERS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StreamApiTest {
  private static final String PLANT =
      """
      web.anonymous = none
      channels = [{ name = lan, protocol = modbus, link = "tcp://127.0.0.1:502", timeout = 30s, devices = [
        { name = d, station = 1, tags = [ { name = A, address = holding 0 }, { name = In.B, address = holding 1 }
          { name = Command, address = coil 0, access = w } ] } ] }]
      """;

  private final WebFixture site = new WebFixture(PLANT + USERS);
  private final List<Socket> sockets = new ArrayList<>();

  @AfterEach
  void stop() throws IOException {
    leave();
    site.close();
  }

  @Test
  void givesPresentValuesThenChangesAndFollowsAReload() throws IOException {
    BufferedReader events =
        open("tag=d.A&tag=d.Command&under=d.In&interval=50", WebFixture.as("viewer"));
    await(
        events,
        "\"d.A\",\"value\":0,",
        "\"d.In.B\",\"value\":0,",
        "Bad_NotReadable",
        "event: alive");
    site.set("d", "A", 7);
    String change =
        await(events, "\"d.A\",\"value\":7,\"quality\":\"Good\"").substring("data: ".length());
    site.described()
        .assertFits(
            "an event",
            JsonParser.parseString("{'$ref':'#/components/schemas/TagReading'}"),
            change);

    site.reload(PLANT.replace("name = A,", "name = In.C,") + USERS);
    await(
        events,
        "\"d.A\",\"value\":null,\"quality\":\"Bad_NodeIdUnknown\"",
        "\"d.In.C\",\"value\":0,");
    leave();
    eventually().until(() -> site.device("d").status().watchedTags() == 0);
  }

  @Test
  void endsWithItsLogin() throws IOException {
    WebFixture.Reply login =
        site.post("/api/v1/session", "{\"user\":\"admin\",\"password\":\"admin\"}");
    BufferedReader bySession =
        open("tag=d.A", "Cookie: " + login.header("Set-Cookie").split(";", -1)[0]);
    BufferedReader byPassword = open("tag=d.A", WebFixture.as("viewer"));
    await(bySession, "Good");
    await(byPassword, "Good");
    site.advance(Duration.ofHours(8));
    await(bySession, "event: end", "login has ended");
    site.reload(PLANT);
    await(byPassword, "event: end", "login has ended");
    assertThat(byPassword.lines()).containsExactly("");
  }

  @Test
  void onlySoManyAreOpen() throws IOException {
    for (int i = 0; i < 32; i++) {
      await(open("tag=d.A", WebFixture.as("viewer")), "event: alive");
    }
    assertThat(site.get("/api/v1/stream?tag=d.A", WebFixture.as("viewer")).status()).isEqualTo(429);
    leave();
    eventually()
        .until(
            () ->
                site.ask("HEAD /api/v1/stream?tag=d.A", "", WebFixture.as("viewer")).status()
                    == 200);
  }

  /** By HTTP/1.0, as nginx asks, which has no chunks to undo. */
  private BufferedReader open(String query, String login) throws IOException {
    var socket = new Socket("127.0.0.1", site.port);
    sockets.add(socket);
    socket.setSoTimeout(60_000);
    String request = "GET /api/v1/stream?%s HTTP/1.0\r\nHost: localhost:%d\r\n%s\r\n\r\n";
    socket.getOutputStream().write(request.formatted(query, site.port, login).getBytes(UTF_8));
    var lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
    await(lines, "200 OK", "text/event-stream");
    return lines;
  }

  /** Reads until each text has come, and gives the last line. */
  private static String await(BufferedReader events, String... texts) throws IOException {
    List<String> missing = new ArrayList<>(List.of(texts));
    String line = "";
    for (int count = 0; !missing.isEmpty(); count++) {
      line = events.readLine();
      assertThat(line != null && count < 200).as("still missing: " + missing).isTrue();
      missing.removeIf(line::contains);
    }
    return line;
  }

  private void leave() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
