package io.pcdbridge.web.api;

import com.google.gson.JsonObject;
import io.pcdbridge.access.AuditLog;
import io.pcdbridge.access.Role;
import io.pcdbridge.access.TagWriter;
import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.web.api.WriteAnswers.Answer;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpError;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.JsonFields;
import io.pcdbridge.web.http.Route;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Writes tags through the {@link TagWriter}. A request that has arrived whole is carried out once
 * and audited, also if its client has left by then.
 */
public final class WriteRoutes {
  private static final int MOST_WRITES = 1000;
  private static final int LONGEST_ID = 200;
  private static final int USUAL_MILLIS = 10_000;
  private static final int MOST_MILLIS = 300_000;

  /** A request that has the right form. Its id is empty if it has none. */
  private record Order(List<JsonWrite> writes, boolean many, String id, Duration patience) {}

  private final LivePlant plant;
  private final TagWriter writer;
  private final RecentWrites recent;

  public WriteRoutes(LivePlant plant, TagWriter writer, Clock clock) {
    this.plant = plant;
    this.writer = writer;
    recent = new RecentWrites(clock);
  }

  public List<Route> routes() {
    return List.of(route("PUT", "tags/{tag}", this::one), route("POST", "write", this::many));
  }

  private Route route(String method, String path, Function<HttpCall, Order> parser) {
    return Route.change(method, Route.API + path, Role.OPERATOR, call -> write(call, parser))
        .auditedAs(call -> refused(call, parser));
  }

  private Order one(HttpCall call) {
    var body = JsonFields.of(call.json(), "value", "id", "version", "timeout");
    return order(
        call,
        body,
        List.of(attempt(new TagCatalog(plant), call.pathParameter("tag"), body)),
        false);
  }

  private Order many(HttpCall call) {
    var body = JsonFields.of(call.json(), "writes", "id", "timeout");
    var catalog = new TagCatalog(plant);
    List<JsonWrite> writes =
        body.list("writes", MOST_WRITES).stream()
            .map(item -> JsonFields.of(item, "tag", "value", "version"))
            .map(item -> attempt(catalog, item.text("tag"), item))
            .toList();
    if (writes.isEmpty()) {
      throw new HttpError(400, "`writes` is empty.");
    }
    return order(call, body, writes, true);
  }

  private static JsonWrite attempt(TagCatalog catalog, String path, JsonFields fields) {
    return new JsonWrite(
        catalog, path, fields.required("value"), fields.filledText("version", LONGEST_ID));
  }

  private static Order order(HttpCall call, JsonFields body, List<JsonWrite> writes, boolean many) {
    // The caller would trust in a guard that has no effect.
    if (call.hasParameters()) {
      throw new HttpError(
          400,
          "A write takes nothing after a ?. Put its fields in the body, and write a ? in a tag's name as %3F.");
    }
    if (!List.of("", "*").contains(call.header("If-Match"))) {
      throw new HttpError(400, "If-Match is not offered. Put the tag's `version` in the body.");
    }
    int millis = body.count("timeout", 1, MOST_MILLIS, USUAL_MILLIS);
    return new Order(writes, many, id(call, body), Duration.ofMillis(millis));
  }

  private static String id(HttpCall call, JsonFields body) {
    String id = body.filledText("id", LONGEST_ID);
    String key = call.header("Idempotency-Key");
    if (key.length() > LONGEST_ID) {
      throw new HttpError(400, "Idempotency-Key has at most " + LONGEST_ID + " characters.");
    }
    if (!id.isEmpty() && !key.isEmpty() && !id.equals(key)) {
      throw new HttpError(400, "`id` and Idempotency-Key differ. Give one of them.");
    }
    return id.isEmpty() ? key : id;
  }

  private HttpReply write(HttpCall call, Function<HttpCall, Order> parser) {
    try {
      Order order = parser.apply(call);
      Supplier<Answer> carryOut = () -> carryOut(call, order);
      String request = call.path() + "\n" + call.body();
      Answer answer =
          order.id.isEmpty()
              ? carryOut.get()
              : recent.once(call.caller().user(), order.id, request, order.writes.size(), carryOut);
      return HttpReply.json(answer.body()).withStatus(answer.httpStatus());
    } catch (HttpError wrong) {
      var body = new JsonObject();
      body.addProperty("status", "Bad_InvalidArgument");
      body.addProperty("outcome", "not-sent");
      body.addProperty("error", wrong.words());
      return HttpReply.json(body).withStatus(wrong.status());
    }
  }

  private Answer carryOut(HttpCall call, Order order) {
    List<WriteOutcome> outcomes = writer.write(call.caller(), order.writes, order.patience);
    Answer answer =
        order.many
            ? WriteAnswers.ofMany(order.writes, outcomes)
            : WriteAnswers.ofOne(order.writes.get(0), outcomes.get(0));
    if (!order.id.isEmpty()) {
      answer.body().addProperty("id", order.id);
    }
    return answer;
  }

  private static List<AuditLog.Event> refused(HttpCall call, Function<HttpCall, Order> parser) {
    try {
      return parser.apply(call).writes.stream()
          .map(write -> new AuditLog.Event("write", write.node(), write.value(), Route.DENIED))
          .toList();
    } catch (HttpError alsoWrong) {
      return Route.plainAttempt(call);
    }
  }
}
