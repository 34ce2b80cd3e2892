package io.pcdbridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;

/** The OpenAPI description, against which the fixture checks each answer that any test gets. */
final class DescribedApi {
  private static final JsonSchemaFactory SCHEMAS =
      JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012);

  record Operation(String method, String path, JsonObject spec, List<JsonObject> parameters) {
    String role() {
      return spec.get("x-role").getAsString();
    }

    boolean changes() {
      return spec.get("x-changes").getAsBoolean();
    }

    /** The request line, made of the examples. */
    String line() {
      String target = path;
      var query = new StringJoiner("&", "?", "").setEmptyValue("");
      for (JsonObject parameter : parameters) {
        String name = parameter.get("name").getAsString();
        JsonElement example = parameter.get("example");
        assertThat(example != null || !parameter.has("required")).as(this + " " + name).isTrue();
        if (example != null) {
          String text = URLEncoder.encode(example.getAsString(), UTF_8);
          if (parameter.get("in").getAsString().equals("path")) {
            target = target.replace("{" + name + "}", text);
          } else {
            query.add(name + "=" + text);
          }
        }
      }
      return method + " " + target + query;
    }

    /** Null if it takes no body. */
    JsonObject request() {
      JsonObject body = spec.getAsJsonObject("requestBody");
      return body == null
          ? null
          : body.getAsJsonObject("content").getAsJsonObject("application/json");
    }

    String body() {
      return request() == null ? "" : request().get("example").toString();
    }

    @Override
    public String toString() {
      return method + " " + path;
    }
  }

  final JsonObject whole;
  final List<Operation> operations = new ArrayList<>();
  private final Map<JsonElement, JsonSchema> compiled = new ConcurrentHashMap<>();

  DescribedApi(JsonObject whole) {
    this.whole = whole;
    for (var path : whole.getAsJsonObject("paths").entrySet()) {
      for (var method : path.getValue().getAsJsonObject().entrySet()) {
        JsonObject spec = method.getValue().getAsJsonObject();
        JsonArray parameters =
            spec.has("parameters") ? spec.getAsJsonArray("parameters") : new JsonArray();
        operations.add(
            new Operation(
                method.getKey().toUpperCase(Locale.ROOT),
                path.getKey(),
                spec,
                parameters.asList().stream().map(this::resolve).toList()));
      }
    }
  }

  /** Does nothing for a request that no operation describes. */
  void check(String line, WebFixture.Reply reply) {
    String asked = line.replaceFirst("\\?.*", "");
    operations.stream()
        .filter(each -> asked.matches(each.toString().replaceAll("\\{\\w+}", ".+")))
        .findFirst()
        .ifPresent(operation -> check(operation, reply));
  }

  void assertFits(String what, JsonElement schema, String json) {
    JsonSchema validator =
        compiled.computeIfAbsent(
            schema,
            unused -> {
              JsonObject rooted = schema.getAsJsonObject().deepCopy();
              rooted.add("$defs", whole.getAsJsonObject("components").get("schemas"));
              return SCHEMAS.getSchema(
                  rooted.toString().replace("#/components/schemas/", "#/$defs/"));
            });
    assertThat(validator.validate(json, InputFormat.JSON)).as(what + ": " + json).isEmpty();
  }

  JsonObject resolve(JsonElement given) {
    JsonObject found = given.getAsJsonObject();
    if (found.has("$ref")) {
      String reference = found.get("$ref").getAsString();
      found = whole;
      for (String step : reference.substring(2).split("/", -1)) {
        found = found.getAsJsonObject(step);
        assertThat(found).as(reference).isNotNull();
      }
    }
    return found;
  }

  private void check(Operation operation, WebFixture.Reply reply) {
    JsonObject responses = operation.spec.getAsJsonObject("responses");
    String status = String.valueOf(reply.status());
    String what = "the answer " + status + " of " + operation;
    JsonElement response =
        responses.get(responses.has(status) || reply.status() < 400 ? status : "default");
    assertThat(response).as(what).isNotNull();
    JsonObject content = resolve(response).getAsJsonObject("content");
    String type = reply.header("Content-Type").replaceFirst(";.*", "");
    assertThat(content.keySet()).as(what).contains(type);
    if (type.equals("application/json")) {
      assertFits(what, content.getAsJsonObject(type).get("schema"), reply.body());
    }
  }
}
