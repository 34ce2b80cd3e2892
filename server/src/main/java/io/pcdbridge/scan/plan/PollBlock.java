package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Span;

/**
 * One read of a plan, to be repeated every so many nanoseconds.
 *
 * @param background whether only someone who is looking at the values wants it
 */
public record PollBlock(Span span, long interval, boolean background) {}
