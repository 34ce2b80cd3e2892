package io.pcdbridge.access;

import io.pcdbridge.plant.Tag;
import java.util.Optional;

/** Why nobody may write a tag. */
public enum ReadOnlyCause {
  DEVICE("the device lets this only be read"),
  RAW_ACCESS("raw addresses are read-only; to write them, set `raw-access = rw` on the device"),
  TAG_ACCESS("the tag is read-only; to write it, set `access = rw`");

  private final String message;

  ReadOnlyCause(String message) {
    this.message = message;
  }

  /** Empty if the tag can be written. */
  public static Optional<ReadOnlyCause> of(Tag tag) {
    if (tag.details().writable()) {
      return Optional.empty();
    }
    if (tag.details().origin() == Tag.Origin.DRIVER || !tag.address().area().writable()) {
      return Optional.of(DEVICE);
    }
    return Optional.of(tag.details().origin() == Tag.Origin.RAW ? RAW_ACCESS : TAG_ACCESS);
  }

  public String message() {
    return message;
  }
}
