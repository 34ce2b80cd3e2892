package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.config.Drivers;
import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.link.CharacterFormat;
import io.pcdbridge.core.link.Keying;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.sim.SimulatorHost;
import io.pcdbridge.opcua.Rig;
import io.pcdbridge.opcua.UaClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds the driver of docs/writing-a-driver.md against the core alone, and uses its jar. */
class PlugInTest {
  private static final String SERVICE = "META-INF/services/" + Driver.class.getName();

  @TempDir static Path work;
  private static Path plugIns;

  @BeforeAll
  static void build() throws Exception {
    Path source = Files.writeString(work.resolve("LoggerDriver.java"), block("java"));
    Path core = Path.of(Driver.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    run("javac", "-proc:none", "-nowarn", "-cp", core, "-d", work.resolve("classes"), source);
    plugIns = work.resolve("plugins");
    jar(plugIns.resolve("logger.jar"), "example.LoggerDriver");
  }

  @Test
  void clientReadsThroughThePlugIn() throws IOException {
    var link = new LinkAddress(LinkAddress.Kind.TCP, "127.0.0.1", 0);
    Simulator logger =
        toMaster ->
            request -> {
              String input = new String(request, 1, 2, US_ASCII);
              toMaster.accept(("~" + input + "=12" + input + "\r").getBytes(US_ASCII));
            };
    Rig rig = Rig.shared("channels = []");
    try (var host =
        SimulatorHost.start(
            new LinkSettings(link, CharacterFormat.DEFAULT, Keying.NONE), loop -> logger, false)) {
      rig.reload(
          block("hocon").replace("tcp://192.0.2.20:4001", host.address().toString()), plugIns);
      UaClient client = rig.connect();
      client.monitor("logger.Level").awaitLatest(120.7);
      assertThat(client.read("logger@input42")).hasToString("1242");
    } finally {
      rig.clear();
    }
  }

  @Test
  void commandFindsThePlugInThroughTheEnvironment() throws Exception {
    var check =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "check",
            CommandRun.configuration(work, block("hocon")).toString());
    check.redirectErrorStream(true).environment().put("PCDBRIDGE_PLUGINS", plugIns.toString());
    assertThat(new String(check.start().getInputStream().readAllBytes(), UTF_8))
        .contains("read input 7", "is valid");
  }

  @Test
  void eachUnusableJarIsNamedWithItsCause() throws IOException {
    Path directory = work.resolve("faulty");
    jar(directory.resolve("a.jar"), "example.LoggerDriver");
    jar(directory.resolve("b.JAR"), "example.LoggerDriver");
    jar(directory.resolve("c.jar"), "example.Absent");
    jar(directory.resolve("d.jar"), "# none");
    Files.writeString(directory.resolve("e.jar"), "half a download");
    Files.writeString(directory.resolve("notes.txt"), "no jar");
    assertThatThrownBy(() -> Drivers.load(directory))
        .isInstanceOf(ConfigurationException.class)
        .message()
        .hasLineCount(4)
        .contains(
            "b.JAR: the protocol name `logger` is taken by a.jar",
            "c.jar: this plug-in cannot be loaded",
            "example.Absent",
            "d.jar: this plug-in has no driver",
            "e.jar: this plug-in is no readable jar");
    assertThatThrownBy(() -> Drivers.load(work.resolve("absent")))
        .hasMessageContaining("cannot list the plug-in directory");
  }

  private static String block(String language) throws IOException {
    String page = Files.readString(Path.of("../docs/writing-a-driver.md"));
    Matcher block = Pattern.compile("(?s)```" + language + "\\R(.*?)```").matcher(page);
    assertThat(block.find()).isTrue();
    return block.group(1);
  }

  private static void jar(Path file, String driver) throws IOException {
    Path service = work.resolve("classes").resolve(SERVICE);
    Files.createDirectories(service.getParent());
    Files.createDirectories(file.getParent());
    Files.writeString(service, driver);
    run("jar", "--create", "--file", file, "-C", work.resolve("classes"), ".");
  }

  private static void run(String tool, Object... arguments) {
    String[] words = Stream.of(arguments).map(String::valueOf).toArray(String[]::new);
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, words))
        .isZero();
  }
}
