package io.pcdbridge.compatibility;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Routes, metrics and JSON keys. Some appear only after a while, so each look adds to the last. */
final class HttpView {
  private static final List<String> ROUTES =
      List.of(
          "GET /",
          "GET /healthz",
          "GET /metrics",
          "GET /api/status",
          "GET /api/history",
          "GET /api/tags?folder=boiler.Heating",
          "GET /api/tags?search=setpoint&offset=0",
          "GET /api/telegrams?channel=lan",
          "POST /api/values {\"page\":\"test\",\"tags\":[\"boiler.Heating.Setpoint\"]}");

  final Set<String> routes = new TreeSet<>();
  final Set<String> metrics = new TreeSet<>();
  final Set<String> jsonKeys = new TreeSet<>();
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private final ServerProcess server;

  HttpView(ServerProcess server) {
    this.server = server;
  }

  void look() throws IOException, InterruptedException {
    for (String route : ROUTES) {
      String[] words = route.split(" ");
      var request = HttpRequest.newBuilder(URI.create(server.web + words[1]));
      if (words[0].equals("POST")) {
        request.header("Content-Type", "application/json");
        request.POST(HttpRequest.BodyPublishers.ofString(words[2]));
      }
      var response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
      String type = response.headers().firstValue("Content-Type").orElse("").split(";")[0];
      routes.add(route + " gives " + response.statusCode() + " " + type);
      if (type.equals("application/json")) {
        addKeys(words[1].split("\\?")[0] + " ", JsonParser.parseString(response.body()));
      } else if (words[1].equals("/metrics")) {
        addMetrics(response.body());
      }
    }
    addLastLine("log ", server.log);
    addLastLine("audit.log ", server.data.resolve(ServerProcess.AUDIT_LOG));
  }

  /** Only our own: those of the JVM depend on the Java runtime. */
  private void addMetrics(String text) {
    metrics.addAll(Commands.find("(?m)^# TYPE (pcdbridge_.*)", text));
    for (String series : Commands.find("(?m)^(pcdbridge_\\w+\\{.*})", text)) {
      String name = series.substring(0, series.indexOf('{'));
      Commands.find("(\\w+)=\"", series).forEach(label -> metrics.add(name + " label " + label));
    }
  }

  private void addLastLine(String name, Path file) throws IOException {
    // A further line may be half written. Latin-1 decodes even half a character.
    String text = Files.readString(file, StandardCharsets.ISO_8859_1);
    List<String> lines = text.substring(0, text.lastIndexOf('\n')).lines().toList();
    addKeys(name, JsonParser.parseString(lines.get(lines.size() - 1)));
  }

  private void addKeys(String path, JsonElement json) {
    if (json.isJsonArray()) {
      json.getAsJsonArray().forEach(item -> addKeys(path + "[]", item));
    } else if (json.isJsonObject()) {
      for (var member : json.getAsJsonObject().entrySet()) {
        jsonKeys.add(path + "." + member.getKey());
        addKeys(path + "." + member.getKey(), member.getValue());
      }
    }
  }
}
