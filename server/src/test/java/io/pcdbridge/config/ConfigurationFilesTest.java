package io.pcdbridge.config;

import static io.pcdbridge.config.Configurations.READER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.config.source.TextFiles;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Tag;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationFilesTest {
  @TempDir Path site;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false",
    "windows-1252, false"
  })
  void everyUsualEncodingGivesTheSameTag(String encoding, boolean marked) throws IOException {
    String text = Configurations.tag("name = Außen, address = input 0, unit = €/m³");
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      String saved = (marked ? "\uFEFF" : "") + text.replace("\n", lineEnd);
      Path file = Files.write(site.resolve("a.conf"), saved.getBytes(Charset.forName(encoding)));
      Tag tag = READER.read(file).plant().devices().get(0).tags().get("Außen");
      assertThat(tag.details().unit()).isEqualTo("€/m³");
    }
  }

  @Test
  void aMarkOrTheMajorityOfAccentsDecidesTheEncoding() {
    byte[] mixed = HexFormat.of().parseHex("efbbbf4bc3bc686c657220b043");
    assertThat(TextFiles.decode(mixed)).isEqualTo("Kühler °C");
    String byChance = "„Fuß“ für Öl";
    assertThat(TextFiles.decode(byChance.getBytes(Charset.forName("windows-1252"))))
        .isEqualTo(byChance);
  }

  @Test
  void anEmptyFileIsNoEmptyPlant() throws IOException {
    Path empty = write("empty.conf", "# saving\n");
    assertThatThrownBy(() -> READER.read(empty)).hasMessageContaining("the file is empty");
    assertThat(READER.read(write("none.conf", "channels = []")).plant().channels()).isEmpty();
  }

  @Test
  void includesAndPathsStartAtTheFileThatNamesThem() throws IOException {
    Path main =
        write("main.conf", "include \"sub/line\"\nserver.port = 2\n" + Configurations.channel(""));
    Path line =
        write(
            "sub/line.conf",
            "server { port = 1, data-dir = keys }\n"
                + Configurations.device("include required(file(\"tags.conf\"))")
                    .replace("line", "other"));
    Path tags = write("sub/tags.conf", "tags = [{ name = a, address = coil 0 }]");
    Configuration configuration = READER.read(main);
    assertThat(configuration.sources()).containsExactly(main, line, tags);
    assertThat(configuration.server().port()).isEqualTo(2);
    assertThat(configuration.server().dataDir()).isEqualTo(site.resolve("sub/keys"));
    assertThat(configuration.plant().channels())
        .extracting(Channel::name)
        .containsExactly("other", "line");
    assertThat(configuration.plant().devices().get(0).tags()).containsKey("a");
  }

  @Test
  void aFaultNamesTheIncludedFile() throws IOException {
    Path inner = write("inner.conf", "\nprot = 1");
    Path main = write("main.conf", "web { include \"inner.conf\" }");
    assertThatThrownBy(() -> READER.read(main))
        .hasMessage(inner + ":2: unknown key `prot`; did you mean `port`?");
  }

  @Test
  void aMissingIncludeIsAFaultAndASource() throws IOException {
    Path main = write("main.conf", "\ninclude \"gone.conf\"");
    assertThatThrownBy(() -> READER.read(main))
        .hasMessageStartingWith(main + ":2: cannot include")
        .hasMessageEndingWith("there is no such file")
        .isInstanceOfSatisfying(
            ConfigurationException.class,
            e -> assertThat(e.sources()).contains(site.resolve("gone.conf")));
  }

  @Test
  void aListInOneFileDoesNotSilentlyReplaceAnother() throws IOException {
    write("more.conf", "channels = []");
    Path main = write("main.conf", Configurations.channel("") + "include \"more.conf\"");
    assertThatThrownBy(() -> READER.read(main)).hasMessageContaining("`channels` is given twice");
  }

  @Test
  void includesCannotGoOnForEver() throws IOException {
    Path circle = write("circle.conf", "include \"./circle.conf\"");
    assertThatThrownBy(() -> READER.read(circle)).hasMessageContaining("includes itself");
    for (int i = 0; i < 20; i++) {
      write(i + ".conf", "include \"" + (i + 1) + ".conf\"");
    }
    assertThatThrownBy(() -> READER.read(site.resolve("0.conf"))).hasMessageContaining("16 deep");
  }

  @Test
  void whatCannotBeReadIsNamed() throws IOException {
    assertThatThrownBy(() -> READER.read(site.resolve("no.conf")))
        .hasMessageEndingWith("no such file");
    assertThatThrownBy(() -> READER.read(site)).hasMessageEndingWith("it is a folder");
    try (var sparse = new RandomAccessFile(site.resolve("big.conf").toFile(), "rw")) {
      sparse.setLength(257L << 20);
    }
    assertThatThrownBy(() -> READER.read(site.resolve("big.conf"))).hasMessageContaining("256 MB");
  }

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(site.resolve(name).getParent());
    return Files.writeString(site.resolve(name), text);
  }
}
