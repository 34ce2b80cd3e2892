package io.pcdbridge.config.source;

/** The bounds of a configuration, all well above real use. */
public final class ConfigLimits {
  /** Of all files of a configuration together. */
  public static final int MEGABYTES = 256;

  public static final int FILES = 100_000;
  public static final int CHANNELS = 10_000;
  public static final int DEVICES = 50_000;
  public static final int TAGS = 2_000_000;

  /** Elements of an array, or characters of a string. */
  public static final int LENGTH = 65_536;

  /** Characters in the name of a channel or device. */
  public static final int NAME = 128;

  public static final int TAG_NAME = 512;

  /** After so many faults, reading stops. */
  public static final int FAULTS = 1_000;

  private ConfigLimits() {}
}
