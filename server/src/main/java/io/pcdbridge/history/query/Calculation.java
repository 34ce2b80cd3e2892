package io.pcdbridge.history.query;

import io.pcdbridge.history.GoodNumbers;
import io.pcdbridge.history.StoredSample;

/** Works out one aggregate for one interval. It is given the data in the order of time. */
interface Calculation {
  /** The stretch's sample lies in the interval. */
  default void addSample(Stretch stretch) {}

  /** This part of the stretch lies in the interval. */
  default void addTime(Stretch stretch, long from, long to) {}

  /**
   * The stretches between these samples lie wholly in the interval; the last sample only ends one.
   * An override saves time, and must give the same result.
   */
  default void addAll(GoodNumbers samples, boolean sloped) {
    for (int i = 0; i < samples.size() - 1; i++) {
      StoredSample sample = samples.sample(i);
      double slope = sloped ? samples.slope(i) : 0;
      var stretch =
          new Stretch(
              sample,
              samples.time(i + 1),
              Stretch.Grade.GOOD,
              sample,
              samples.number(i),
              slope,
              false);
      addSample(stretch);
      addTime(stretch, stretch.from(), stretch.to());
    }
  }

  StoredSample result(Interval interval);
}
