package io.pcdbridge.core.link;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A connection whose fate the test decides. */
final class FakeConnection implements Connection {
  final List<String> sent = new ArrayList<>();
  final CompletableFuture<Boolean> free = new CompletableFuture<>();
  Events events;
  boolean slowToClose;

  @Override
  public void open(Events events) {
    this.events = events;
  }

  @Override
  public void send(Frame frame, Runnable taken) {
    sent.add(RecordingListener.text(frame.bytes()));
    taken.run();
  }

  @Override
  public CompletableFuture<?> close() {
    if (!slowToClose) {
      free.complete(true);
    }
    return free;
  }
}
