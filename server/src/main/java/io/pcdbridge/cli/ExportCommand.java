package io.pcdbridge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.config.TagExport;
import io.pcdbridge.opcua.model.NodeSetWriter;
import io.pcdbridge.opcua.model.Types;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.settings.MqttSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    header = "Print the plant's address space as NodeSet2 XML, or its tags as CSV.",
    description = "No device is touched. To import the XML, load our types first.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  pcdbridge export --types > Pcdbridge.NodeSet2.xml",
      "  pcdbridge export plant.conf > Plant.NodeSet2.xml",
      "  pcdbridge export --tags plant.conf > tags.csv"
    })
final class ExportCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", arity = "0..1", description = "The configuration.")
  @Nullable Path file;

  @Option(names = "--types", description = "Print the types that every export refers to.")
  boolean types;

  @Option(
      names = "--tags",
      description = "Print the tags after rules and profiles, with NodeIds and wire addresses.")
  boolean tags;

  @Override
  public void run() {
    if (tags && (types || file == null)) {
      throw wrongCall("--tags needs a configuration FILE, and does not go with --types");
    }
    if (types == (file != null)) {
      throw wrongCall("give either a configuration FILE or --types");
    }
    if (file == null) {
      out().print(new String(Types.nodeSet(), UTF_8));
    } else {
      write(new ConfigurationReader(Drivers.load()).read(file));
    }
    if (out().checkError()) {
      throw new UncheckedIOException(
          "the export is incomplete: standard output is closed, or its disk is full",
          new IOException());
    }
  }

  private void write(Configuration configuration) {
    Plant plant = configuration.plant();
    if (!tags) {
      NodeSetWriter.write(
          plant,
          configuration.mqtt().stream().map(MqttSettings::name).toList(),
          configuration.redundancy().isPresent(),
          out());
      return;
    }
    try {
      TagExport.write(plant, out());
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }
}
