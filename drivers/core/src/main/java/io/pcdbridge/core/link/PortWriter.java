package io.pcdbridge.core.link;

import io.pcdbridge.core.time.Loop;
import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** The thread that writes to a serial port, since a write can block for as long as it likes. */
final class PortWriter {
  private interface Step {
    void run() throws IOException;
  }

  private record Job(boolean frame, Step step) {}

  /** More frames than this wait only for a port that takes none. */
  private static final int MOST_WAITING = 256;

  private final String name;
  private final Port port;
  private final Transmitter transmitter;
  private final Loop loop;
  private final Connection.Events events;
  private final BlockingQueue<Job> jobs = new LinkedBlockingQueue<>();
  private final Thread thread;
  private volatile boolean stopped;

  PortWriter(LinkSettings settings, Port port, Loop loop, Connection.Events events) {
    this.port = port;
    this.loop = loop;
    this.events = events;
    name = settings.address().target();
    transmitter = new Transmitter(port, settings.format(), settings.keying());
    thread = new Thread(this::run, "writer " + name);
    thread.setDaemon(true);
  }

  void start() throws IOException {
    transmitter.lowerIdleLines();
    thread.start();
  }

  void send(Frame frame, Runnable taken) {
    if (jobs.size() >= MOST_WAITING) {
      events.hung(PortFaults.takesNoBytes(name));
      return;
    }
    jobs.add(
        new Job(
            true,
            () -> {
              if (transmitter.send(frame, events.listener()::maySend)) {
                loop.execute(taken);
              }
            }));
  }

  /** Runs {@code done} on the loop once nothing is left to leave, or finds the port hung. */
  void discard(Runnable done) {
    jobs.removeIf(Job::frame);
    jobs.add(
        new Job(
            false,
            () -> {
              boolean hung = port.unsent() > 0;
              port.discard();
              loop.execute(hung ? () -> events.hung(PortFaults.takesNoBytes(name)) : done);
            }));
  }

  /** Begins no further job. From any thread. */
  void stop() {
    stopped = true;
    jobs.add(new Job(false, () -> {}));
  }

  /** After {@link #stop}: waits so long for the job under way, or without end if that is 0. */
  void awaitEnd(long millis) {
    try {
      thread.join(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      for (Job job = jobs.take(); !stopped; job = jobs.take()) {
        job.step.run();
      }
    } catch (IOException e) {
      loop.execute(() -> events.failed(String.valueOf(e.getMessage())));
    } catch (InterruptedException | RuntimeException | Error e) {
      loop.execute(() -> events.failed(PortFaults.hostFailed(e)));
    }
  }
}
