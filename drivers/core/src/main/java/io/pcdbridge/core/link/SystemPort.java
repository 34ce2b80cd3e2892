package io.pcdbridge.core.link;

import static java.util.Objects.requireNonNull;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import io.pcdbridge.core.time.PreciseLoop;
import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Stream;

/** A serial port of this host, through jSerialComm. */
final class SystemPort implements Port {
  /** Only Windows heeds it. */
  private static final int WRITE_MILLIS = 5000;

  private static final int LAST_WRITES_SECONDS = 10;

  /** The ports that we hold, by the system's name for them, each with the news of its closing. */
  private static final Map<String, CompletableFuture<Boolean>> HELD = new ConcurrentHashMap<>();

  private static final Lock OPENING = new ReentrantLock();
  private static final AtomicBoolean HOOKED = new AtomicBoolean();

  private final String name;
  private final SerialPort port;

  /** A pseudo-terminal carries bytes alone, and refuses parity and control lines. */
  private final boolean wireless;

  private CharacterFormat format;
  private boolean draining;
  private boolean sendsBreaks;

  private SystemPort(String name, SerialPort port, CharacterFormat format) {
    this.name = name;
    this.port = port;
    this.format = format;
    wireless =
        new LinkAddress(LinkAddress.Kind.SERIAL, port.getSystemPortPath(), 0).isPseudoTerminal();
  }

  /**
   * One at a time, because the library keeps the last error of all ports in one place. But a port
   * that hangs while it opens holds up the others only for a second.
   */
  static Port open(String name, CharacterFormat format, boolean rs485) throws IOException {
    boolean alone = false;
    try {
      alone = OPENING.tryLock(1, TimeUnit.SECONDS);
      return openNow(name, format, rs485);
    } catch (InterruptedException e) {
      throw new IOException(PortFaults.hostFailed(e), e);
    } finally {
      if (alone) {
        OPENING.unlock();
      }
    }
  }

  private static Port openNow(String name, CharacterFormat format, boolean rs485)
      throws IOException {
    var opened = new SystemPort(name, find(name), format);
    SerialPort port = opened.port;
    if (HELD.containsKey(port.getSystemPortPath())) {
      throw new IOException(PortFaults.heldByUs(name));
    }
    opened.configure(rs485);
    if (!port.openPort(0)) {
      throw new IOException(PortFaults.notOpened(name, port.getLastErrorCode(), SystemPort::all));
    }
    port.flushIOBuffers();
    HELD.put(port.getSystemPortPath(), new CompletableFuture<>());
    return opened;
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = port.readBytes(buffer, buffer.length);
    if (count < 0) {
      throw new IOException(PortFaults.lost(name));
    }
    return count;
  }

  @Override
  public int unread() throws IOException {
    int count = port.bytesAvailable();
    if (count < 0) {
      throw new IOException(PortFaults.lost(name));
    }
    return count;
  }

  @Override
  public int unsent() {
    return Math.max(0, port.bytesAwaitingWrite());
  }

  @Override
  public void discard() {
    port.flushIOBuffers();
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    if (port.writeBytes(bytes, bytes.length) != bytes.length) {
      throw new IOException(PortFaults.lost(name));
    }
  }

  @Override
  public void writeOut(byte[] bytes) throws IOException {
    if (!draining) {
      draining = true;
      setTimeouts(SerialPort.TIMEOUT_WRITE_BLOCKING);
    }
    long start = System.nanoTime();
    write(bytes);
    // Many USB adapters say that they have drained while they are still sending.
    PreciseLoop.waitUntil(wireless ? start : start + format.nanos(bytes.length));
  }

  @Override
  public void set(Signal signal, boolean on) throws IOException {
    if (signal == Signal.BREAK && !sendsBreaks) {
      sendsBreaks = true;
      surviveOwnBreaks();
    }
    if (!wireless && !drive(signal, on)) {
      throw new IOException(PortFaults.lacks(name, signal));
    }
  }

