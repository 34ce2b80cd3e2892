package io.pcdbridge.logging;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.core.LayoutBase;
import io.pcdbridge.text.JsonLine;
import io.pcdbridge.text.SafeText;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays out one event as exactly one line. */
public final class LogLine extends LayoutBase<ILoggingEvent> {
  /** For people, or for a log collector. */
  public enum Format {
    TEXT,
    JSON
  }

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT)
          .withZone(ZoneId.systemDefault());
  private static final int FRAMES = 6;

  private final Format format;

  public LogLine(Format format) {
    this.format = format;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    String time = TIME.format(event.getInstant());
    String message = message(event);
    return switch (format) {
      case TEXT -> String.format("%s %-5s %s%n", time, event.getLevel(), SafeText.line(message));
      case JSON ->
          new JsonLine()
                  .with("time", time)
                  .with("level", event.getLevel().toString())
                  .with("logger", event.getLoggerName())
                  .with("message", message)
              + System.lineSeparator();
    };
  }

  /** With its exception, if it has one. */
  static String message(ILoggingEvent event) {
    return event.getFormattedMessage() + failure(event.getThrowableProxy());
  }

  private static String failure(@Nullable IThrowableProxy thrown) {
    if (thrown == null) {
      return "";
    }
    String frames =
        Stream.of(thrown.getStackTraceElementProxyArray())
            .limit(FRAMES)
            .map(frame -> frame.getStackTraceElement())
            .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
            .collect(Collectors.joining(" < "));
    return ": %s: %s [%s]%s"
        .formatted(thrown.getClassName(), thrown.getMessage(), frames, failure(thrown.getCause()));
  }
}
