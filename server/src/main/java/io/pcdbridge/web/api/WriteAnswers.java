package io.pcdbridge.web.api;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.access.WriteOutcome.Effect;
import java.util.List;
import java.util.Locale;

/** How writes ended, as JSON and as an HTTP status. */
final class WriteAnswers {
  /** Tools and proxies repeat a request after 502, 503 or 504, but not after this. */
  private static final int DO_NOT_REPEAT = 409;

  /**
   * An answer that may be given more than once.
   *
   * @param anySent whether carrying the request out again could repeat a write
   */
  record Answer(int httpStatus, JsonObject body, boolean anySent) {}

  private WriteAnswers() {}

  static Answer ofOne(JsonWrite write, WriteOutcome outcome) {
    JsonObject body = fields(new JsonObject(), write, outcome);
    if (outcome.effect() != Effect.WRITTEN) {
      body.addProperty("error", words(write, outcome));
    }
    return new Answer(httpStatus(outcome), body, outcome.effect() != Effect.NOT_SENT);
  }

  static Answer ofMany(List<JsonWrite> writes, List<WriteOutcome> outcomes) {
    var results = new JsonArray();
    for (int i = 0; i < writes.size(); i++) {
      var result = new JsonObject();
      result.addProperty("tag", writes.get(i).path());
      results.add(fields(result, writes.get(i), outcomes.get(i)));
    }
    List<WriteOutcome> failed =
        outcomes.stream().filter(each -> each.effect() != Effect.WRITTEN).toList();
    var body = new JsonObject();
    body.addProperty("status", failed.isEmpty() ? "Good" : failed.get(0).status());
    if (!failed.isEmpty()) {
      body.addProperty(
          "error",
          "%d of %d writes were not Good; see `results`.".formatted(failed.size(), writes.size()));
    }
    body.add("results", results);
    return new Answer(
        failed.isEmpty() ? 200 : DO_NOT_REPEAT,
        body,
        outcomes.stream().anyMatch(each -> each.effect() != Effect.NOT_SENT));
  }

  private static JsonObject fields(JsonObject into, JsonWrite write, WriteOutcome outcome) {
    into.addProperty("status", outcome.status());
    into.addProperty("outcome", outcome.effect().name().toLowerCase(Locale.ROOT).replace('_', '-'));
    into.addProperty("message", words(write, outcome));
    return into;
  }

  private static String words(JsonWrite write, WriteOutcome outcome) {
    String cause =
        outcome
            .cause()
            .replaceFirst("^(not sent|outcome unknown): ", "")
            .replaceFirst("^There ", "there ");
    String sentence =
        switch (outcome.effect()) {
          case WRITTEN -> "Written";
          case NOT_SENT -> "Not sent: " + cause;
          case REFUSED -> "Refused: " + cause;
          case UNKNOWN ->
              "Outcome unknown: "
                  + cause
                  + (write.isWriteOnly() ? "" : ". Read the tag before you write again");
        };
    return sentence.endsWith(".") ? sentence : sentence + ".";
  }

  private static int httpStatus(WriteOutcome outcome) {
    return switch (outcome.effect()) {
      case WRITTEN -> 200;
      case UNKNOWN -> DO_NOT_REPEAT;
      case REFUSED -> 422;
      case NOT_SENT ->
          switch (outcome.status()) {
            case "Bad_TypeMismatch", "Bad_OutOfRange" -> 400;
            case "Bad_UserAccessDenied", "Bad_NotWritable", "Bad_NotSupported" -> 403;
            case TagCatalog.UNKNOWN -> 404;
            case JsonWrite.TAG_CHANGED -> 412;
            case "Bad_TooManyOperations" -> 429;
            default -> 503;
          };
    };
  }
}
