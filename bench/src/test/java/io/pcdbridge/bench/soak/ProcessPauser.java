package io.pcdbridge.bench.soak;

import com.sun.jna.Library;
import com.sun.jna.Native;
import io.pcdbridge.bench.rig.BenchRun;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/** Keeps a child process off the CPU, whole or one thread of it. Linux only. */
final class ProcessPauser implements AutoCloseable {
  private interface C extends Library {
    int kill(int process, int signal);

    long ptrace(long request, long thread, long address, long data);

    int waitpid(int thread, int[] status, int options);
  }

  /** How an attempt to hold a thread went. */
  enum Hold {
    DONE,
    THREAD_ENDED,
    REFUSED
  }

  private static final int SIGCONT = 18;
  private static final int SIGSTOP = 19;
  private static final int ESRCH = 3;
  private static final int PTRACE_DETACH = 17;
  private static final int PTRACE_SEIZE = 0x4206;
  private static final int PTRACE_INTERRUPT = 0x4207;
  private static final int WAIT_ALL = 0x40000000;

  private final C c = Native.load("c", C.class);
  private final ProcessHandle process;
  private boolean closed;

  ProcessPauser(ProcessHandle process) {
    this.process = process;
    // A stopped process would outlive an interrupted run.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  synchronized void freeze() {
    if (!closed) {
      signal(SIGSTOP);
    }
  }

  void thaw() {
    signal(SIGCONT);
  }

  /** The names by id. The first thread only waits, and Java would take its stop for the exit. */
  Map<Integer, String> threads() throws IOException {
    Map<Integer, String> names = new HashMap<>();
    try (Stream<Path> tasks = Files.list(Path.of("/proc", "" + process.pid(), "task"))) {
      tasks.forEach(task -> names.put(Integer.valueOf("" + task.getFileName()), name(task)));
    }
    names.remove((int) process.pid());
    return names;
  }

  /** Stops one of {@link #threads} wherever it is, even with a lock in hand. */
  Hold hold(int thread, double seconds) throws InterruptedException {
    if (c.ptrace(PTRACE_SEIZE, thread, 0, 0) != 0) {
      boolean ended =
          Native.getLastError() == ESRCH || !Files.exists(Path.of("/proc", "" + thread));
      return ended ? Hold.THREAD_ENDED : Hold.REFUSED;
    }
    c.ptrace(PTRACE_INTERRUPT, thread, 0, 0);
    int[] status = new int[1];
    BenchRun.require(c.waitpid(thread, status, WAIT_ALL) == thread, "lost track of a held thread");
    if ((status[0] & 0xFF) != 0x7F) {
      return Hold.THREAD_ENDED;
    }
    try {
      BenchRun.sleep(seconds);
    } finally {
      // It may have stopped for one of the JVM's own signals, which must then go on to it.
      c.ptrace(PTRACE_DETACH, thread, 0, status[0] >> 16 == 0 ? status[0] >> 8 : 0);
    }
    return Hold.DONE;
  }

  @Override
  public synchronized void close() {
    closed = true;
    thaw();
  }

  private void signal(int signal) {
    if (process.isAlive()) {
      c.kill((int) process.pid(), signal);
    }
  }

  private static String name(Path task) {
    try {
      return Files.readString(task.resolve("comm")).strip();
    } catch (IOException ended) {
      return "";
    }
  }
}
