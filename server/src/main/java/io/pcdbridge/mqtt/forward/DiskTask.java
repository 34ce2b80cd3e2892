package io.pcdbridge.mqtt.forward;

import io.pcdbridge.mqtt.forward.BacklogFiles.Entry;
import io.pcdbridge.mqtt.forward.BacklogFiles.Position;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One turn of work for the {@link BacklogDisk}, done in this order.
 *
 * @param confirmed all before this place may go
 * @param savePosition whether that place is also noted for the next run
 * @param readFrom null for the oldest change that waits
 */
record DiskTask(
    @Nullable Position confirmed,
    boolean savePosition,
    List<Write> writes,
    boolean read,
    @Nullable Position readFrom) {

  /** For {@code sentOn}, see {@link ChangeRecord}. */
  record Write(PackedChanges changes, long sentOn) {}

  /**
   * How a task ended.
   *
   * @param written those of the writes that are on the disk
   * @param failure empty if all went well
   */
  record Outcome(List<Write> written, List<Entry> entries, Contents contents, String failure) {}

  /** What is on the disk. The indexes are those of {@link Position}. */
  record Contents(boolean isOpen, long startIndex, long endIndex, long bytes, List<Path> damaged) {
    static final Contents UNKNOWN = new Contents(false, 0, 0, 0, List.of());
  }
}
