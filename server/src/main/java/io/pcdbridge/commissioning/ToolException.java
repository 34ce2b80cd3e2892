package io.pcdbridge.commissioning;

import java.util.List;
import java.util.stream.Stream;

/** Why a tool has not done its job, in lines for the user: the cause first, then any advice. */
public final class ToolException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean wrongInput;
  private final transient List<String> lines;

  private ToolException(boolean wrongInput, List<String> lines) {
    super(lines.get(0), null, false, false);
    this.wrongInput = wrongInput;
    this.lines = List.copyOf(lines);
  }

  static ToolException wrongInput(String fault) {
    return wrongInput(List.of(fault));
  }

  static ToolException wrongInput(List<String> faults) {
    return new ToolException(true, faults);
  }

  static ToolException failed(String cause, List<String> advice) {
    return new ToolException(false, Stream.concat(Stream.of(cause), advice.stream()).toList());
  }

  /** Whether the call was at fault, and not the line or the device. */
  public boolean isWrongInput() {
    return wrongInput;
  }

  public List<String> lines() {
    return lines;
  }
}
