package io.pcdbridge.scan.plan;

import io.pcdbridge.core.driver.Span;

/**
 * A value that the device would not give when it was asked for just that. It says nothing about
 * other values that share its cells: some devices serve a 32-bit value only whole.
 *
 * @param unsupported whether the device said that it lacks the command
 */
public record RefusedValue(Span span, boolean unsupported, String cause) {
  public String describe() {
    boolean wholeArea = span.count() == span.area().size();
    return (unsupported && wholeArea ? "lacks the command that reads " : "does not serve ")
        + span
        + ": "
        + cause;
  }
}
