package io.pcdbridge.web.history;

import com.google.gson.stream.JsonWriter;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.history.query.Aggregate;
import io.pcdbridge.history.query.Series;
import io.pcdbridge.history.query.StatusBits;
import io.pcdbridge.text.SampleJson;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** A page of samples as JSON. Each has the fields of a tag's reading. */
final class SamplePageJson {
  private SamplePageJson() {}

  static String of(Series series, SamplePage page, long recordedUntil, @Nullable String next) {
    var text = new StringWriter();
    try (var out = new JsonWriter(text)) {
      out.beginObject().name("tag").value(series.path().toString()).name("samples").beginArray();
      for (SamplePage.Entry entry : page.entries()) {
        write(out, series, entry);
      }
      out.endArray().name("reduced").value(page.reduced());
      out.name("recordedUntil").value(SampleJson.time(recordedUntil));
      out.name("next").value(next).endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void write(JsonWriter out, Series series, SamplePage.Entry entry)
      throws IOException {
    StoredSample sample = entry.sample();
    Object value = sample.value();
    String quality = StatusBits.name(sample.status());
    SampleJson.fields(
        out.beginObject(), typeOf(value, series), value, quality, sample.epochMillis());
    Aggregate aggregate = entry.aggregate();
    if (aggregate != null) {
      out.name("aggregate").value(aggregate.standardName());
      out.name("partial").value(StatusBits.bitNames(sample.status()).contains("Partial"));
    }
    out.endObject();
  }

  /** By the value's own class, which the tag may no longer have. Only two types print specially. */
  private static ValueType typeOf(@Nullable Object value, Series series) {
    Object one = value instanceof Object[] elements && elements.length > 0 ? elements[0] : value;
    if (one instanceof Long && series.type() == ValueType.UINT64) {
      return ValueType.UINT64;
    }
    return one instanceof byte[] ? ValueType.BYTES : ValueType.DOUBLE;
  }
}
