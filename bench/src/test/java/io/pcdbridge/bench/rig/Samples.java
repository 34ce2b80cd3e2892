package io.pcdbridge.bench.rig;

import java.util.Arrays;

/** Measured values, from any thread. */
public final class Samples {
  private double[] values = new double[1024];
  private int count;

  public synchronized void add(double value) {
    if (count == values.length) {
      values = Arrays.copyOf(values, 2 * count);
    }
    values[count++] = value;
  }

  public synchronized int count() {
    return count;
  }

  public double median() {
    return percentile(50);
  }

  /** The smallest value that so many percent of them do not exceed. */
  public synchronized double percentile(double percent) {
    BenchRun.require(count > 0, "nothing was measured");
    Arrays.sort(values, 0, count);
    return values[(int) Math.ceil(count * percent / 100) - 1];
  }

  public String asMillis() {
    return "median %.2f, 99%% %.2f, most %.1f ms"
        .formatted(median(), percentile(99), percentile(100));
  }
}
