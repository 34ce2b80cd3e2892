package io.pcdbridge.access;

import java.nio.file.Path;

/** The audit log, kept as at most {@code files} files of {@code megabytes} each. */
public record AuditSettings(Path file, int megabytes, int files) {
  public static AuditSettings in(Path dataDir) {
    return new AuditSettings(dataDir.resolve("audit.log"), 10, 10);
  }
}
