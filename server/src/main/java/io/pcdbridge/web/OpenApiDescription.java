package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.pcdbridge.access.Role;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.http.WebJson;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Joins the parts in {@code openapi/} into one description. Who may use an operation is not written
 * there, but taken from its route, so that the two cannot differ.
 */
final class OpenApiDescription {
  private OpenApiDescription() {}

  static JsonObject join(List<String> parts, List<Route> routes) {
    var whole = new JsonObject();
    parts.forEach(part -> merge(whole, read(part), 3));
    for (Route route : routes) {
      if (whole.getAsJsonObject("paths").get(route.path()) instanceof JsonObject path
          && path.get(route.method().toLowerCase(Locale.ROOT)) instanceof JsonObject operation) {
        addRights(operation, route);
      }
    }
    return whole;
  }

  private static void addRights(JsonObject operation, Route route) {
    operation.add("x-role", WebJson.tree(route.role()));
    operation.addProperty("x-changes", route.has(Route.Trait.CHANGES));
    List<Map<String, List<String>>> logins =
        List.of(Map.of("basic", List.of()), Map.of("session", List.of()));
    operation.add("security", WebJson.tree(route.role() == Role.NONE ? List.of() : logins));
    JsonObject responses = operation.getAsJsonObject("responses");
    for (String status :
        route.role() == Role.NONE ? List.of("default") : List.of("401", "403", "default")) {
      if (!responses.has(status)) {
        responses.add(status, WebJson.tree(Map.of("$ref", "#/components/responses/Error")));
      }
    }
  }

  /** Parts may share a path, but no operation or schema; those are three levels down. */
  private static void merge(JsonObject into, JsonObject part, int levels) {
    for (Map.Entry<String, JsonElement> member : part.entrySet()) {
      JsonElement earlier = into.get(member.getKey());
      if (earlier == null) {
        into.add(member.getKey(), member.getValue());
      } else if (levels > 1) {
        merge(earlier.getAsJsonObject(), member.getValue().getAsJsonObject(), levels - 1);
      } else {
        throw new IllegalStateException("two parts describe " + member.getKey());
      }
    }
  }

  private static JsonObject read(String part) {
    String name = "openapi/" + part + ".json";
    try (var text =
        new InputStreamReader(
            requireNonNull(OpenApiDescription.class.getResourceAsStream(name), name), UTF_8)) {
      return JsonParser.parseReader(text).getAsJsonObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
