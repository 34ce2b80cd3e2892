package io.pcdbridge.redundancy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.pcdbridge.redundancy.Arbiter.KeyWrite;
import io.pcdbridge.redundancy.Arbiter.Snapshot;
import io.pcdbridge.redundancy.EtcdModel.LeaseTime;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** One member of etcd on a port of loopback. Members that share a model are one cluster. */
public final class ImitatedEtcd implements AutoCloseable {
  private static final Gson GSON = new Gson();

  private final EtcdModel model;
  private final ServerSocket listener;
  private final Set<Socket> connections = ConcurrentHashMap.newKeySet();
  private final AtomicInteger logins = new AtomicInteger();
  private volatile String cluster = "14841639068965178418";
  private volatile String password = "";
  private volatile String token = "none yet";
  private volatile boolean silent;
  private volatile boolean hasIgnored;
  private volatile boolean version36;
  private volatile UnaryOperator<String> rewrite = UnaryOperator.identity();

  /** A cluster of one, on the real clock. */
  public ImitatedEtcd() {
    this(new EtcdModel(System::nanoTime));
  }

  public ImitatedEtcd(EtcdModel model) {
    this.model = model;
    try {
      listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    inBackground(
        () -> {
          while (true) {
            Socket socket = listener.accept();
            connections.add(socket);
            inBackground(() -> serve(socket));
          }
        });
  }

  public URI url() {
    return URI.create("http://127.0.0.1:" + listener.getLocalPort());
  }

  public EtcdModel model() {
    return model;
  }

  /** Leaves the keys as an orderly stop does, so that the first server need not wait a lease. */
  public ImitatedEtcd released(String pairName) {
    String claim =
        """
        {"server":"earlier","number":1,"term":2,"leaseMillis":2000,"holdMillis":1000,\
        "replyMillis":0,"waitMillis":0,"released":true}""";
    model.change(Map.of(), List.of(KeyWrite.put("/pcdbridge/" + pairName + "/last", claim, 0)));
    return this;
  }

  /** It takes requests, and neither does nor answers them. */
  public void silent(boolean frozen) {
    silent = frozen;
  }

  public boolean hasIgnoredARequest() {
    return hasIgnored;
  }

  /** Turns logins on, and ends the token that it has given out. */
  public void requirePassword(String wanted) {
    password = wanted;
    token = "ended";
  }

  public int logins() {
    return logins.get();
  }

  public void cluster(String id) {
    cluster = id;
  }

  /** Errors have the form that etcd 3.6 gives them. */
  public void asVersion36() {
    version36 = true;
  }

  public void rewriteAnswers(UnaryOperator<String> how) {
    rewrite = how;
  }

  @Override
  public void close() {
    try {
      listener.close();
      for (Socket socket : connections) {
        socket.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void serve(Socket socket) throws IOException {
    try (socket) {
      socket.setTcpNoDelay(true);
      var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), "ISO-8859-1"));
      for (String first; (first = in.readLine()) != null; ) {
        Map<String, String> headers = new HashMap<>();
        for (String line; (line = in.readLine()) != null && !line.isEmpty(); ) {
          String[] parts = line.split(": ", 2);
          headers.put(parts[0].toLowerCase(Locale.ROOT), parts[1]);
        }
        byte[] body = new byte[Integer.parseInt(headers.getOrDefault("content-length", "0"))];
        for (int i = 0; i < body.length; i++) {
          body[i] = (byte) in.read();
        }
        if (!silent) {
          String response = respond(first.split(" ", 3)[1], headers, new String(body, UTF_8));
          socket.getOutputStream().write(response.getBytes(UTF_8));
        } else {
          hasIgnored = true;
        }
      }
    }
  }

  private String respond(String path, Map<String, String> headers, String body) {
    boolean stream = path.endsWith("keepalive");
    int status = 200;
    Object answer;
    try {
      JsonObject request = JsonParser.parseString(body).getAsJsonObject();
      Map<String, Object> fields = new HashMap<>(answer(path, headers, request));
      // Not the fields that are 0 or empty.
      fields.values().removeAll(List.of("0", List.of()));
      fields.putIfAbsent("header", header(model.read()));
      answer = stream ? Map.of("result", fields) : fields;
    } catch (IllegalStateException e) {
      status = 400;
      Map<String, Object> error = new HashMap<>(Map.of("code", 9, "message", e.getMessage()));
      if (!version36 && !stream) {
        error.put("error", e.getMessage());
      }
      answer = stream ? Map.of("error", error) : error;
    }
    String text = rewrite.apply(GSON.toJson(answer));
    return "HTTP/1.1 %d -\r\nContent-Length: %d\r\n\r\n%s"
        .formatted(status, text.getBytes(UTF_8).length, text);
  }

  private Map<String, Object> answer(String path, Map<String, String> headers, JsonObject request) {
    require(model.hasLeader(), "no leader");
    if (path.equals("/v3/auth/authenticate")) {
      require(!password.isEmpty(), "authentication is not enabled");
      int number = logins.incrementAndGet();
      require(
          request.get("password").getAsString().equals(password),
          "authentication failed, invalid user ID or password");
      token = "secretToken." + number;
      return Map.of("token", token);
    }
    if (!password.isEmpty()) {
      require(headers.containsKey("authorization"), "user name is empty");
      require(token.equals(headers.get("authorization")), "invalid auth token");
    }
    return switch (path) {
      case "/v3/kv/range" -> range(model.read(), request);
      case "/v3/kv/txn" -> transaction(request);
      default -> lease(path, request.get("ID").getAsLong(), request);
    };
  }

  private Map<String, Object> lease(String path, long id, JsonObject request) {
    switch (path) {
      case "/v3/lease/grant" ->
          require(model.grant(id, request.get("TTL").getAsLong()), "lease already exists");
      case "/v3/lease/revoke" -> require(model.revoke(id), "requested lease not found");
      case "/v3/lease/keepalive" -> {
        return Map.of("TTL", "" + model.renew(id).granted());
      }
      case "/v3/lease/timetolive" -> {
        LeaseTime time = model.timeToLive(id);
        return Map.of("TTL", "" + time.left(), "grantedTTL", "" + time.granted());
      }
      default -> throw new IllegalStateException("Not Found");
    }
    return Map.of();
  }

  private Map<String, Object> transaction(JsonObject request) {
    Map<String, Long> revisions = new HashMap<>();
    for (JsonElement each : request.getAsJsonArray("compare")) {
      JsonObject compare = each.getAsJsonObject();
      revisions.put(decode(compare, "key"), compare.get("mod_revision").getAsLong());
    }
    List<KeyWrite> writes = new ArrayList<>();
    JsonObject range = null;
    for (JsonElement each : request.getAsJsonArray("success")) {
      if (each.getAsJsonObject().get("request_put") instanceof JsonObject put) {
        writes.add(
            KeyWrite.put(decode(put, "key"), decode(put, "value"), put.get("lease").getAsLong()));
      } else if (each.getAsJsonObject().get("request_delete_range") instanceof JsonObject delete) {
        writes.add(KeyWrite.delete(decode(delete, "key")));
      } else {
        range = each.getAsJsonObject().getAsJsonObject("request_range");
      }
    }
    Snapshot after = model.change(revisions, writes);
    return Map.of(
        "header",
        header(after),
        "responses",
        List.of(Map.of("response_range", range(after, range))));
  }

  private Map<String, Object> range(Snapshot all, JsonObject request) {
    String from = decode(request, "key");
    String to = decode(request, "range_end");
    List<Map<String, String>> found = new ArrayList<>();
    all.keys()
        .forEach(
            (key, stored) -> {
              if (key.compareTo(from) >= 0 && key.compareTo(to) < 0) {
                var fields =
                    new HashMap<>(Map.of("key", encode(key), "value", encode(stored.value())));
                fields.put("mod_revision", "" + stored.revision());
                fields.put("lease", "" + stored.lease());
                fields.values().remove("0");
                found.add(fields);
              }
            });
    return Map.of("header", header(all), "kvs", found);
  }

  private Map<String, String> header(Snapshot all) {
    return Map.of(
        "cluster_id", cluster, "revision", "" + all.revision(), "raft_term", "" + all.term());
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalStateException("etcdserver: " + otherwise);
    }
  }

  private static String encode(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static String decode(JsonObject object, String field) {
    return new String(Base64.getDecoder().decode(object.get(field).getAsString()), UTF_8);
  }

  private interface SocketWork {
    void run() throws IOException;
  }

  private static void inBackground(SocketWork work) {
    var thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // The client has gone, or the test has ended.
              }
            },
            "imitated etcd");
    thread.setDaemon(true);
    thread.start();
  }
}
