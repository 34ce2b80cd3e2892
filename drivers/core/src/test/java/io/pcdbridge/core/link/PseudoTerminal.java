package io.pcdbridge.core.link;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.PreciseLoop;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Assumptions;

/**
 * A serial port without hardware. The product opens {@link #address}, and the test is the far end
 * of the wire: it reads and writes bytes, or has a simulator do so.
 */
public final class PseudoTerminal implements AutoCloseable {
  private interface C extends Library {
    int openpty(int[] master, int[] slave, byte[] name, Pointer modes, Pointer size);

    int tcgetattr(int descriptor, Pointer modes);

    void cfmakeraw(Pointer modes);

    int tcsetattr(int descriptor, int when, Pointer modes);

    int tcflow(int descriptor, int action);

    int poll(Pointer descriptors, NativeLong count, int millis);

    NativeLong read(int descriptor, byte[] buffer, NativeLong count);

    NativeLong write(int descriptor, byte[] bytes, NativeLong count);

    int close(int descriptor);
  }

  private static final int POLL_MILLIS = 20;
  private static final int PATIENCE_SECONDS = 20;
  private static final int TCOOFF = Platform.isLinux() ? 0 : 1;
  private static final int TCOON = TCOOFF + 1;
  private static final int BRKINT = 2;

  /** A little more than the far end's read buffer, which a flush by the product does not reach. */
  private static final int FILLER_BYTES = 4200;

  private final C c = Native.load(Platform.isLinux() ? "util" : "c", C.class);
  private final Path path;
  private final BlockingQueue<Byte> unread = new LinkedBlockingQueue<>();
  private volatile Consumer<byte[]> receiver = this::keep;
  private volatile boolean plugged;
  private final Object reading = new Object();
  private boolean buffering;
  private long emptyAt;
  private long writtenAfter;
  private int master;
  private int slave;
  private Thread reader;
  private PreciseLoop loop;

  private PseudoTerminal(Path path) {
    this.path = path;
  }

