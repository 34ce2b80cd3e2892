package io.pcdbridge.compatibility;

import static io.pcdbridge.compatibility.Fixtures.recorded;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The command line keeps all that release 1 had, and reads its files the same. */
class Release1CommandsTest {
  static List<Path> configurations() throws IOException {
    return Fixtures.files("configurations");
  }

  static List<Path> tagLists() throws IOException {
    return Fixtures.files("tag-lists");
  }

  @Test
  void noCommandOrFlagIsLost() throws IOException {
    assertThat(Commands.flags()).containsAll(recorded("commands"));
  }

  @Test
  void noConfigurationKeyIsLost(@TempDir Path scratch) throws IOException {
    assertThat(ConfigurationKeys.of(scratch)).containsAll(recorded("configuration-keys"));
  }

  @Test
  void noNodeOfTheTypesIsLost() throws Exception {
    assertThat(PlantListings.types()).containsAll(recorded("types"));
  }

  @ParameterizedTest
  @MethodSource("configurations")
  void aConfigurationGivesTheSamePlant(Path file) throws Exception {
    assertThat(PlantListings.addresses(file))
        .isEqualTo(recorded("addresses/" + file.getFileName()));
    assertThat(PlantListings.nodes(file)).containsAll(recorded("nodes/" + file.getFileName()));
  }

  @ParameterizedTest
  @MethodSource("tagLists")
  void aTagListGivesTheSameTags(Path file) throws IOException {
    String name = "imported/" + file.getFileName();
    String imported = Commands.output("import", file);
    assertThat(Commands.output("import", Fixtures.recording(name))).isEqualTo(imported);
    assertThat(cells(imported.lines().toList())).containsAll(cells(recorded(name)));
  }

  /** Each cell with its row and title, so that a later release may add columns. */
  private static List<String> cells(List<String> csv) {
    String comma = ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)";
    String[] titles = csv.get(0).split(comma);
    List<String> cells = new ArrayList<>();
    for (int row = 1; row < csv.size(); row++) {
      String[] values = csv.get(row).split(comma, -1);
      for (int column = 0; column < values.length; column++) {
        cells.add(row + " " + titles[column] + " " + values[column]);
      }
    }
    return cells;
  }
}
