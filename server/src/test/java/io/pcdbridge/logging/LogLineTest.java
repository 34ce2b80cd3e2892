package io.pcdbridge.logging;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.LoggingEvent;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class LogLineTest {
  private static final String NAME =
      "pump\r\n12:00 INFO forged \u001b[2J \"$1\" \\ \u0085\u2028\u202e°C";

  @Test
  void textIsOneLineWithItsCauses() {
    String line =
        lay(LogLine.Format.TEXT, new IllegalStateException("a\nb", new IOException("root")));
    assertThat(line.strip())
        .contains(
            "WARN  wrote pump\\r\\n12:00 INFO forged \\u001b[2J \"$1\"",
            "°C",
            "a\\nb",
            "IOException: root",
            "LogLineTest.java:")
        .matches("[ -~°]+");
  }

  @Test
  void jsonGivesTheTextBack() {
    String line = lay(LogLine.Format.JSON, null);
    var json =
        ConfigFactory.parseString(line, ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON));
    assertThat(line).hasLineCount(1);
    assertThat(json.getString("message")).isEqualTo("wrote " + NAME);
    assertThat(json.getString("level")).isEqualTo("WARN");
  }

  private static String lay(LogLine.Format format, Throwable thrown) {
    var logger = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger(LogLineTest.class);
    var event = new LoggingEvent("", logger, Level.WARN, "wrote {}", thrown, new Object[] {NAME});
    return new LogLine(format).doLayout(event);
  }
}
