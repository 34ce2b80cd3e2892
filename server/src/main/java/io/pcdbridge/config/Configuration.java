package io.pcdbridge.config;

import io.pcdbridge.plant.Plant;
import io.pcdbridge.settings.HistorySettings;
import io.pcdbridge.settings.MqttSettings;
import io.pcdbridge.settings.RedundancySettings;
import io.pcdbridge.settings.ServerSettings;
import io.pcdbridge.settings.WebSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * All that a configuration file says.
 *
 * @param sources every file that was read for it
 * @param summaries what each tag list gave
 * @param notes what the user should know although nothing is wrong
 */
public record Configuration(
    ServerSettings server,
    WebSettings web,
    HistorySettings history,
    List<MqttSettings> mqtt,
    Optional<RedundancySettings> redundancy,
    Plant plant,
    Set<Path> sources,
    List<String> summaries,
    List<String> notes) {

  /** For a server that is not one of a pair. */
  public Configuration(
      ServerSettings server,
      WebSettings web,
      HistorySettings history,
      List<MqttSettings> mqtt,
      Plant plant,
      Set<Path> sources,
      List<String> summaries,
      List<String> notes) {
    this(server, web, history, mqtt, Optional.empty(), plant, sources, summaries, notes);
  }

  /** Without MQTT either. */
  public Configuration(
      ServerSettings server,
      WebSettings web,
      HistorySettings history,
      Plant plant,
      Set<Path> sources,
      List<String> summaries,
      List<String> notes) {
    this(server, web, history, List.of(), plant, sources, summaries, notes);
  }
}
