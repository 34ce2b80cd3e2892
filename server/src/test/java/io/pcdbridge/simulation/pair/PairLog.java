package io.pcdbridge.simulation.pair;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Takes the log of the engines and keepers during a run. An error in it is a violation. */
final class PairLog extends AppenderBase<ILoggingEvent> implements AutoCloseable {
  /** The message of the one failure that a run causes on purpose. */
  static final String NO_THREAD = "unable to create native thread";

  private final List<Logger> loggers =
      List.of(logger("io.pcdbridge.scan"), logger("io.pcdbridge.redundancy"));
  private final Thread tester = Thread.currentThread();
  private final PairRun run;

  PairLog(PairRun run) {
    this.run = run;
    start();
    for (Logger logger : loggers) {
      logger.setLevel(Level.INFO);
      logger.setAdditive(false);
      logger.addAppender(this);
    }
  }

  @Override
  public void close() {
    for (Logger logger : loggers) {
      logger.detachAppender(this);
      logger.setAdditive(true);
      logger.setLevel(null);
    }
  }

  @Override
  protected void append(ILoggingEvent event) {
    if (Thread.currentThread() != tester) {
      return;
    }
    run.note(() -> event.getLevel() + " " + event.getFormattedMessage());
    if (event.getLevel() == Level.WARN && event.getLoggerName().startsWith("io.pcdbridge.scan")) {
      run.events++;
    }
    String trace = ThrowableProxyUtil.asString(event.getThrowableProxy());
    run.require(
        event.getLevel() != Level.ERROR || trace.contains(NO_THREAD),
        () -> "the log says: " + event.getFormattedMessage() + "\n" + trace);
  }

  private static Logger logger(String name) {
    return (Logger) LoggerFactory.getLogger(name);
  }
}
