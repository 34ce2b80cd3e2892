package io.pcdbridge.config.source;

import io.pcdbridge.config.hocon.Hocon;
import io.pcdbridge.config.hocon.HoconException;
import io.pcdbridge.config.hocon.Place;
import io.pcdbridge.config.hocon.guard.HoconReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the readers of one configuration share. It is also all that the HOCON parser may use. */
public final class ReadContext implements Hocon.Surroundings {
  private final Function<String, @Nullable String> environment;
  private final SourceFiles files = new SourceFiles();
  private final ReadReport report = new ReadReport(files);
  private final TagPool tags = new TagPool();
  private final UnquotedSecrets secrets = new UnquotedSecrets();
  private final Set<Path> misread = new HashSet<>();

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
    secrets.find(hocon, file);
    try {
      return new ConfigSection(HoconReader.read(hocon, file, this), this);
    } catch (HoconException e) {
      // In Japanese and Chinese code pages, half a character can be a backslash or a bracket.
      String hint =
          misread.contains(e.place().file())
              ? ". The cause may be the encoding: save the file as UTF-8"
              : "";
      throw report.stop(e.place(), secrets.hide(e.place(), String.valueOf(e.getMessage())) + hint);
    }
  }

  @Override
  public String read(Path file) throws IOException {
    byte[] bytes = files.bytes(file);
    String text = TextFiles.decode(bytes);
    secrets.find(text, file);
    if (TextFiles.isGuessed(bytes)) {
      OtherCodePage.find(text)
          .ifPresent(
              sign -> {
                misread.add(file);
                warn(new Place(file, sign.line()), sign.warning());
              });
    }
    return text;
  }

  @Override
  public @Nullable String environment(String name) {
    return environment.apply(name);
  }

  @Override
  public void fault(Place place, String message) {
    report.fault(place, secrets.hide(place, message));
  }

  @Override
  public void warn(Place place, String message) {
    report.note(new Fault(place.file(), place.line(), secrets.hide(place, message)).toString());
  }
}
