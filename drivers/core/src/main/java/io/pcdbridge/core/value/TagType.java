package io.pcdbridge.core.value;

import java.util.Locale;

/** How a device stores a value: what users write after {@code type =}. */
public enum TagType {
  BOOL(1, Kind.OTHER, ValueType.BOOLEAN),
  INT8(8, Kind.SIGNED, ValueType.INT16),
  UINT8(8, Kind.UNSIGNED, ValueType.UINT16),
  INT16(16, Kind.SIGNED, ValueType.INT16),
  UINT16(16, Kind.UNSIGNED, ValueType.UINT16),
  INT32(32, Kind.SIGNED, ValueType.INT32),
  UINT32(32, Kind.UNSIGNED, ValueType.UINT32),
  INT64(64, Kind.SIGNED, ValueType.INT64),
  UINT64(64, Kind.UNSIGNED, ValueType.UINT64),
  FLOAT32(32, Kind.FLOAT, ValueType.FLOAT),
  FLOAT64(64, Kind.FLOAT, ValueType.DOUBLE),
  /** Saia's native float. */
  FFP(32, Kind.FLOAT, ValueType.FLOAT),
  BCD16(16, Kind.UNSIGNED, ValueType.UINT16),
  BCD32(32, Kind.UNSIGNED, ValueType.UINT32),
  STRING(8, Kind.OTHER, ValueType.STRING);

  private enum Kind {
    SIGNED,
    UNSIGNED,
    FLOAT,
    OTHER
  }

  private final int bits;
  private final Kind kind;
  private final ValueType servedAs;

  TagType(int bits, Kind kind, ValueType servedAs) {
    this.bits = bits;
    this.kind = kind;
    this.servedAs = servedAs;
  }

  /** The type of a tag that names none. */
  public static TagType usualIn(int cellBits) {
    return switch (cellBits) {
      case 1 -> BOOL;
      case 8 -> UINT8;
      case 16 -> UINT16;
      default -> INT32;
    };
  }

  /** The width of one value, or of one character. */
  public int bits() {
    return bits;
  }

  /** What it is served as when it is not scaled. */
  public ValueType servedAs() {
    return servedAs;
  }

  public boolean isNumber() {
    return kind != Kind.OTHER;
  }

  boolean isFloat() {
    return kind == Kind.FLOAT;
  }

  boolean isSignedInteger() {
    return kind == Kind.SIGNED;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
