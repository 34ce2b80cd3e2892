package io.pcdbridge.compatibility;

import static io.pcdbridge.compatibility.Fixtures.files;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;

/** Writes what the tests here expect. {@code release/record} runs it on release 1's jar. */
final class FixtureRecorder {
  private FixtureRecorder() {}

  public static void main(String[] arguments) throws Exception {
    Path scratch = Path.of(arguments[0]);
    write("commands", Commands.flags());
    write("configuration-keys", ConfigurationKeys.of(scratch));
    write("types", PlantListings.types());
    for (Path file : files("configurations")) {
      write("addresses/" + file.getFileName(), PlantListings.addresses(file));
      write("nodes/" + file.getFileName(), PlantListings.nodes(file));
    }
    for (Path file : files("tag-lists")) {
      write("imported/" + file.getFileName(), Commands.output("import", file).lines().toList());
    }
    try (var server = new ServerProcess(scratch);
        var client = new OpcUaView(server.endpoint, "trusted")) {
      write("node-ids", client.nodes());
      write("values", client.values());
      var http = new HttpView(server);
      for (int second = 0; second < 5; second++) {
        http.look();
        Thread.sleep(1000);
      }
      write("routes", http.routes);
      write("metrics", http.metrics);
      write("json-keys", http.jsonKeys);
    }
    System.exit(0);
  }

  private static void write(String name, Collection<String> lines) throws IOException {
    Files.createDirectories(Fixtures.recording(name).getParent());
    Files.writeString(Fixtures.recording(name), String.join("\n", lines) + "\n");
  }
}
