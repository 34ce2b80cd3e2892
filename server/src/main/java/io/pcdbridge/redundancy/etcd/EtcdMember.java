package io.pcdbridge.redundancy.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import io.pcdbridge.settings.RedundancySettings;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Requests to one member, with its login. They block until they end or are interrupted, and several
 * threads may make them.
 */
final class EtcdMember {
  /** Each check of a password costs etcd about 100 ms of CPU time. */
  private static final Duration AFTER_WRONG_PASSWORD = Duration.ofSeconds(5);

  private final URI url;
  private final RedundancySettings.Etcd settings;
  private final HttpClient http;
  private final EtcdFaults faults;
  private final Lock loggingIn = new ReentrantLock();

  private volatile @Nullable Login login;
  private volatile String cluster = "";
  private volatile long term;

  /**
   * The outcome of one login.
   *
   * @param token empty if etcd has no logins
   */
  private record Login(String token, Optional<EtcdException> refusal, long nanoTime) {}

  EtcdMember(URI url, RedundancySettings.Etcd settings, HttpClient http, EtcdFaults faults) {
    this.url = url;
    this.settings = settings;
    this.http = http;
    this.faults = faults;
  }

  String url() {
    return url.toString();
  }

  /** As in its last answer; empty before the first. */
  String cluster() {
    return cluster;
  }

  /** As in its last answer. It passes no later request on to a leader of an earlier term. */
  long term() {
    return term;
  }

  /** Throws an {@link EtcdException} unless etcd has done it. */
  JsonObject post(String path, JsonObject request) throws InterruptedException {
    Login used = settings.user().isEmpty() ? null : loginAfter(null);
    try {
      return send(path, request, used);
    } catch (EtcdException e) {
      if (used != null && isOutdatedLogin(e)) {
        return send(path, request, loginAfter(used));
      }
      if (e.says("leader changed")) {
        return send(path, request, used);
      }
      throw e;
    }
  }

  /** A token ends with its time, with a restart, and with a change of users or roles. */
  private static boolean isOutdatedLogin(EtcdException e) {
    return Stream.of("invalid auth token", "user name is empty", "revision").anyMatch(e::says);
  }

  @SuppressWarnings("ReferenceEquality")
  private Login loginAfter(@Nullable Login outdated) throws InterruptedException {
    loggingIn.lockInterruptibly();
    try {
      Login known = login;
      if (known == null || known == outdated || isOldRefusal(known)) {
        known = logIn();
        login = known;
      }
      if (known.refusal.isPresent()) {
        throw known.refusal.get();
      }
      return known;
    } finally {
      loggingIn.unlock();
    }
  }

  private static boolean isOldRefusal(Login known) {
    return known.refusal.isPresent()
        && System.nanoTime() - known.nanoTime > AFTER_WRONG_PASSWORD.toNanos();
  }

  private Login logIn() throws InterruptedException {
    try {
      JsonObject request = EtcdJson.login(settings.user(), settings.password());
      String token = send("auth/authenticate", request, null).get("token").getAsString();
      if (!token.matches("\\p{Graph}+")) {
        throw new EtcdException(EtcdFaults.NOT_ETCD);
      }
      return new Login(token, Optional.empty(), System.nanoTime());
    } catch (EtcdException e) {
      if (e.says("authentication is not enabled")) {
        return new Login("", Optional.empty(), System.nanoTime());
      }
      if (e.says("authentication failed")) {
        return new Login("", Optional.of(e), System.nanoTime());
      }
      throw e;
    }
  }

  private JsonObject send(String path, JsonObject body, @Nullable Login used)
      throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url.resolve("/v3/" + path))
            .header("Content-Type", "application/json")
            // So that a member without a majority says so, and does not keep us waiting.
            .header("Grpc-Metadata-hasleader", "true")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString(), UTF_8));
    if (used != null && !used.token.isEmpty()) {
      request.header("Authorization", used.token);
    }
    try {
      JsonObject answer =
          parse(http.send(request.build(), HttpResponse.BodyHandlers.ofString(UTF_8)));
      cluster = EtcdJson.cluster(answer);
      term = EtcdJson.term(answer);
      return answer;
    } catch (IOException e) {
      throw faults.ofConnection(e, url.getScheme().equals("https"));
    }
  }

  private JsonObject parse(HttpResponse<String> response) {
    try {
      if (JsonParser.parseString(response.body()) instanceof JsonObject answer) {
        Optional<String> error = EtcdJson.error(answer);
        if (error.isPresent()) {
          throw faults.ofRefusal(error.get());
        }
        return EtcdJson.unwrapped(answer);
      }
    } catch (JsonParseException e) {
      throw notJson(response);
    }
    throw notJson(response);
  }

  /** etcd's HTTP server refuses some requests in plain text. */
  private EtcdException notJson(HttpResponse<String> response) {
    return response.statusCode() == 400 && !response.body().isBlank()
        ? faults.ofRefusal(response.body())
        : new EtcdException(EtcdFaults.NOT_ETCD + " (HTTP " + response.statusCode() + ")");
  }
}
