package io.pcdbridge.mqtt.sparkplug;

import io.pcdbridge.mqtt.IncomingMessage;
import io.pcdbridge.mqtt.command.CommandRunner;
import io.pcdbridge.mqtt.command.RetainProbe;
import io.pcdbridge.mqtt.command.TagCommand;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.BiConsumer;

/**
 * The DCMDs of one MQTT 3.1.1 connection, while a {@link RetainProbe} finds out whether they were
 * retained. Each keeps the writes that it meant when it arrived, whatever is born meanwhile.
 */
final class HeldCommands {
  private static final int MOST_BYTES = 16 << 20;

  private final RetainProbe probe;
  private final BiConsumer<IncomingMessage, List<TagCommand>> submit;

  /** In the order of the probe's messages. */
  private final Queue<List<TagCommand>> held = new ArrayDeque<>();

  private int writes;
  private int bytes;

  HeldCommands(RetainProbe probe, BiConsumer<IncomingMessage, List<TagCommand>> submit) {
    this.probe = probe;
    this.submit = submit;
  }

  void add(IncomingMessage message, List<TagCommand> commands) {
    if (message.retained()) {
      if (!probe.take(message)) {
        submit.accept(message, commands);
      }
    } else if (writes + commands.size() > CommandRunner.MOST_WAITING || bytes > MOST_BYTES) {
      submit.accept(
          message,
          MetricWrites.allRefused(
              commands, "Bad_TooManyOperations", "too many commands are waiting"));
    } else if (!commands.isEmpty()) {
      held.add(commands);
      writes += commands.size();
      bytes += message.payload().length;
      probe.take(message);
    }
  }

  void releaseDue(long now) {
    for (IncomingMessage message : probe.release(now)) {
      List<TagCommand> commands = held.remove();
      writes -= commands.size();
      bytes -= message.payload().length;
      submit.accept(message, commands);
    }
  }

  /** Once, when the connection has ended. */
  void refuseAll() {
    String cause = "the connection has ended before it was known whether the command is retained";
    for (IncomingMessage message : probe.unproven()) {
      submit.accept(message, MetricWrites.allRefused(held.remove(), "Bad_RequestTimeout", cause));
    }
  }
}