  @Override
  public boolean clearToSend() {
    return port.getCTS();
  }

  @Override
  public boolean carrier() {
    return port.getDCD();
  }

  @Override
  public void pause(long nanos) {
    PreciseLoop.waitUntil(System.nanoTime() + nanos);
  }

  @Override
  public void close() {
    port.closePort();
    requireNonNull(HELD.remove(port.getSystemPortPath())).complete(true);
  }

  private boolean drive(Signal signal, boolean on) {
    return switch (signal) {
      case RTS -> on ? port.setRTS() : port.clearRTS();
      case DTR -> on ? port.setDTR() : port.clearDTR();
      case BREAK -> on ? port.setBreak() : port.clearBreak();
      case NINTH_BIT -> {
        format = format.with(on ? CharacterFormat.Parity.MARK : CharacterFormat.Parity.SPACE);
        yield port.setParity(parity());
      }
    };
  }

  /**
   * The library has a break flush the port (BRKINT), and an adapter may echo ours. It leaves that
   * off only in RS-485 mode, which does not reach the kernel while the mode's control is disabled.
   */
  private void surviveOwnBreaks() {
    if (!PortFaults.WINDOWS) {
      port.setRs485ModeParameters(true, true, 0, 0);
    }
  }

  private void configure(boolean rs485) {
    port.setComPortParameters(
        format.baud(),
        wireless ? 8 : format.dataBits(),
        format.stopBits() == 2 ? SerialPort.TWO_STOP_BITS : SerialPort.ONE_STOP_BIT,
        wireless ? SerialPort.NO_PARITY : parity());
    setTimeouts(SerialPort.TIMEOUT_NONBLOCKING);
    if (rs485) {
      port.setRs485ModeParameters(true, true, 0, 0);
    } else {
      // Otherwise the library switches off a mode that the board was set up with.
      port.disableRs485ModeControl();
    }
  }

  private void setTimeouts(int writeMode) {
    port.setComPortTimeouts(
        SerialPort.TIMEOUT_READ_SEMI_BLOCKING | writeMode,
        (int) READ_WAIT.toMillis(),
        WRITE_MILLIS);
  }

  private int parity() {
    return switch (format.parity()) {
      case NONE -> SerialPort.NO_PARITY;
      case EVEN -> SerialPort.EVEN_PARITY;
      case ODD -> SerialPort.ODD_PARITY;
      case MARK -> SerialPort.MARK_PARITY;
      case SPACE -> SerialPort.SPACE_PARITY;
    };
  }

  /** Looks anew each time, since a symbolic link may lead elsewhere after replugging. */
  private static SerialPort find(String name) throws IOException {
    try {
      outliveShutdown();
      // For a missing path the library would open its namesake in /dev, which is another line.
      if (name.contains("/") && !new File(name).exists()) {
        throw new IOException(PortFaults.absent(name, all()));
      }
      return SerialPort.getCommPort(name);
    } catch (SerialPortInvalidPortException e) {
      throw new IOException(PortFaults.absent(name, all()), e);
    } catch (LinkageError e) {
      throw new IOException(PortFaults.noLibrary(), e);
    }
  }

  /** The library closes all ports on SIGTERM, unless a hook holds it back while writes finish. */
  private static void outliveShutdown() {
    if (!HOOKED.get()) {
      SerialPort.addShutdownHook(
          new Thread(
              () ->
                  CompletableFuture.allOf(HELD.values().toArray(CompletableFuture[]::new))
                      .completeOnTimeout(null, LAST_WRITES_SECONDS, TimeUnit.SECONDS)
                      .join()));
      HOOKED.set(true);
    }
  }

  private static List<String> all() {
    return Stream.of(SerialPort.getCommPorts())
        .map(port -> PortFaults.WINDOWS ? port.getSystemPortName() : port.getSystemPortPath())
        .filter(name -> !name.startsWith("/dev/pts/"))
        .sorted()
        .toList();
  }
}
