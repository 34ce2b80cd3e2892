package io.pcdbridge.mqtt.forward;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.ValueBytes;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Changes in about a fifth of the memory that they take as objects. */
final class PackedChanges {
  /** A type is stored as its place in this list, so add to its end only. */
  private static final List<ValueType> TYPES =
      List.of(
          ValueType.BOOLEAN,
          ValueType.INT16,
          ValueType.UINT16,
          ValueType.INT32,
          ValueType.UINT32,
          ValueType.INT64,
          ValueType.UINT64,
          ValueType.FLOAT,
          ValueType.DOUBLE,
          ValueType.STRING,
          ValueType.BYTES,
          ValueType.LOCAL_TIME);

  private static final int HAS_VALUE = 0x80;
  private static final int HAS_STATUS = 0x40;
  private static final int OBJECT_BYTES = 128;
  private static final Map<Integer, Quality> QUALITIES =
      Stream.of(Quality.values())
          .collect(Collectors.toUnmodifiableMap(StatusCodeNumbers::of, quality -> quality));

  private final List<TagPath> paths;
  private final byte[] samples;

  PackedChanges(List<TagPath> paths, byte[] samples) {
    this.paths = paths;
    this.samples = samples;
  }

  static PackedChanges of(List<ValueChange> changes) {
    List<TagPath> paths = new ArrayList<>(changes.size());
    var out = new ByteWriter();
    long time = 0;
    for (ValueChange change : changes) {
      Object value = change.value();
      boolean good = change.quality() == Quality.GOOD;
      paths.add(change.path());
      out.octet(
          TYPES.indexOf(change.type()) | (value == null ? 0 : HAS_VALUE) | (good ? 0 : HAS_STATUS));
      out.signed(change.epochMillis() - time);
      time = change.epochMillis();
      if (!good) {
        out.fixed(StatusCodeNumbers.of(change.quality()), Integer.BYTES);
      }
      if (value != null) {
        ValueBytes.write(value, out);
      }
    }
    return new PackedChanges(paths, out.toArray());
  }

  List<ValueChange> unpack() {
    List<ValueChange> changes = new ArrayList<>(paths.size());
    var in = new ByteReader(samples);
    long time = 0;
    for (TagPath path : paths) {
      int head = in.octet();
      time += in.signed();
      Quality quality =
          (head & HAS_STATUS) == 0
              ? Quality.GOOD
              : Objects.requireNonNull(QUALITIES.get((int) in.fixed(Integer.BYTES)));
      Object value = (head & HAS_VALUE) == 0 ? null : ValueBytes.read(in);
      ValueType type = TYPES.get(head & ~(HAS_VALUE | HAS_STATUS));
      changes.add(new ValueChange(path, type, value, quality, time));
    }
    return changes;
  }

  List<TagPath> paths() {
    return paths;
  }

  /** All but the paths. */
  byte[] samples() {
    return samples;
  }

  int count() {
    return paths.size();
  }

  /** About how many bytes of the heap it takes. The paths themselves belong to the plant. */
  int weight() {
    return OBJECT_BYTES + Integer.BYTES * paths.size() + samples.length;
  }
}
