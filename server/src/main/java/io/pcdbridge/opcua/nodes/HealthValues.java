package io.pcdbridge.opcua.nodes;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;

import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.ChannelStatus;
import io.pcdbridge.scan.Counters;
import io.pcdbridge.scan.DeviceStatus;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.ULong;
import org.jspecify.annotations.Nullable;

/** The values of the variables that every device, channel and broker has. */
final class HealthValues {
  private HealthValues() {}

  /** Null for a figure that is not known at the moment. */
  static @Nullable Object of(NodeContent.Health variable, PlantSnapshot snapshot) {
    String owner = variable.owner().name();
    return variable.owner().isChannel()
        ? of(snapshot.channel(owner), variable.name())
        : of(snapshot.device(owner), variable.name());
  }

  /** Null while a reload is taking the broker away. */
  static @Nullable Object of(NodeContent.OfBroker node, PlantSnapshot snapshot) {
    return snapshot.brokers().named(node.broker()).map(node.variable()::valueIn).orElse(null);
  }

  private static @Nullable Object of(LiveDevice device, String name) {
    DeviceStatus status = device.status();
    return switch (name) {
      case "Heartbeat" -> device.supervision().beating();
      case "ProgramRunning" -> status.online() && device.supervision().doubt().isEmpty();
      case "ClockDrift" ->
          Optional.ofNullable(device.supervision().clockDrift())
              .map(drift -> (double) drift.toSeconds())
              .orElse(null);
      case "Online" -> status.online();
      case "LastError" -> status.lastError();
      case "LastResponse" ->
          status.lastResponse() == null ? DateTime.NULL_VALUE : new DateTime(status.lastResponse());
      case "RoundTripTime" -> milliseconds(status.roundTrip());
      case "WatchedTags" -> uint(status.watchedTags());
      case "Learned" -> status.learned().toArray(String[]::new);
      default -> counter(status.counters(), name);
    };
  }

  private static Object of(LiveChannel channel, String name) {
    ChannelStatus status = channel.status();
    return switch (name) {
      case "LinkState" -> capitalized(status.link().name());
      case "LastError" -> status.lastError();
      case "LinkInUse" -> status.linkInUse(channel.config()).address().toString();
      case "OnBackup" -> status.isOnBackup();
      case "UnusedLinkError" -> status.backup().map(BackupStatus::unusedFault).orElse("");
      case "LinkChanges" -> ulong(status.backup().map(BackupStatus::changes).orElse(0L));
      case "Load" -> 100 * status.load();
      case "BusyTime" -> milliseconds(status.busy());
      default -> counter(status.counters(), name);
    };
  }

  private static ULong counter(Counters counters, String name) {
    return ulong(
        switch (name) {
          case "Requests" -> counters.requests();
          case "Timeouts" -> counters.timeouts();
          case "Retries" -> counters.retries();
          case "CrcErrors" -> counters.crcErrors();
          case "Refusals" -> counters.refusals();
          case "Overruns" -> counters.overruns();
          case "Strays" -> counters.strays();
          case "Frames" -> counters.frames();
          default -> throw new IllegalStateException("the engine has no figure for " + name);
        });
  }

  private static double milliseconds(Duration duration) {
    return duration.getSeconds() * 1e3 + duration.getNano() / 1e6;
  }

  private static String capitalized(String word) {
    return word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT);
  }
}
