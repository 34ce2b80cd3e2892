package io.pcdbridge.runtime.reload;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.settings.ReloadState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** When changed files are taken up, and when not. */
class ReloaderTest implements Reloader.Target {
  private static final String CONFIGURATION =
      """
      channels = [ { name = lan, protocol = sbus, link = "udp://192.0.2.1:5050"
        devices = [ { name = pcd, station = 1, tag-files = ["%s"] } ] } ]
      """;
  private static final String TAGS = "name,address\nPump,R 100\nValve,R 200\n";

  @TempDir Path directory;
  private final List<Configuration> applied = new ArrayList<>();
  private ReloadState state;
  private Path file;
  private Path tags;
  private Reloader reloader;

  @BeforeEach
  void start() throws IOException {
    file = Files.writeString(directory.resolve("plant.conf"), CONFIGURATION.formatted("tags.csv"));
    tags = Files.writeString(directory.resolve("tags.csv"), TAGS);
    reloader = new Reloader(read(), Instant.now().plusSeconds(1), this::read, this);
  }

  @Override
  public List<String> apply(Configuration configuration) {
    applied.add(configuration);
    return List.of();
  }

  @Override
  public void report(ReloadState news) {
    state = news;
  }

  @Test
  void filesThatStayAsTheyAreAreNotReadAgain() {
    look(10);
    assertThat(state).isNull();
  }

  @Test
  void aChangeIsTakenUpOnceItHasComeToRest() throws IOException {
    for (int i = 0; i < 5; i++) {
      Files.writeString(tags, TAGS + "More" + "s".repeat(i) + ",R 300\n");
      look(2);
    }
    assertThat(applied).isEmpty();
    look(10);
    assertThat(applied).hasSize(1);
    assertThat(addressOf("Moressss")).isEqualTo("R 300");
  }

  @Test
  void aSaveByRenamingIsSeenAlthoughSizeAndTimeAreTheSame() throws IOException {
    Path saved = Files.writeString(directory.resolve("tags.tmp"), TAGS.replace("100", "101"));
    Files.setLastModifiedTime(saved, Files.getLastModifiedTime(tags));
    Files.move(saved, tags, StandardCopyOption.REPLACE_EXISTING);
    look(3);
    assertThat(addressOf("Pump")).isEqualTo("R 101");
  }

  @Test
  void aMountedFileIsFollowedThroughALinkThatIsPointedElsewhere() throws IOException {
    Files.delete(tags);
    Files.createSymbolicLink(tags, directory.resolve("current/tags.csv"));
    for (String version : List.of("101", "102")) {
      Path folder = Files.createDirectory(directory.resolve(version));
      Files.writeString(folder.resolve("tags.csv"), TAGS.replace("100", version));
      Files.deleteIfExists(directory.resolve("current"));
      Files.createSymbolicLink(directory.resolve("current"), folder);
      look(3);
      assertThat(addressOf("Pump")).isEqualTo("R " + version);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "server { port = 4841 }\n", "channels = [ { name = lan, proto"})
  void aHalfSavedConfigurationChangesNothing(String half) throws IOException {
    Files.writeString(file, half);
    look(10);
    assertThat(applied).isEmpty();
    assertThat(state.error()).isNotEmpty();

    Files.writeString(file, CONFIGURATION.formatted("tags.csv"));
    look(10);
    assertThat(applied).hasSize(1);
    assertThat(state.error()).isEmpty();
  }

  @Test
  void aListCutWithinAnAddressChangesNothing() throws IOException {
    Files.writeString(tags, "name,address\nPump,R 100\nValve,R 20");
    look(10);
    assertThat(applied).isEmpty();
    assertThat(state.error()).contains("tags.csv", "half saved");
  }

  @Test
  void aMissingFileIsReportedAndItsArrivalIsTheMend() throws IOException {
    Files.writeString(file, CONFIGURATION.formatted("later.csv"));
    look(10);
    assertThat(state.error()).contains("plant.conf:2", "later.csv");

    Files.writeString(directory.resolve("later.csv"), TAGS.replace("100", "7"));
    look(10);
    assertThat(addressOf("Pump")).isEqualTo("R 7");
  }

  private Configuration read() {
    return new ConfigurationReader(Drivers.load()).read(file);
  }

  private void look(int times) {
    IntStream.range(0, times).forEach(i -> reloader.look());
  }

  private String addressOf(String tag) {
    return applied
        .get(applied.size() - 1)
        .plant()
        .devices()
        .get(0)
        .tags()
        .get(tag)
        .address()
        .toString();
  }
}
