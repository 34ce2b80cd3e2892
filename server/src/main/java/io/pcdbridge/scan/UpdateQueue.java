package io.pcdbridge.scan;

import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagPath;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue that never blocks its producers, and never loses the newest update of a path.
 *
 * <p>While it is full, one more update is kept for each path. A newer one replaces it, and counts
 * it as lost.
 */
final class UpdateQueue {
  private final int capacity;
  private final ArrayDeque<TagUpdate> queue = new ArrayDeque<>();

  /**
   * Empty unless the queue is full. A path keeps its position when its update is replaced, so none
   * starves.
   */
  private final Map<TagPath, TagUpdate> overflow = new LinkedHashMap<>();

  private long lost;
  private boolean closed;

  UpdateQueue(int capacity) {
    if (capacity < 1) {
      throw new IllegalArgumentException("the capacity must be at least 1, not " + capacity);
    }
    this.capacity = capacity;
  }

  synchronized void add(TagPath path, @Nullable Tag tag, Sample sample) {
    if (closed) {
      return;
    }
    if (queue.size() < capacity) {
      queue.add(new TagUpdate(path, tag, sample, 0));
      notifyAll();
      return;
    }
    TagUpdate replaced = overflow.get(path);
    overflow.put(
        path, new TagUpdate(path, tag, sample, replaced == null ? 0 : replaced.lost() + 1));
    if (replaced != null) {
      lost++;
    }
  }

  /** Waits for an update. Empty only when the queue is closed and has been drained. */
  synchronized List<TagUpdate> take(int most) throws InterruptedException {
    while (queue.isEmpty() && !closed) {
      wait();
    }
    return poll(most);
  }

  synchronized List<TagUpdate> poll(int most) {
    if (most < 1) {
      throw new IllegalArgumentException("ask for at least 1 update, not " + most);
    }
    List<TagUpdate> updates = new ArrayList<>();
    Iterator<TagUpdate> waiting = overflow.values().iterator();
    while (updates.size() < most && !queue.isEmpty()) {
      updates.add(queue.remove());
      if (waiting.hasNext()) {
        queue.add(waiting.next());
        waiting.remove();
      }
    }
    return updates;
  }

  synchronized long lost() {
    return lost;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
