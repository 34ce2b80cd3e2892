package io.pcdbridge.mqtt.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonWriter;
import io.pcdbridge.access.WriteOutcome;
import io.pcdbridge.access.WriteOutcome.Effect;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.scan.StatusNames;
import io.pcdbridge.text.SafeText;
import io.pcdbridge.text.SampleJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The messages that are published as JSON. */
final class JsonPayloads {
  private static final int USUAL_LENGTH = 128;
  private static final byte[] BATCH_END = "]}".getBytes(UTF_8);

  private JsonPayloads() {}

  private interface Fields {
    void write(JsonWriter out) throws IOException;
  }

  static byte[] single(ValueChange change, boolean historical) {
    var out = new StringBuilder(USUAL_LENGTH).append('{');
    SampleJson.appendFields(
        out, change.type(), change.value(), StatusNames.of(change.quality()), change.epochMillis());
    return out.append(historical ? ",\"historical\":true}" : "}").toString().getBytes(UTF_8);
  }

  /** As few messages as the size allows. A change that is too large alone gets its own. */
  static List<byte[]> batches(
      String device, List<ValueChange> changes, boolean historical, int largest) {
    byte[] start = ("{\"device\":" + SafeText.json(device) + ",\"values\":[").getBytes(UTF_8);
    List<byte[]> batches = new ArrayList<>();
    var batch = new ByteArrayOutputStream();
    for (ValueChange change : changes) {
      byte[] item =
          object(out -> reading(out.name("tag").value(change.path().name()), change, historical));
      if (batch.size() > 0 && batch.size() + 1 + item.length + BATCH_END.length > largest) {
        batches.add(finish(batch));
      }
      if (batch.size() == 0) {
        batch.writeBytes(start);
      } else {
        batch.write(',');
      }
      batch.writeBytes(item);
    }
    batches.add(finish(batch));
    return batches;
  }

  /** It has no time, since the broker sends it later. */
  static byte[] will() {
    return object(out -> out.name("status").value("offline"));
  }

  static byte[] status(String word, long epochMillis) {
    return object(
        out -> out.name("status").value(word).name("time").value(SampleJson.time(epochMillis)));
  }

  /**
   * The answer to a command.
   *
   * @param id as JSON; null if the command had none
   * @param repeated whether this is the outcome of an earlier command with the same id
   */
  static byte[] result(@Nullable String id, WriteOutcome outcome, boolean repeated) {
    return object(
        out -> {
          if (id != null) {
            out.name("id").jsonValue(id);
          }
          out.name("status").value(outcome.status());
          Effect effect = outcome.effect();
          if (effect != Effect.WRITTEN) {
            out.name("outcome")
                .value(effect.name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .name("cause")
                .value(outcome.cause());
          }
          if (repeated) {
            out.name("repeated").value(true);
          }
        });
  }

  private static void reading(JsonWriter out, ValueChange change, boolean historical)
      throws IOException {
    SampleJson.fields(
        out, change.type(), change.value(), StatusNames.of(change.quality()), change.epochMillis());
    if (historical) {
      out.name("historical").value(true);
    }
  }

  private static byte[] finish(ByteArrayOutputStream batch) {
    batch.writeBytes(BATCH_END);
    byte[] bytes = batch.toByteArray();
    batch.reset();
    return bytes;
  }

  private static byte[] object(Fields fields) {
    var text = new StringWriter(USUAL_LENGTH);
    try (var out = new JsonWriter(text)) {
      fields.write(out.beginObject());
      out.endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().getBytes(UTF_8);
  }
}