  /** A port that is plugged in. Skips the test where the system has no pseudo-terminals. */
  public static PseudoTerminal open() {
    Assumptions.assumeFalse(Platform.isWindows(), "Windows has no pseudo-terminals");
    try {
      var terminal = new PseudoTerminal(Files.createTempDirectory("pty").resolve("port"));
      terminal.plug();
      return terminal;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Stays the same through unplugging, as a name under /dev/serial/by-id does. */
  public Path path() {
    return path;
  }

  public LinkAddress address() {
    return new LinkAddress(LinkAddress.Kind.SERIAL, path.toString(), 0);
  }

  /** Sends bytes to the product. They are lost while the port is unplugged. */
  public synchronized void write(byte[] bytes) {
    if (plugged
        && c.write(master, bytes, new NativeLong(bytes.length)).intValue() != bytes.length) {
      throw new IllegalStateException("cannot write to " + path);
    }
  }

  /** Waits for the next bytes from the product, unless a receiver or a simulator takes them. */
  public byte[] read(int count) throws InterruptedException {
    byte[] bytes = new byte[count];
    for (int i = 0; i < count; i++) {
      Byte next = unread.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      if (next == null) {
        throw new AssertionError("only " + i + " of " + count + " bytes came from " + path);
      }
      bytes[i] = next;
    }
    return bytes;
  }

  /** From now on, hands what the product sends to the receiver, on a thread of the terminal's. */
  public void onReceive(Consumer<byte[]> receiver) {
    this.receiver = receiver;
  }

  /** Has a simulator answer the product. Wrap it in a {@link PacedSimulator} for wire timing. */
  public void serve(Function<Loop, Simulator> simulator) {
    endLoop();
    PreciseLoop own = PreciseLoop.start("simulator " + path);
    loop = own;
    Consumer<byte[]> toSlaves =
        CompletableFuture.supplyAsync(() -> simulator.apply(own).connect(this::write), own).join();
    onReceive(
        bytes -> {
          long earliest = emptyAt;
          own.execute(
              () -> {
                writtenAfter = earliest;
                toSlaves.accept(bytes);
              });
        });
  }

  /**
   * For the simulator: the {@link System#nanoTime} before which the bytes that it is being handed
   * had not been written, however long this process has stood still since.
   */
  public long writtenAfter() {
    return writtenAfter;
  }

  /** While blocked, the port takes no bytes from the product, as a hung adapter. */
  public synchronized void setBlocked(boolean blocked) {
    if (plugged && c.tcflow(slave, blocked ? TCOOFF : TCOON) != 0) {
      throw new IllegalStateException("tcflow: error " + Native.getLastError());
    }
  }

  /**
   * While buffering, the port takes the product's bytes and keeps them, as a virtual COM port whose
   * network is down. Unless the product discards them, they arrive afterwards, behind many zeros.
   */
  public void setBuffering(boolean on) {
    Assumptions.assumeTrue(Platform.isLinux(), "only the buffers of Linux are known");
    synchronized (reading) {
      buffering = on;
    }
    if (on) {
      c.write(slave, new byte[FILLER_BYTES], new NativeLong(FILLER_BYTES));
    }
  }

  /** Whether the product has set the port so that a break on the line empties its buffers. */
  public boolean flushesOnBreak() {
    try (var modes = new Memory(256)) {
      if (c.tcgetattr(slave, modes) != 0) {
        throw new IllegalStateException("tcgetattr: error " + Native.getLastError());
      }
      return (modes.getInt(0) & BRKINT) != 0;
    }
  }

  /** Makes the port appear under its path, unless it is there. */
  public void plug() {
    if (plugged) {
      return;
    }
    int[] masterEnd = new int[1];
    int[] slaveEnd = new int[1];
    byte[] name = new byte[256];
    emptyAt = System.nanoTime();
    if (c.openpty(masterEnd, slaveEnd, name, null, null) != 0) {
      throw new IllegalStateException("no pseudo-terminal: error " + Native.getLastError());
    }
    // Our own hold on the product's end keeps the line alive, and raw, while the product has none.
    slave = slaveEnd[0];
    master = masterEnd[0];
    try (var modes = new Memory(256)) {
      c.tcgetattr(slave, modes);
      c.cfmakeraw(modes);
      c.tcsetattr(slave, 0, modes);
      plugged = true;
      Files.createSymbolicLink(path, Path.of(Native.toString(name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    reader = new Thread(this::receive, "far end of " + path);
    reader.setDaemon(true);
    reader.start();
  }

  /** Makes the port vanish, as a USB adapter does, unless it is gone. */
  public void unplug() {
    if (!plugged) {
      return;
    }
    plugged = false;
    try {
      Files.delete(path);
      reader.join();
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
    synchronized (this) {
      c.close(master);
      c.close(slave);
    }
  }

  @Override
  public void close() {
    unplug();
    endLoop();
    path.getParent().toFile().delete();
  }

  private void endLoop() {
    if (loop != null) {
      loop.close();
    }
  }

  private void receive() {
    byte[] buffer = new byte[4096];
    try (var watched = new Memory(8)) {
      watched.setInt(0, master);
      watched.setShort(4, (short) 1); // POLLIN
      while (plugged) {
        long before = System.nanoTime();
        if (c.poll(watched, new NativeLong(1), 0) == 0) {
          emptyAt = before;
        }
        if (c.poll(watched, new NativeLong(1), POLL_MILLIS) > 0) {
          int count = take(buffer);
          if (count > 0) {
            receiver.accept(Arrays.copyOf(buffer, count));
          } else {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
          }
        }
      }
    }
  }

  private int take(byte[] buffer) {
    synchronized (reading) {
      return buffering ? 0 : c.read(master, buffer, new NativeLong(buffer.length)).intValue();
    }
  }

  private void keep(byte[] bytes) {
    for (byte b : bytes) {
      unread.add(b);
    }
  }
}
