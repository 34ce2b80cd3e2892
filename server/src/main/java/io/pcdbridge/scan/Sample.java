package io.pcdbridge.scan;

import org.jspecify.annotations.Nullable;

/**
 * A tag's value at one time.
 *
 * @param value null unless the quality is good or uncertain
 * @param epochMillis when the request for it was sent, or the fault was found
 */
public record Sample(@Nullable Object value, Quality quality, long epochMillis) {}
