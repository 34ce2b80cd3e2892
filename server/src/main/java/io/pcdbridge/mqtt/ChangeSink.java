package io.pcdbridge.mqtt;

import io.pcdbridge.plant.TagPath;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * A broker that is ready for changes, as a {@link Forwarder} sees it. A future completes when the
 * broker has the changes, and fails if the connection ends first; both on the broker's thread.
 */
public interface ChangeSink {
  /** Send nothing while this is false, and at most about a thousand changes before asking again. */
  boolean hasRoom();

  /**
   * Call it once, before the first live change. The present value of each tag then follows by
   * itself as there is room, unless the format's births had it.
   */
  void startLive();

  /** Changes that have only just been added. */
  CompletableFuture<Void> live(List<ValueChange> changes);

  /** False if the tag is no longer published, or the format cannot give this value for it. */
  boolean accepts(ValueChange old);

  /** Only changes that it {@link #accepts}. */
  CompletableFuture<Void> historical(List<ValueChange> changes);

  /** Has the present values of these tags sent as there is room. Unknown paths are skipped. */
  void republish(Collection<TagPath> paths);

  /** An equal path that is in memory anyway. Keep that one, and not a copy from the disk. */
  default TagPath shared(TagPath path) {
    return path;
  }
}
