package io.pcdbridge.core.link;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.pcdbridge.core.time.Loop;
import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives commands to a Hayes modem, one at a time. */
final class Modem {
  private static final Duration COMMAND_WAIT = Duration.ofSeconds(3);
  private static final int LONGEST_LINE = 80;

  /** The results that end a command, but for OK and CONNECT, each with what to do about it. */
  private static final Map<String, String> FAILURES =
      Map.of(
          "BUSY", "the far end is engaged",
          "NO CARRIER", "no modem answered; check the number and the far modem",
          "NO ANSWER", "nobody answered; check the number, and that the far modem answers calls",
          "NO DIALTONE", "check the telephone line, or add ATX3 to `init` behind a switchboard",
          "NO DIAL TONE", "check the telephone line, or add ATX3 to `init` behind a switchboard",
          "DELAYED", "it bars this number for a while, after too many failed calls",
          "BLACKLISTED", "it bars this number after too many failed calls; switch it off and on",
          "ERROR", "it does not know this command; correct it in the `modem` block");

  /** How a call attempt ends. */
  interface Caller {
    void connected();

    /** If {@code offHook}, the modem may still hold a call. */
    void failed(String cause, boolean offHook);
  }

  private final Link line;
  private final ModemSettings settings;
  private final Loop loop;
  private final StringBuilder heard = new StringBuilder();
  private @Nullable Consumer<String> awaitingResult;
  private Loop.Timer timer = Loop.Timer.NONE;

  Modem(Link line, ModemSettings settings, Loop loop) {
    this.line = line;
    this.settings = settings;
    this.loop = loop;
  }

  void dial(Caller caller) {
    initialise(settings.init().iterator(), caller);
  }

  /** Escapes to command mode and hangs up. What the modem answers makes no difference. */
  void hangUp(Runnable done) {
    Runnable command = () -> ask(settings.hangUp(), COMMAND_WAIT, result -> done.run());
    after(
        settings.guard(),
        () -> {
          say("+++");
          after(settings.guard(), command);
        });
  }

  /** Any character makes a modem give up dialling. */
  void interrupt() {
    say("\r");
  }

  void cancelCommand() {
    timer.cancel();
    awaitingResult = null;
  }

  void received(byte[] bytes) {
    for (byte b : bytes) {
      if (b == '\r' || b == '\n') {
        String text = heard.toString().strip();
        heard.setLength(0);
        // All else is our own command, echoed, or talk such as RINGING.
        if (text.equals("OK") || text.startsWith("CONNECT") || FAILURES.containsKey(result(text))) {
          finish(result(text));
        }
      } else if (heard.length() < LONGEST_LINE) {
        heard.append((char) (b & 0xFF));
      }
    }
  }

  /** Without the speed after CONNECT, or the time after DELAYED. */
  private static String result(String text) {
    return text.replaceFirst("^(CONNECT|DELAYED).*", "$1");
  }

  private void initialise(Iterator<String> commands, Caller caller) {
    if (!commands.hasNext()) {
      call(caller);
      return;
    }
    String command = commands.next();
    ask(
        command,
        COMMAND_WAIT,
        result -> {
          if (result.equals("OK")) {
            initialise(commands, caller);
          } else if (result.isEmpty()) {
            caller.failed(
                "the modem does not answer `"
                    + command
                    + "`; check its power, its cable and `baud`",
                true);
          } else {
            caller.failed(explain(command, result), false);
          }
        });
  }

  private void call(Caller caller) {
    String command = settings.dialCommand() + settings.dial();
    ask(
        command,
        settings.connectWait(),
        result -> {
          if (result.equals("CONNECT")) {
            caller.connected();
          } else if (result.isEmpty()) {
            interrupt();
            caller.failed(
                "`"
                    + command
                    + "` brought no connection in time; check the number, or raise `connect-wait`",
                true);
          } else {
            caller.failed(explain(command, result), false);
          }
        });
  }

  private static String explain(String command, String result) {
    return "the modem answers `%s` with %s: %s"
        .formatted(command, result, FAILURES.getOrDefault(result, "check the `modem` block"));
  }

  /** The result is empty if none came in time. */
  private void ask(String command, Duration wait, Consumer<String> then) {
    after(wait, () -> finish(""));
    heard.setLength(0);
    awaitingResult = then;
    say(command + "\r");
  }

  private void finish(String result) {
    Consumer<String> then = awaitingResult;
    if (then != null) {
      // The rest of what has arrived belongs to this command, not to the next.
      after(Duration.ZERO, () -> then.accept(result));
    }
  }

  private void after(Duration wait, Runnable step) {
    cancelCommand();
    timer = loop.schedule(wait.toNanos(), step);
  }

  private void say(String text) {
    line.send(new Frame(text.getBytes(US_ASCII)));
  }
}
