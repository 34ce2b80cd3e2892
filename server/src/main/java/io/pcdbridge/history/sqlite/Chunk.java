package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;
import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StatusCodeNumbers;
import io.pcdbridge.history.StoredSample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Some samples of one tag, whose times never go back. It needs nothing else to be read, so no later
 * change of the tag can change it.
 *
 * @param tag the tag's number in its file
 * @param body the count, the steps of time, the stretches with one status, and the values
 */
record Chunk(int tag, long earliest, long latest, byte[] body) {
  /** Takes at least one sample. */
  static Chunk of(int tag, List<StoredSample> samples, ScaleHint hint) {
    int count = samples.size();
    var out = new ByteWriter();
    out.unsigned(count);
    long[] steps = new long[count - 1];
    Arrays.setAll(steps, i -> samples.get(i + 1).epochMillis() - samples.get(i).epochMillis());
    PackedLongs.write(steps, out);

    List<Object> values = new ArrayList<>(count);
    int stretch = 0;
    for (int i = 0; i < count; i++) {
      StoredSample sample = samples.get(i);
      if (sample.value() != null) {
        values.add(sample.value());
      }
      stretch++;
      if (i == count - 1 || state(sample) != state(samples.get(i + 1))) {
        out.unsigned(stretch);
        out.unsigned(state(sample));
        stretch = 0;
      }
    }
    ValueColumn.write(values.toArray(), hint, out);
    return new Chunk(
        tag, samples.get(0).epochMillis(), samples.get(count - 1).epochMillis(), out.toArray());
  }

  List<StoredSample> samples() {
    var in = new ByteReader(body);
    long[] times = readTimes(in);
    int count = times.length;
    List<Stretch> stretches = new ArrayList<>();
    int withValue = 0;
    for (int done = 0; done < count; ) {
      var stretch = new Stretch(in.count(), in.unsigned());
      stretches.add(stretch);
      withValue += stretch.hasValues() ? stretch.length : 0;
      done += stretch.length;
    }
    Object[] values = ValueColumn.read(withValue, in);

    List<StoredSample> samples = new ArrayList<>(count);
    int next = 0;
    for (Stretch stretch : stretches) {
      for (int i = 0; i < stretch.length; i++) {

        Object value = stretch.hasValues() ? values[next++] : null;
        samples.add(new StoredSample(times[samples.size()], value, stretch.status()));
      }
    }
    return samples;
  }

  /** The same samples, if they all are such. */
  Optional<GoodNumbers> goodNumbers() {
    var in = new ByteReader(body);
    long[] times = readTimes(in);
    var first = new Stretch(in.count(), in.unsigned());
    if (first.length < times.length
        || !first.hasValues()
        || first.status() != StatusCodeNumbers.GOOD) {
      return Optional.empty();
    }
    for (int i = 1; i < times.length; i++) {
      if (times[i] == times[i - 1]) {
        return Optional.empty();
      }
    }
    return ValueColumn.readGoodNumbers(times, in);
  }

  private long[] readTimes(ByteReader in) {
    long[] times = PackedLongs.readInto(new long[in.count()], 1, in);
    times[0] = earliest;
    for (int i = 1; i < times.length; i++) {
      times[i] += times[i - 1];
    }
    return times;
  }

  /** The status, and below it a bit for whether there is a value. */
  private static long state(StoredSample sample) {
    return (Integer.toUnsignedLong(sample.status()) << 1) | (sample.value() == null ? 0 : 1);
  }

  /** Samples in a row with one {@link #state}. */
  private record Stretch(int length, long state) {
    boolean hasValues() {
      return (state & 1) != 0;
    }

    int status() {
      return (int) (state >>> 1);
    }
  }
}
