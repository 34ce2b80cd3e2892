package io.pcdbridge.buffer;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;

/**
 * One file of a {@link DiskQueue}: a title with the format's version, then records. Each has its
 * length, a checksum of the length, one of the content, and the content.
 *
 * @param length how much of the file counts; more may be on its way
 */
public record WaitingFile(Path path, long length, FileTitle title) {
  private static final int HEAD = 3 * Integer.BYTES;
  private static final int SEARCH_BYTES = 1 << 16;

  /** What follows the records of a {@link Part}. */
  public enum Ending {
    /** More records, or the end of the file. */
    SOUND,
    /** The file ends within a record, as after a crash in the middle of a write. */
    CUT_OFF,
    /** A checksum is wrong, or the file is gone. */
    DAMAGED
  }

  /**
   * Some of the records.
   *
   * @param end the position after the last of them
   */
  public record Part(List<byte[]> records, long end, Ending ending) {}

  /** How many bytes a record with this content takes in a file. */
  public static int sizeOf(byte[] content) {
    return HEAD + content.length;
  }

  static void putRecord(byte[] content, ByteBuffer out) {
    out.putInt(content.length)
        .putInt(checksum(content.length))
        .putInt(checksum(content))
        .put(content);
  }

  public String name() {
    return String.valueOf(path.getFileName());
  }

  /**
   * Reads from a record's start, or from 0, until it has about so many bytes. That is at least one
   * record, if there is one.
   *
   * @throws IOException also if a later version of pcdbridge wrote the file
   */
  public Part read(long from, int mostBytes) throws IOException {
    List<byte[]> records = new ArrayList<>();
    try (FileChannel file = FileChannel.open(path)) {
      if (!hasOurTitle(file) && from == 0) {
        return new Part(records, from, Ending.DAMAGED);
      }
      long start = Math.max(from, title.toBytes().length);
      long at = start;
      while (at < length && at - start < mostBytes) {
        Ending ending = readRecord(file, at, records);
        if (ending != Ending.SOUND) {
          return new Part(records, at, ending);
        }
        at += sizeOf(records.get(records.size() - 1));
      }
      return new Part(records, at, Ending.SOUND);
    } catch (NoSuchFileException removed) {
      return new Part(records, from, from < length ? Ending.DAMAGED : Ending.SOUND);
    }
  }

  /** Where the first sound record after a damaged place starts; the length if there is none. */
  public long findRecordAfter(long damaged) throws IOException {
    try (FileChannel file = FileChannel.open(path)) {
      for (long from = damaged + 1; from < length; from += SEARCH_BYTES) {
        ByteBuffer window = ByteBuffer.wrap(bytes(file, from, SEARCH_BYTES + HEAD));
        for (int i = 0; i < SEARCH_BYTES && from + i < length; i++) {
          if (window.getInt(i + Integer.BYTES) == checksum(window.getInt(i))
              && readRecord(file, from + i, new ArrayList<>()) == Ending.SOUND) {
            return from + i;
          }
        }
      }
      return length;
    } catch (NoSuchFileException removed) {
      return length;
    }
  }

  /** Adds the record's content to the list, if it is sound. */
  private Ending readRecord(FileChannel file, long at, List<byte[]> records) throws IOException {
    if (length - at < HEAD) {
      return Ending.CUT_OFF;
    }
    ByteBuffer head = ByteBuffer.wrap(bytes(file, at, HEAD));
    int size = head.getInt();
    // Erased flash reads as all ones, and the checksum of -1 is -1.
    if (size < 0 || head.getInt() != checksum(size)) {
      return Ending.DAMAGED;
    }
    if (size > length - at - HEAD) {
      return Ending.CUT_OFF;
    }
    byte[] content = bytes(file, at + HEAD, size);
    if (head.getInt() != checksum(content)) {
      return Ending.DAMAGED;
    }
    records.add(content);
    return Ending.SOUND;
  }

  private boolean hasOurTitle(FileChannel file) throws IOException {
    byte[] ours = title.toBytes();
    byte[] found = bytes(file, 0, ours.length);
    if (title.isOlderThan(found)) {
      throw new IOException(path + " was written by a later pcdbridge; install that again");
    }
    return Arrays.equals(found, ours);
  }

  /** Zeros stand for what is beyond the file's end. */
  private static byte[] bytes(FileChannel file, long from, int count) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(count);
    int got = 0;
    while (buffer.hasRemaining() && got >= 0) {
      got = file.read(buffer, from + buffer.position());
    }
    return buffer.array();
  }

  private static int checksum(int number) {
    return checksum(ByteBuffer.allocate(Integer.BYTES).putInt(number).array());
  }

  private static int checksum(byte[] bytes) {
    var crc = new CRC32();
    crc.update(bytes);
    return (int) crc.getValue();
  }
}
