package io.pcdbridge.web.http;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonObject;
import io.pcdbridge.access.Caller;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A whole request. {@code HEAD} is given as {@code GET}. */
public final class HttpCall {
  /** What was asked for, with all escapes undone. */
  record Target(
      String method, String path, Map<String, String> inPath, Map<String, List<String>> query) {}

  /** The other end of the connection. */
  record Peer(InetAddress address, boolean tls, CountDownLatch left) {}

  private final Target target;
  private final Function<String, List<String>> headers;
  private final String body;
  private final Peer peer;
  private final @Nullable Supplier<Caller> caller;

  HttpCall(
      Target target,
      Function<String, List<String>> headers,
      String body,
      Peer peer,
      @Nullable Supplier<Caller> caller) {
    this.target = target;
    this.headers = headers;
    this.body = body;
    this.peer = peer;
    this.caller = caller;
  }

  /** The same request, once it is known who asks. */
  public HttpCall by(Supplier<Caller> known) {
    return new HttpCall(target, headers, body, peer, known);
  }

  /** Who asks, with the rights of this moment: a reload or a logout counts at once. */
  public Caller caller() {
    return requireNonNull(caller, "a route without a role has no caller").get();
  }

  public String method() {
    return target.method;
  }

  public String path() {
    return target.path;
  }

  public InetAddress from() {
    return peer.address;
  }

  public boolean tls() {
    return peer.tls;
  }

  /** Whether the client has closed its side of the connection. */
  public boolean hasLeft() {
    return peer.left.getCount() == 0;
  }

  /** Waits this long, unless the client leaves or the server stops; true if one of them did. */
  public boolean leavesWithin(Duration time) {
    try {
      return peer.left.await(time.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    }
  }

  /** Empty if there is none. */
  public String header(String name) {
    return String.join(", ", headers.apply(name));
  }

  public String pathParameter(String name) {
    return requireNonNull(target.inPath.get(name), name);
  }

  /** Empty if there is none. */
  public String parameter(String name) {
    return parameters(name).stream().findFirst().orElse("");
  }

  public boolean hasParameters() {
    return !target.query.isEmpty();
  }

  public List<String> parameters(String name) {
    return target.query.getOrDefault(name, List.of());
  }

  public int integer(String name, int min, int max, int usual) {
    String text = parameter(name);
    if (text.isEmpty()) {
      return usual;
    }
    if (!text.matches("-?\\d{1,10}") || Long.parseLong(text) < min || Long.parseLong(text) > max) {
      throw new HttpError(400, "`" + name + "` is a whole number from " + min + " to " + max + ".");
    }
    return Integer.parseInt(text);
  }

  /** False if it is absent, and true if it has no value. */
  public boolean flag(String name) {
    return switch (parameter(name)) {
      case "" -> !parameters(name).isEmpty();
      case "true", "True", "1" -> true;
      case "false", "False", "0" -> false;
      default -> throw new HttpError(400, "`" + name + "` is true or false.");
    };
  }

  public String body() {
    return body;
  }

  /** The body as an object, whatever its Content-Type says; status 400 if it is none. */
  public JsonObject json() {
    return WebJson.parse(body);
  }
}
