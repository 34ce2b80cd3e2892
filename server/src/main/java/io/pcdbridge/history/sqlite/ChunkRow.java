package io.pcdbridge.history.sqlite;

import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * The chunks of some neighbouring tags, as one blob. A blob for each chunk would leave much of each
 * page empty. SQLite has no checksums, so the blob has its own.
 *
 * @param data a CRC-32 of the id and of all that follows, a byte that tells whether the rest is
 *     deflated, and the chunks
 */
record ChunkRow(long id, byte[] data) {
  private static final int HEADER = Integer.BYTES + 1;

  /** Takes chunks in the order of their tags. */
  static ChunkRow of(long id, List<Chunk> chunks, boolean deflated) {
    var out = new ByteWriter();
    int tag = 0;
    long earliest = 0;
    for (Chunk chunk : chunks) {
      out.unsigned(chunk.tag() - tag);
      out.signed(chunk.earliest() - earliest);
      out.unsigned(chunk.latest() - chunk.earliest());
      out.bytes(chunk.body());
      tag = chunk.tag();
      earliest = chunk.earliest();
    }
    byte[] content = deflated ? deflate(out.toArray()) : out.toArray();
    ByteBuffer data = ByteBuffer.allocate(HEADER + content.length);
    data.putInt(0).put((byte) (deflated ? 1 : 0)).put(content);
    return new ChunkRow(id, data.putInt(0, checksum(id, data.array())).array());
  }

  boolean isSound() {
    return data.length >= HEADER && ByteBuffer.wrap(data).getInt() == checksum(id, data);
  }

  /** Only for a row that is sound. */
  List<Chunk> chunks(IntPredicate wantedTag) {
    var in = data[HEADER - 1] == 0 ? new ByteReader(data, HEADER) : new ByteReader(inflate());
    List<Chunk> chunks = new ArrayList<>();
    int tag = 0;
    long earliest = 0;
    while (in.hasMore()) {
      tag += in.count();
      earliest += in.signed();
      long latest = earliest + in.unsigned();
      if (wantedTag.test(tag)) {
        chunks.add(new Chunk(tag, earliest, latest, in.bytes()));
      } else {
        in.skipBytes();
      }
    }
    return chunks;
  }

  private static int checksum(long id, byte[] data) {
    var crc = new CRC32();
    crc.update(ByteBuffer.allocate(Long.BYTES).putLong(id).array());
    crc.update(data, Integer.BYTES, data.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static byte[] deflate(byte[] plain) {
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      deflater.setInput(plain);
      deflater.finish();
      var out = new ByteArrayOutputStream();
      byte[] piece = new byte[8192];
      while (!deflater.finished()) {
        out.write(piece, 0, deflater.deflate(piece));
      }
      return out.toByteArray();
    } finally {
      deflater.end();
    }
  }

  private byte[] inflate() {
    var inflater = new Inflater();
    try {
      inflater.setInput(data, HEADER, data.length - HEADER);
      var out = new ByteArrayOutputStream();
      byte[] piece = new byte[8192];
      for (int length; (length = inflater.inflate(piece)) > 0; ) {
        out.write(piece, 0, length);
      }
      return out.toByteArray();
    } catch (DataFormatException e) {
      throw new IllegalStateException("a row with a right checksum cannot be inflated", e);
    } finally {
      inflater.end();
    }
  }
}
