package io.pcdbridge.sbus;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Area;
import io.pcdbridge.core.driver.Span;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Every command that the master can send. Codes next to these stop, restart or erase a PCD, so
 * nothing in this package takes a code as a number: a request can only be made from this list.
 */
enum CommandCode {
  READ_COUNTERS(0x00, Layout.READ, SbusAreas.COUNTERS),
  READ_DISPLAY(0x01, Layout.READ_WHOLE, SbusAreas.DISPLAY),
  READ_FLAGS(0x02, Layout.READ, SbusAreas.FLAGS),
  READ_INPUTS(0x03, Layout.READ, SbusAreas.INPUTS),
  READ_CLOCK(0x04, Layout.READ_WHOLE, SbusAreas.CLOCK),
  READ_OUTPUTS(0x05, Layout.READ, SbusAreas.OUTPUTS),
  READ_REGISTERS(0x06, Layout.READ, SbusAreas.REGISTERS),
  READ_TIMERS(0x07, Layout.READ, SbusAreas.TIMERS),
  WRITE_COUNTERS(0x0A, Layout.WRITE_WORDS, SbusAreas.COUNTERS),
  WRITE_FLAGS(0x0B, Layout.WRITE_BITS, SbusAreas.FLAGS),
  WRITE_CLOCK(0x0C, Layout.WRITE_WHOLE, SbusAreas.CLOCK),
  WRITE_OUTPUTS(0x0D, Layout.WRITE_BITS, SbusAreas.OUTPUTS),
  WRITE_REGISTERS(0x0E, Layout.WRITE_WORDS, SbusAreas.REGISTERS),
  WRITE_TIMERS(0x0F, Layout.WRITE_WORDS, SbusAreas.TIMERS),
  READ_STATUS(0x1B, Layout.READ_WHOLE, SbusAreas.STATUS),
  READ_VERSION(0x20, Layout.READ_WHOLE, SbusAreas.VERSION),
  TRIGGER_XOB_17(0x82, Layout.TRIGGER, SbusAreas.XOBS),
  TRIGGER_XOB_18(0x83, Layout.TRIGGER, SbusAreas.XOBS),
  TRIGGER_XOB_19(0x84, Layout.TRIGGER, SbusAreas.XOBS),
  READ_DATA_BLOCK(0x96, Layout.READ_BLOCK, null),
  WRITE_DATA_BLOCK(0x97, Layout.WRITE_BLOCK, null);

  /** What follows the code. {@code length} is the number of bytes after it, less one. */
  enum Layout {
    /** {@code n-1, address(2)} */
    READ,
    /** {@code n-1, block(2), element(2)} */
    READ_BLOCK,
    /** Nothing. */
    READ_WHOLE,
    /** {@code length, address(2), values(4n)} */
    WRITE_WORDS,
    /** {@code length, address(2), n-1, bits} */
    WRITE_BITS,
    /** {@code length, block(2), element(2), values(4n)} */
    WRITE_BLOCK,
    /** The cells of the whole area. */
    WRITE_WHOLE,
    /** Nothing. */
    TRIGGER
  }

  private static final List<CommandCode> ALL = List.of(values());

  private final int code;
  private final Layout layout;

  /** Null for the data blocks, each of which is an area. */
  @SuppressWarnings("ImmutableEnumChecker") // a record of immutable parts
  private final @Nullable Area area;

  CommandCode(int code, Layout layout, @Nullable Area area) {
    this.code = code;
    this.layout = layout;
    this.area = area;
  }

  /** The command that reads or writes the span. */
  static CommandCode of(Span span, boolean write) {
    for (CommandCode command : ALL) {
      if (command.writes() == write && command.reaches(span)) {
        return command;
      }
    }
    throw new IllegalArgumentException("S-Bus cannot " + (write ? "write " : "read ") + span);
  }

  /** For simulated slaves, which must recognise what they receive. */
  static Optional<CommandCode> ofCode(byte code) {
    return ALL.stream().filter(command -> command.code() == code).findFirst();
  }

  byte code() {
    return (byte) code;
  }

  Layout layout() {
    return layout;
  }

  boolean writes() {
    return layout != Layout.READ && layout != Layout.READ_BLOCK && layout != Layout.READ_WHOLE;
  }

  /** All that the command can address. Not for data blocks. */
  Span reach() {
    return layout == Layout.TRIGGER
        ? new Span(SbusAreas.XOBS, 17 + code - TRIGGER_XOB_17.code, 1)
        : SbusAreas.whole(requireNonNull(area));
  }

  private boolean reaches(Span span) {
    if (area == null) {
      return SbusAreas.isDataBlock(span.area());
    }
    return area.equals(span.area()) && reach().contains(span);
  }
}
