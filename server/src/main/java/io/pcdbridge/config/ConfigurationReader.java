package io.pcdbridge.config;

import io.pcdbridge.config.hocon.Place;
import io.pcdbridge.config.kepware.ProjectFile;
import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.config.source.ReadContext;
import io.pcdbridge.config.warning.Warnings;
import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.settings.HistorySettings;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.RedundancySettings;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.settings.WebSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a configuration, or throws a {@link ConfigurationException} with all its faults. */
public final class ConfigurationReader {
  private static final int FORMAT_VERSION = 1;

  private final List<Driver> drivers;
  private final Function<String, @Nullable String> environment;

  public ConfigurationReader(List<Driver> drivers) {
    this(drivers, System::getenv);
  }

  public ConfigurationReader(List<Driver> drivers, Function<String, @Nullable String> environment) {
    this.drivers = List.copyOf(drivers);
    this.environment = environment;
  }

  public Configuration read(Path file) {
    var context = new ReadContext(environment);
    try {
      return configuration(top(file, context), context, file);
    } catch (ConfigurationException e) {
      throw ProjectFile.explain(e);
    }
  }

  /** All but the plant and its brokers, which is quick however long the tag lists. */
  public Configuration readWithoutPlant(Path file) {
    var context = new ReadContext(environment);
    ConfigSection top = top(file, context);
    ServerSettings server = server(top, file);

    WebSettings web = WebSettingsReader.read(top.section("web"));
    HistorySettings history = HistorySettingsReader.read(top, server.dataDir());
    Optional<RedundancySettings> redundancy = RedundancyReader.read(top, context.report());
    context.report().finish();
    return new Configuration(
        server,
        web,
        history,
        List.of(),
        redundancy,
        new Plant(List.of()),
        context.files().paths(),
        List.of(),
        List.of());
  }

  private static ServerSettings server(ConfigSection top, Path file) {
    return ServerSettingsReader.read(
        top.section("server"), Objects.requireNonNullElse(file.getParent(), Path.of("")));
  }

  private static ConfigSection top(Path file, ReadContext context) {
    try {
      ConfigSection top = context.parse(context.read(file), file);
      if (top.keys().isEmpty()) {
        // Most likely a save that failed, or is under way. A reload must not empty the plant.
        throw context
            .report()
            .stop(new Place(file, 0), "the file is empty; to serve no device, write channels = []");
      }
      return top;
    } catch (IOException e) {
      throw context
          .report()
          .stop(new Place(file, 0), "cannot read the configuration: " + e.getMessage());
    }
  }

  /** Reads a text as if it were a file in the directory. */
  public Configuration parse(String hocon, Path directory) {
    var context = new ReadContext(environment);
    Path file = directory.resolve("(configuration)");
    return configuration(context.parse(hocon, file), context, file);
  }

  private Configuration configuration(ConfigSection top, ReadContext context, Path file) {
    int version = top.integer("format-version", 1, Integer.MAX_VALUE).orElse(FORMAT_VERSION);
    if (version > FORMAT_VERSION) {
      throw context
          .report()
          .stop(
              top.place("format-version"),
              "this file has format-version %d, and this pcdbridge reads only %d; install a later release"
                  .formatted(version, FORMAT_VERSION));
    }
    ServerSettings server = server(top, file);
    WebSettings web = WebSettingsReader.read(top.section("web"));
    HistorySettings history = HistorySettingsReader.read(top, server.dataDir());
    var plant =
        new Plant(
            new ChannelReader(drivers, context, server.readOnly(), server.dataDir()).read(top),
            server.readOnly());
    if (plant.channels().isEmpty()) {
      context.report().note("the configuration has no channels, so no device is served");
    }
    List<MqttSettings> mqtt =
        MqttSettingsReader.read(top, server.dataDir(), plant, context.report());
    Optional<RedundancySettings> redundancy = RedundancyReader.read(top, context.report());
    var warnings = new Warnings(top, context.report());
    top.finish();
    context.report().finish();
    warnings.inspect(plant, drivers);
    return new Configuration(
        server,
        web,
        HistorySettingsReader.forPlant(history, plant),
        mqtt,
        redundancy,
        plant,
        context.files().paths(),
        context.report().summaries(),
        context.report().notes());
  }
}
