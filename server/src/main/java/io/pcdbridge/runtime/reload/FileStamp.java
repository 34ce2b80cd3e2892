package io.pcdbridge.runtime.reload;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What changes when a file does. Files are compared by these rather than watched, because
 * notifications miss mounted files, network shares, and links that are pointed elsewhere.
 *
 * @param identity the file behind the name, which is another once an editor has saved by renaming
 */
record FileStamp(long size, FileTime modified, String identity) {
  private static final FileStamp ABSENT = new FileStamp(-1, FileTime.fromMillis(0), "");

  static Map<Path, FileStamp> of(Set<Path> files) {
    return files.stream().collect(Collectors.toMap(file -> file, FileStamp::of));
  }

  private static FileStamp of(Path file) {
    try {
      BasicFileAttributes now = Files.readAttributes(file, BasicFileAttributes.class);
      return new FileStamp(
          now.size(), now.lastModifiedTime(), now.fileKey() + " " + inodeChange(file));
    } catch (IOException e) {
      return ABSENT;
    }
  }

  /** It also moves with a changed permission, and with a copy that keeps the old time. */
  private static Object inodeChange(Path file) throws IOException {
    boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
    return unix ? Files.getAttribute(file, "unix:ctime") : "";
  }
}
