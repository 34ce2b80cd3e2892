package io.pcdbridge.web.status;

import io.pcdbridge.core.value.Codec;
import io.pcdbridge.core.value.Codecs;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.Sample;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tag's value as the device holds it. It is decoded from the same cells, and never worked back
 * from the value, which clamping and "no reading" would not allow.
 */
public final class RawValues {
  private RawValues() {}

  /** A tag that gives the raw value. Empty if the tag's own value is that already. */
  public static Optional<Tag> of(Tag tag) {
    Codec unscaled = Codecs.unscaled(tag.valueCodec());
    return unscaled.equals(tag.valueCodec())
        ? Optional.empty()
        : Optional.of(new Tag(tag.name() + " (raw)", tag.address(), unscaled, tag.details()));
  }

  /** The raw value to show beside a sample; null unless the sample came from the device's cells. */
  public static @Nullable Object beside(Sample sample, @Nullable Sample raw) {
    boolean read = sample.value() != null || sample.quality() == Quality.SENSOR_FAILURE;
    return read && raw != null ? raw.value() : null;
  }
}
