package io.pcdbridge.mqtt.forward;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.buffer.FileTitle;
import io.pcdbridge.history.ByteReader;
import io.pcdbridge.history.ByteWriter;
import io.pcdbridge.mqtt.ValueChange;
import io.pcdbridge.plant.TagPath;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * Changes as one record on disk: {@code sentOn}, their count, and then, compressed, their paths and
 * their {@link PackedChanges#samples}. It knows nothing of topics or of the format of the messages.
 *
 * @param sentOn the {@link Confirmations#id} of the connection on which they have been sent
 *     already, or {@link #UNSENT}. Only a later connection needs them again
 */
record ChangeRecord(long sentOn, List<ValueChange> changes) {
  static final FileTitle TITLE = new FileTitle("changes", 1);
  static final long UNSENT = 0;

  private static final int HEAD = Long.BYTES + Integer.BYTES;

  byte[] toBytes() throws IOException {
    PackedChanges packed = PackedChanges.of(changes);
    var body = new ByteWriter();
    packed.paths().forEach(path -> body.bytes(path.toString().getBytes(UTF_8)));
    body.bytes(packed.samples());
    var bytes = new ByteArrayOutputStream();
    bytes.write(ByteBuffer.allocate(HEAD).putLong(sentOn).putInt(changes.size()).array());
    try (var out = new DeflaterOutputStream(bytes)) {
      out.write(body.toArray());
    }
    return bytes.toByteArray();
  }

  /** The number of changes, without reading them. */
  static int countIn(byte[] record) {
    return record.length < HEAD ? 0 : Math.max(0, ByteBuffer.wrap(record).getInt(Long.BYTES));
  }

  static ChangeRecord fromBytes(byte[] record) throws IOException {
    try (var in =
        new InflaterInputStream(new ByteArrayInputStream(record, HEAD, record.length - HEAD))) {
      var body = new ByteReader(in.readAllBytes());
      List<TagPath> paths = new ArrayList<>();
      for (int i = countIn(record); i > 0; i--) {
        paths.add(TagPath.parse(new String(body.bytes(), UTF_8)).orElseThrow());
      }
      return new ChangeRecord(
          ByteBuffer.wrap(record).getLong(), new PackedChanges(paths, body.bytes()).unpack());
    } catch (RuntimeException e) {
      throw new IOException("a record holds no changes", e);
    }
  }
}
