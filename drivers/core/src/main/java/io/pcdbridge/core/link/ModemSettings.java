package io.pcdbridge.core.link;

import io.pcdbridge.core.driver.Settings;
import java.time.Duration;
import java.util.List;

/**
 * The {@code modem} block of a channel.
 *
 * @param dial the number, with any of the modem's dial modifiers
 * @param init the commands before each call, each of which must be answered OK
 * @param connectWait from dialling to CONNECT
 * @param idle how long a call is kept while no client wants anything
 * @param redial the wait after a first failure; it doubles with each further one
 * @param guard the silence before and after the escape sequence
 */
public record ModemSettings(
    String dial,
    String dialCommand,
    List<String> init,
    String hangUp,
    Duration connectWait,
    Duration idle,
    Duration redial,
    Duration guard) {
  private static final List<String> USUAL_INIT = List.of("ATZ", "AT&Q0");

  static ModemSettings read(Settings modem) {
    if (modem.text("dial").isEmpty()) {
      modem.fault("dial", "`modem` needs the number to call, as in dial = \"0123456789\"");
    }
    List<String> init = modem.texts("init");
    init.forEach(command -> checked(modem, "init", command));
    return new ModemSettings(
        modem.parsed("dial", ModemSettings::number).orElse(""),
        checked(modem, "dial-command", modem.text("dial-command").orElse("ATDT")),
        init.isEmpty() ? USUAL_INIT : List.copyOf(init),
        checked(modem, "hang-up", modem.text("hang-up").orElse("ATH0")),
        modem.duration("connect-wait").orElse(Duration.ofSeconds(45)),
        modem.duration("idle").orElse(Duration.ofSeconds(60)),
        modem.duration("redial").orElse(Duration.ofSeconds(5)),
        modem.duration("guard").orElse(Duration.ofMillis(1500)));
  }

  private static String number(String text) {
    if (!text.strip().matches("[\\w +*#,@!()./:-]{1,60}")) {
      throw new IllegalArgumentException(
          "`dial` must be a number such as \"0,0123456789\", not `" + text + "`");
    }
    return text.strip();
  }

  private static String checked(Settings modem, String key, String command) {
    if (!command.matches("(?i)AT[ -~]{0,200}")) {
      modem.fault(
          key,
          "`"
              + key
              + "` takes modem commands of one line that start with AT, not `"
              + command
              + "`");
    }
    return command;
  }
}
