package io.pcdbridge.mqtt;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For {@code buffer = none}. What cannot be sent now is lost, but each tag's present value follows.
 */
public final class DirectForwarder implements Forwarder {
  private @Nullable ChangeSink sink;
  private long lost;

  @Override
  public void add(List<ValueChange> changes) {
    if (sink != null && sink.hasRoom()) {
      int count = changes.size();
      sink.live(changes).whenComplete((done, fault) -> lost += fault == null ? 0 : count);
      return;
    }
    lost += changes.size();
    if (sink != null) {
      sink.republish(changes.stream().map(ValueChange::path).toList());
    }
  }

  @Override
  public void online(ChangeSink ready) {
    sink = ready;
    ready.startLive();
  }

  @Override
  public void offline() {
    sink = null;
  }

  @Override
  public void work() {}

  @Override
  public long backlog() {
    return 0;
  }

  @Override
  public long backlogBytes() {
    return 0;
  }

  @Override
  public long lost() {
    return lost;
  }

  @Override
  public void close() {}
}
