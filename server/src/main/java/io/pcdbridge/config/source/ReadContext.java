package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Hocon;
import io.pcdbridge.config.hocon.HoconException;
import io.pcdbridge.config.hocon.Place;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the readers of one configuration share. It is also all that the HOCON parser may use. */
public final class ReadContext implements Hocon.Surroundings {
  private final Function<String, @Nullable String> environment;
  private final SourceFiles files = new SourceFiles();
  private final ReadReport report = new ReadReport(files);
  private final TagPool tags = new TagPool();

  public ReadContext(Function<String, @Nullable String> environment) {
    this.environment = environment;
  }

  public SourceFiles files() {
    return files;
  }

  public ReadReport report() {
    return report;
  }

  public TagPool tags() {
    return tags;
  }

  /**
   * The top of a HOCON text. Ask for its keys, then {@link ConfigSection#finish} it.
   *
   * @throws ConfigurationException if its syntax is wrong
   */
  public ConfigSection parse(String hocon, Path file) {
    try {
      Hocon document = Hocon.parse(hocon, file, this);
      var top = new ConfigSection(document.root(), this);
      document.substituted().forEach(top::allow);
      return top;
    } catch (HoconException e) {
      throw report.stop(e.place(), String.valueOf(e.getMessage()));
    }
  }

  @Override
  public String read(Path file) throws IOException {
    return files.text(file);
  }

  @Override
  public @Nullable String environment(String name) {
    return environment.apply(name);
  }

  @Override
  public void fault(Place place, String message) {
    report.fault(place, message);
  }
}
