package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import io.pcdbridge.logging.BoundedWaitAppender;
import io.pcdbridge.logging.LogLine;
import io.pcdbridge.scan.engine.Engine;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The log options of every command, and the log on standard error that they set up. */
final class Logging {
  private static final String MILO = "org.eclipse.milo";

  /** How much is logged. */
  enum Detail {
    ERROR,
    WARN,
    INFO,
    DEBUG,
    TRACE
  }

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      scope = ScopeType.INHERIT,
      description = "error, warn, info (the default), debug or trace.")
  Detail detail = Detail.INFO;

  @Option(
      names = "--log-format",
      paramLabel = "FORMAT",
      scope = ScopeType.INHERIT,
      description = "text (the default), or json for one object a line.")
  LogLine.Format format = LogLine.Format.TEXT;

  /** For a command that tells in its own words what became of a device. */
  void hushEngine() {
    if (detail == Detail.INFO || detail == Detail.WARN) {
      var context = (LoggerContext) LoggerFactory.getILoggerFactory();
      context.getLogger(Engine.class.getPackageName()).setLevel(Level.ERROR);
    }
  }

  void start() {
    var context = (LoggerContext) LoggerFactory.getILoggerFactory();
    context.reset();

    var encoder = new LayoutWrappingEncoder<ILoggingEvent>();
    encoder.setContext(context);
    encoder.setCharset(UTF_8);
    encoder.setLayout(new LogLine(format));
    encoder.start();

    var console = new ConsoleAppender<ILoggingEvent>();
    console.setContext(context);
    console.setTarget("System.err");
    console.setEncoder(encoder);
    console.start();

    var root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    var log = new BoundedWaitAppender(console);
    log.setContext(context);
    log.start();
    root.addAppender(log);
    root.setLevel(Level.toLevel(detail.name()));
    // The libraries report each connection, disconnection and client error. We log the important
    // ones ourselves.
    Level libraries =
        switch (detail) {
          case ERROR, WARN, INFO -> Level.OFF;
          case DEBUG -> Level.INFO;
          case TRACE -> Level.DEBUG;
        };
    context.getLogger(MILO).setLevel(libraries);
    context.getLogger("io.netty").setLevel(libraries);
    context.getLogger("io.vertx").setLevel(libraries);
    log.addFilter(new MiloFilter(libraries));
  }

  /** Milo also logs under the names of our subclasses of its classes. */
  private static final class MiloFilter extends Filter<ILoggingEvent> {
    private final Level least;

    MiloFilter(Level least) {
      this.least = least;
    }

    @Override
    public FilterReply decide(ILoggingEvent event) {
      boolean milo =
          Stream.of(event.getCallerData())
              .limit(1)
              .anyMatch(caller -> caller.getClassName().startsWith(MILO));
      return milo && !event.getLevel().isGreaterOrEqual(least)
          ? FilterReply.DENY
          : FilterReply.NEUTRAL;
    }
  }
}
