package io.pcdbridge.core.link;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.List;
import java.util.function.Supplier;

/** What to tell the user when a serial port fails: the cause, then the mend. */
final class PortFaults {
  static final boolean WINDOWS = File.separatorChar == '\\';

  private PortFaults() {}

  /** The error is the system's number for it. */
  static String notOpened(String name, int error, Supplier<List<String>> ports) {
    if (WINDOWS) {
      return switch (error) {
        case 2, 3 -> absent(name, ports.get());
        case 5, 32 -> inUse(name);
        default -> refused(name, error);
      };
    }
    return switch (error) {
      case 2, 5, 6, 19 -> absent(name, ports.get()); // ENOENT, EIO, ENXIO, ENODEV
      case 1, 13 -> forbidden(name); // EPERM, EACCES
      case 11, 16, 35 -> inUse(name); // EAGAIN, EBUSY, and EAGAIN as macOS numbers it
      case 21, 25 -> name + " is not a serial port; " + others(ports.get()); // EISDIR, ENOTTY
      default -> refused(name, error);
    };
  }

  static String absent(String name, List<String> ports) {
    return "there is no serial port %s; plug in the adapter or correct `link`: %s"
        .formatted(name, others(ports));
  }

  static String heldByUs(String name) {
    return "serial port %s is in use by another channel, perhaps under another name; put all its devices on one channel"
        .formatted(name);
  }

  static String lost(String name) {
    return "serial port " + name + " has stopped working; check the adapter and its cable";
  }

  static String takesNoBytes(String name) {
    return "serial port %s takes no bytes; check the adapter, or the network behind a virtual port"
        .formatted(name);
  }

  static String unread(String name) {
    return "serial port %s cannot be read in time; check the adapter, and the load on this host"
        .formatted(name);
  }

  static String hostFailed(Throwable failure) {
    return "this host cannot run the link (%s); check its limits on threads and memory"
        .formatted(failure);
  }

  static String lacks(String name, Port.Signal signal) {
    String need =
        switch (signal) {
          case RTS -> "switch RTS, which `rts-keying` needs";
          case DTR -> "lower DTR, which `dtr = false` needs";
          case BREAK -> "send a break, which this `framing` needs";
          case NINTH_BIT -> "send mark and space parity, which this `framing` needs";
        };
    return "serial port " + name + " cannot " + need + "; use another adapter";
  }

  static String noLibrary() {
    return "the serial port library cannot be unpacked and loaded in "
        + System.getProperty("java.io.tmpdir")
        + "; name a directory that allows both with JAVA_OPTS=-Djava.io.tmpdir=DIRECTORY";
  }

  private static String inUse(String name) {
    return "serial port %s is in use by another program; stop that one (PG5, a terminal, ModemManager or a second pcdbridge)"
        .formatted(name);
  }

  private static String forbidden(String name) {
    String user = System.getProperty("user.name");
    String group = group(name);
    String mend =
        group.equals("root")
            ? "give it a group with a udev rule, or pass the device to the container"
            : "add the user to its group `%s` (sudo usermod -aG %s %s) and log in again"
                .formatted(group, group, user);
    return "user %s has no permission to open serial port %s; %s".formatted(user, name, mend);
  }

  private static String refused(String name, int error) {
    return "serial port %s cannot be set up (system error %d); check that it can do this `baud`, `parity` and `data-bits`"
        .formatted(name, error);
  }

  private static String others(List<String> ports) {
    return ports.isEmpty()
        ? "this host has no serial ports"
        : "this host has " + String.join(", ", ports);
  }

  private static String group(String name) {
    try {
      return Files.readAttributes(
              Path.of("/dev").resolve(name.contains("/") ? new File(name).getAbsolutePath() : name),
              PosixFileAttributes.class)
          .group()
          .getName();
    } catch (IOException e) {
      return "dialout";
    }
  }
}
