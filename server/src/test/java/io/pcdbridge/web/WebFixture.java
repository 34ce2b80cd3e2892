package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.Accounts;
import io.pcdbridge.access.AuditSettings;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.access.PasswordHash;
import io.pcdbridge.alarm.AlarmFile;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.link.SystemLinks;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.history.History;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.Problems;
import io.pcdbridge.opcua.security.ClientTrust;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.opcua.security.TrustDecisions;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.engine.Engine;
import io.pcdbridge.scan.traffic.FaultArchive;
import io.pcdbridge.settings.ReloadControl;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.simulator.SimulatedPlant;
import io.pcdbridge.web.admin.AdminSources;
import io.pcdbridge.web.http.Route;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/**
 * The web side in front of an engine and simulated devices, and a client that speaks raw HTTP. Each
 * answer of the API is checked against its description.
 */
public final class WebFixture implements AutoCloseable {
  /** The users viewer, operator and admin, each with its name as its password. */
  public static final String USERS =
      "server.users = [%s, %s, %s]\n"
          .formatted(
              user("viewer", "viewer"), user("operator", "operator"), user("admin", "admin"));

  private static DescribedApi described;

  final List<ClientSession> clients = new CopyOnWriteArrayList<>();
  final AtomicReference<ReloadState> reload =
      new AtomicReference<>(new ReloadState(Instant.ofEpochSecond(1000), "", List.of()));
  final AtomicReference<HistoryStatus> history = new AtomicReference<>(HistoryStatus.OFF);
  final Brokers brokers = new Brokers();
  final Problems problems = new Problems();
  final History recorded = new History();
  final Path directory = newDirectory();
  final FaultArchive faults = new FaultArchive();
  final ClientTrust trust = newTrust(directory);
  volatile ReloadControl reloadControl = ReloadControl.NONE;
  final AccessControl access;
  final Accounts accounts;
  final Alarms alarms;
  final WebSources sources;
  final Engine engine;
  final int port;

  private final SystemLinks links = new SystemLinks();
  final WebServer server;
  private final boolean ownsEngine;
  private SimulatedPlant simulation;
  private volatile Duration ahead = Duration.ZERO;

  record Reply(int status, String head, String body) {
    /** Empty if there is none. */
    String header(String name) {
      return head.lines()
          .filter(line -> line.regionMatches(true, 0, name + ": ", 0, name.length() + 2))
          .map(line -> line.substring(name.length() + 2))
          .findFirst()
          .orElse("");
    }

    JsonObject json() {
      assertThat(status).as(body).isEqualTo(200);
      return JsonParser.parseString(body).getAsJsonObject();
    }
  }

  WebFixture(String hocon) {
    this(hocon, settings -> settings);
  }

  WebFixture(String hocon, UnaryOperator<WebSettings> web) {
    this(parse(hocon), web, null);
  }

  /** In front of an engine that somebody else runs and closes. */
  public WebFixture(Engine running) {
    this(parse(""), settings -> settings, running);
  }

  private WebFixture(Configuration configuration, UnaryOperator<WebSettings> web, Engine running) {
    simulation = new SimulatedPlant(configuration.plant(), false);
    ownsEngine = running == null;
    engine =
        ownsEngine
            ? Engine.startKeeping(simulation.playPrivately(), links, Optional.of(faults))
            : running;
    access = AccessControl.open(configuration.server().accessRules(), AuditSettings.in(directory));
    accounts = access.accounts();
    var alarmFile = new AlarmFile(directory.resolve("alarms.jsonl"), problems);
    alarms = Alarms.start(engine, recorded, access.auditLog(), alarmFile);
    sources =
        new WebSources(
            engine,
            access,
            alarms,
            recorded,
            () -> clients,
            reload::get,
            history::get,
            problems,
            brokers,
            new AdminSources(
                new TrustDecisions(trust, List::of),
                (version, user, address) -> reloadControl.confirm(version, user, address),
                faults),
            Pair.SINGLE,
            "opc.tcp://127.0.0.1:4840",
            List.of("gateway"),
            new ShiftedClock());
    server = WebServer.start(web.apply(configuration.web()), sources, Optional.empty());
    port = URI.create(server.url()).getPort();
  }

  /** Takes up another plant, with fresh simulators. */
  void reload(String hocon) {
    SimulatedPlant before = simulation;
    Configuration configuration = parse(hocon);
    access.apply(configuration.server().accessRules());
    simulation = new SimulatedPlant(configuration.plant(), false);
    engine.apply(simulation.playPrivately());
    before.close();
  }

