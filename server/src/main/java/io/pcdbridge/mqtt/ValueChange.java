package io.pcdbridge.mqtt;

import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.Quality;
import org.jspecify.annotations.Nullable;

/**
 * A tag's value from some time on. It can be published without its tag, which a reload may have
 * changed or removed since.
 *
 * @param value of the type's Java class, or an array of that; null while the quality is bad
 */
public record ValueChange(
    TagPath path, ValueType type, @Nullable Object value, Quality quality, long epochMillis) {}
