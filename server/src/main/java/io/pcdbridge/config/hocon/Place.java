package io.pcdbridge.config.hocon;

import java.nio.file.Path;

/** A line of a file, from 1; 0 stands for the whole file. */
public record Place(Path file, int line) {
  @Override
  public String toString() {
    return line == 0 ? file.toString() : file + ":" + line;
  }
}
