package io.pcdbridge.history.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.history.HistoryBatch;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredEvent;
import io.pcdbridge.history.StoredSample;
import io.pcdbridge.plant.Tag;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * One batch as rows for the database, and as the bytes in which it waits on disk.
 *
 * @param tagsWithValue only in the first record of a file: the tags whose last sample in the
 *     earlier files is not Bad
 * @param period as in {@link HistoryBatch}
 */
record Rows(
    List<SampleRow> samples,
    List<StoredEvent> events,
    long recordedUntil,
    Set<String> tagsWithValue,
    long period) {
  /** One sample. Its unit is null if it does not tell. */
  record SampleRow(
      String tag,
      @Nullable String unit,
      long epochMillis,
      int status,
      @Nullable ValueColumns value) {
    SampleRow notBefore(long earliest) {
      return epochMillis >= earliest ? this : new SampleRow(tag, unit, earliest, status, value);
    }
  }

  /** Each tag's samples come together, in their order: they pack better, and index faster. */
  static Rows of(HistoryBatch batch) {
    List<SampleRow> samples =
        batch.samples().stream()
            .map(Rows::row)
            .sorted(Comparator.comparing(SampleRow::tag))
            .toList();
    return new Rows(samples, batch.events(), batch.recordedUntil(), Set.of(), batch.period());
  }

  /** Brings a set of the tags whose last sample is not Bad up to the end of these rows. */
  void update(Set<String> withValue) {
    withValue.addAll(tagsWithValue);
    for (SampleRow sample : samples) {
      if (StatusCodeNumbers.isBad(sample.status)) {
        withValue.remove(sample.tag);
      } else {
        withValue.add(sample.tag);
      }
    }
  }

  byte[] toBytes() throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      out.writeLong(recordedUntil);
      writeTexts(out, tagsWithValue);
      out.writeInt(samples.size());
      for (SampleRow sample : samples) {
        write(out, sample);
      }
      out.writeInt(events.size());
      for (StoredEvent event : events) {
        write(out, event);
      }
      if (period != HistoryBatch.NO_PERIOD) {
        out.writeLong(period);
      }
    }
    return bytes.toByteArray();
  }

  static Rows fromBytes(byte[] bytes) throws IOException {
    try (var in =
        new DataInputStream(
            new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(bytes))))) {
      long recordedUntil = in.readLong();
      Set<String> withValue = Set.copyOf(readTexts(in));
      List<SampleRow> samples = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        samples.add(readSample(in));
      }
      List<StoredEvent> events = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        events.add(readEvent(in));
      }
      byte[] rest = in.readNBytes(Long.BYTES);
      long period =
          rest.length < Long.BYTES ? HistoryBatch.NO_PERIOD : ByteBuffer.wrap(rest).getLong();
      return new Rows(samples, events, recordedUntil, withValue, period);
    }
  }

  private static SampleRow row(HistoryBatch.TagSample taken) {
    Tag tag = taken.tag();
    StoredSample sample = taken.sample();
    Object value = sample.value();
    return new SampleRow(
        taken.path().toString(),
        tag == null ? null : tag.details().unit(),
        sample.epochMillis(),
        sample.status(),
        value == null ? null : ValueColumns.of(value, tag == null ? null : tag.codec().type()));
  }

  private static void write(DataOutputStream out, SampleRow sample) throws IOException {
    writeText(out, sample.tag);
    writeText(out, sample.unit);
    out.writeInt(sample.status);
    ValueColumns value = sample.value;
    writeText(out, value == null ? null : value.type());
    if (value != null) {
      writeText(out, value.text());
      Double number = value.value();
      out.writeBoolean(number != null);
      if (number != null) {
        out.writeDouble(number);
      }
    }
    out.writeLong(sample.epochMillis);
  }

  private static SampleRow readSample(DataInputStream in) throws IOException {
    String tag = Objects.requireNonNull(readText(in));
    String unit = readText(in);
    int status = in.readInt();
    String type = readText(in);
    ValueColumns value = null;
    if (type != null) {
      String text = readText(in);
      value = new ValueColumns(type, in.readBoolean() ? in.readDouble() : null, text);
    }
    return new SampleRow(tag, unit, in.readLong(), status, value);
  }

  private static void write(DataOutputStream out, StoredEvent event) throws IOException {
    List<String> texts =
        new ArrayList<>(List.of(event.id(), event.kind(), event.source(), event.message()));
    event.details().forEach((key, value) -> Collections.addAll(texts, key, value));
    writeTexts(out, texts);
    out.writeLong(event.epochMillis());
    out.writeInt(event.severity());
  }

  private static StoredEvent readEvent(DataInputStream in) throws IOException {
    List<String> texts = readTexts(in);
    Map<String, String> details = new LinkedHashMap<>();
    for (int i = 4; i < texts.size(); i += 2) {
      details.put(texts.get(i), texts.get(i + 1));
    }
    return new StoredEvent(
        texts.get(0),
        in.readLong(),
        texts.get(1),
        texts.get(2),
        in.readInt(),
        texts.get(3),
        details);
  }

  private static void writeTexts(DataOutputStream out, Collection<String> texts)
      throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
  }

  private static List<String> readTexts(DataInputStream in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      texts.add(Objects.requireNonNull(readText(in)));
    }
    return texts;
  }

  private static void writeText(DataOutputStream out, @Nullable String text) throws IOException {
    byte[] bytes = text == null ? new byte[0] : text.getBytes(UTF_8);
    out.writeInt(text == null ? -1 : bytes.length);
    out.write(bytes);
  }

  private static @Nullable String readText(DataInputStream in) throws IOException {
    int length = in.readInt();
    return length < 0 ? null : new String(in.readNBytes(length), UTF_8);
  }
}
