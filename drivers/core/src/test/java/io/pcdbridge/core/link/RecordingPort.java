package io.pcdbridge.core.link;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/** A serial port that notes what is done to it. Time passes only in its pauses. */
class RecordingPort implements Port {
  final List<String> log = new CopyOnWriteArrayList<>();
  long ctsAfterNanos = Long.MAX_VALUE;
  boolean broken;
  volatile int unsent;
  private long paused;

  @Override
  public int read(byte[] buffer) {
    LockSupport.parkNanos(1_000_000);
    return 0;
  }

  @Override
  public int unread() {
    return 0;
  }

  @Override
  public int unsent() {
    return unsent;
  }

  @Override
  public void discard() {
    note("discard");
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    note("write " + RecordingListener.text(bytes));
  }

  @Override
  public void writeOut(byte[] bytes) throws IOException {
    if (broken) {
      throw new IOException("broken");
    }
    note("write out " + RecordingListener.text(bytes));
  }

  @Override
  public void set(Signal signal, boolean on) {
    note(signal + (on ? " on" : " off"));
  }

  @Override
  public boolean clearToSend() {
    return paused >= ctsAfterNanos;
  }

  @Override
  public boolean carrier() {
    return false;
  }

  @Override
  public void pause(long nanos) {
    paused += nanos;
  }

  @Override
  public void close() {
    note("close");
  }

  private void note(String step) {
    if (paused > 0) {
      log.add(paused / 1000 + " us");
      paused = 0;
    }
    log.add(step);
  }
}
