package io.pcdbridge.capture;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.plant.CaptureSettings;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/** A pcap file and its predecessor, each of at most half the recording's size. For one thread. */
final class PcapFiles implements Closeable {
  private static final int MAGIC = 0xA1B2C3D4;
  private static final int FILE_HEADER = 24;
  private static final int PACKET_HEADER = 16;

  /** Longer than any telegram, and shorter than the smallest file. Only noise is cut. */
  private static final int LONGEST_PACKET = 4096;

  private final CaptureSettings recording;
  private final int linkType;
  private @Nullable RandomAccessFile file;
  private long size;

  PcapFiles(CaptureSettings recording, int linkType) {
    this.recording = recording;
    this.linkType = linkType;
  }

  /** Begins a file. One that is there, as from before a restart, becomes the predecessor. */
  void open() throws IOException {
    close();
    Path path = recording.file();
    Files.createDirectories(requireNonNull(path.getParent()));
    if (Files.isRegularFile(path) && Files.size(path) > FILE_HEADER) {
      Files.move(path, recording.previous(), StandardCopyOption.REPLACE_EXISTING);
    }
    file = new RandomAccessFile(path.toFile(), "rw");
    size = 0;
    write(header());
  }

  void append(long epochMillis, byte[] packet) throws IOException {
    int kept = Math.min(packet.length, LONGEST_PACKET);
    if (file == null || size == 0 || size + PACKET_HEADER + kept > recording.maxBytes() / 2) {
      open();
    }
    write(
        ByteBuffer.allocate(PACKET_HEADER + kept)
            .putInt((int) (epochMillis / 1000))
            .putInt((int) (epochMillis % 1000 * 1000))
            .putInt(kept)
            .putInt(packet.length)
            .put(packet, 0, kept)
            .array());
  }

  @Override
  public void close() throws IOException {
    RandomAccessFile open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }

  private byte[] header() {
    return ByteBuffer.allocate(FILE_HEADER)
        .putInt(MAGIC)
        .putShort((short) 2) // version 2.4
        .putShort((short) 4)
        .putLong(0) // reserved
        .putInt(LONGEST_PACKET)
        .putInt(linkType)
        .array();
  }

  /** All or nothing: half a packet would make the rest of the file unreadable. */
  private void write(byte[] bytes) throws IOException {
    RandomAccessFile open = requireNonNull(file);
    try {
      open.write(bytes);
      size += bytes.length;
    } catch (IOException full) {
      if (open.length() > size) {
        open.setLength(size);
      }
      throw full;
    }
  }
}
