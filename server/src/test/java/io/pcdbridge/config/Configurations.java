package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.config.source.Fault;
import io.pcdbridge.plant.Device;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Short ways to write and read configurations in tests. */
final class Configurations {
  static final ConfigurationReader READER =
      new ConfigurationReader(Drivers.load(), Map.of("PORT", "4850")::get);

  private Configurations() {}

  static String channel(String keys) {
    return "channels += { name = line, protocol = modbus, link = \"tcp://192.0.2.1:502\"\n"
        + keys
        + " }\n";
  }

  static String device(String keys) {
    return channel("devices = [{ name = meter, station = 1\n" + keys + " }]");
  }

  static String tag(String keys) {
    return device("tags = [{ " + keys + " }]");
  }

  static Configuration parse(String hocon) {
    return READER.parse(hocon, Path.of("site"));
  }

  static Device onlyDevice(String hocon) {
    return parse(hocon).plant().devices().get(0);
  }

  static List<Fault> faults(String hocon) {
    var failure = catchThrowableOfType(ConfigurationException.class, () -> parse(hocon));
    return failure == null ? List.of() : failure.faults();
  }
}
