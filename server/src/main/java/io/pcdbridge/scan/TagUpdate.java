package io.pcdbridge.scan;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import org.jspecify.annotations.Nullable;

/**
 * One sample from a {@link TagSubscription}.
 *
 * @param tag what the path meant when the sample was taken; null if the plant has no such tag, and
 *     the quality is then {@link Quality#CONFIGURATION_ERROR}
 * @param lost how many samples of this path were dropped just before this one, because the queue
 *     was full
 */
public record TagUpdate(TagPath path, @Nullable Tag tag, Sample sample, long lost) {}