  /** An entry of {@code server.users}, with its name as its password and a hash that is quick. */
  static String user(String name, String role) {
    var argon2 = new Argon2BytesGenerator();
    byte[] salt = "saltsalt".getBytes(UTF_8);
    argon2.init(
        new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
            .withMemoryAsKB(8)
            .withIterations(1)
            .withSalt(salt)
            .build());
    byte[] digest = new byte[32];
    argon2.generateBytes(name.getBytes(UTF_8), digest);
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    var hash =
        new PasswordHash(8, 1, 1, base64.encodeToString(salt), base64.encodeToString(digest));
    return "{ name = %s, role = %s, password-hash = \"%s\" }".formatted(name, role, hash);
  }

  /** The header that logs such a user in. */
  static String as(String name) {
    return "Authorization: Basic "
        + Base64.getEncoder().encodeToString((name + ":" + name).getBytes(UTF_8));
  }

  /** Moves the web side's clock. */
  void advance(Duration time) {
    ahead = ahead.plus(time);
  }

  public String url() {
    return server.url();
  }

  List<Route> routes() {
    return server.routes();
  }

  List<JsonObject> auditLines() {
    try {
      return Files.readAllLines(directory.resolve("audit.log")).stream()
          .map(line -> JsonParser.parseString(line).getAsJsonObject())
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  LiveDevice device(String name) {
    return engine.device(name).orElseThrow();
  }

  SimulatedDevice simulated(String device) {
    return simulation.memory(device(device).config());
  }

  void set(String device, String tag, int... cells) {
    Address address = device(device).config().tags().get(tag).address();
    simulated(device).set(address.area(), address.offset(), cells);
  }

  Reply get(String target, String... headers) {
    return ask("GET " + target, "", headers);
  }

  Reply post(String target, String json) {
    return ask("POST " + target, json, "Content-Type: application/json");
  }

  Reply ask(String line, String body, String... headers) {
    List<String> lines = new ArrayList<>(List.of(line + " HTTP/1.1", "Connection: close"));
    lines.addAll(List.of(headers));
    if (lines.stream().noneMatch(header -> header.startsWith("Host:"))) {
      lines.add("Host: 127.0.0.1:" + port);
    }
    lines.add("Content-Length: " + body.getBytes(UTF_8).length);
    Reply reply = send(String.join("\r\n", lines) + "\r\n\r\n" + body);
    if (line.contains(" " + Route.API)) {
      described().check(line, reply);
    }
    return reply;
  }

  /** The same for all fixtures, and so made once. */
  DescribedApi described() {
    synchronized (WebFixture.class) {
      if (described == null) {
        Route route =
            routes().stream()
                .filter(each -> each.path().endsWith("openapi.json"))
                .findAny()
                .orElseThrow();
        String text = new String(route.handler().apply(null).body(), UTF_8);
        described = new DescribedApi(JsonParser.parseString(text).getAsJsonObject());
      }
      return described;
    }
  }

  Reply send(String request) {
    try (var socket = new Socket("127.0.0.1", port)) {
      socket.setSoTimeout(60_000);
      socket.getOutputStream().write(request.getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), ISO_8859_1).split("\r\n\r\n", 2);
      String body =
          parts[0].contains("transfer-encoding: chunked") ? joinChunks(parts[1]) : parts[1];
      return new Reply(
          Integer.parseInt(parts[0].substring(9, 12)),
          parts[0],
          new String(body.getBytes(ISO_8859_1), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    server.close();
    alarms.stopWatching();
    if (ownsEngine) {
      engine.close();
    }
    alarms.close();
    links.close();
    simulation.close();
  }

  private static ClientTrust newTrust(Path directory) {
    try {
      return new ClientTrust(directory, new ClientWarnings());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A body that was cut off is given as it came. */
  private static String joinChunks(String chunks) {
    if (!chunks.endsWith("0\r\n\r\n")) {
      return chunks;
    }
    var whole = new StringBuilder();
    for (int at = 0; at < chunks.length(); ) {
      int start = chunks.indexOf("\r\n", at) + 2;
      int end = start + Integer.parseInt(chunks.substring(at, start - 2), 16);
      whole.append(chunks, start, end);
      at = end + 2;
    }
    return whole.toString();
  }

  private static Path newDirectory() {
    try {
      return Files.createTempDirectory(Path.of("target"), "web");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class ShiftedClock extends Clock {
    @Override
    public Instant instant() {
      return Instant.now().plus(ahead);
    }

    @Override
    public ZoneId getZone() {
      return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return this;
    }
  }

  private static Configuration parse(String hocon) {
    return new ConfigurationReader(Drivers.load())
        .parse("web.port = 0\n" + hocon, Path.of("target"));
  }
}
