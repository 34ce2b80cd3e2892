package io.pcdbridge.compatibility;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** The plant of a configuration, as {@code check} and {@code export} show it. */
final class PlantListings {
  private PlantListings() {}

  /** Channels, devices and tags, without the requests, which a better planner may change. */
  static List<String> addresses(Path file) {
    List<String> lines = new ArrayList<>();
    String device = "";
    for (String line : Commands.output("check", file).lines().toList()) {
      if (line.startsWith("Channel ")) {
        lines.add(line);
      } else if (line.startsWith("  Device ")) {
        device = line.strip().replaceFirst(": \\d.*", "");
        lines.add(device);
      } else if (line.matches(" {4,}\\S.* {2}rw? +\\S.*")) {
        lines.add(device + ": " + line.strip().replaceAll(" +", " "));
      }
    }
    return lines.stream().sorted().toList();
  }

  /** The nodes that the configuration names, without those that every device has. */
  static List<String> nodes(Path file) throws Exception {
    return nodeSet(Commands.output("export", file), true).stream()
        .filter(line -> !line.matches("\\S*(\\._[a-z]+|@(Channels|Devices))\\b.*"))
        .toList();
  }

  static List<String> types() throws Exception {
    return nodeSet(Commands.output("export", "--types"), false);
  }

  private static List<String> nodeSet(String xml, boolean described) throws Exception {
    NodeList all =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(xml)))
            .getElementsByTagName("*");
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < all.getLength(); i++) {
      var node = (Element) all.item(i);
      if (node.hasAttribute("NodeId")) {
        var line = new StringBuilder(node.getAttribute("NodeId"));
        Stream.of(
                described ? "" : "BrowseName",
                "DataType",
                "ArrayDimensions",
                "AccessLevel",
                "MinimumSamplingInterval")
            .filter(node::hasAttribute)
            .forEach(name -> line.append(" " + name + "=" + node.getAttribute(name)));
        if (described) {
          Stream.of("Description", "Low", "High", "Text")
              .map(name -> node.getElementsByTagName(name).item(0))
              .filter(child -> child != null && child.getFirstChild() != null)
              .forEach(
                  child -> line.append(" " + child.getNodeName() + "=" + child.getTextContent()));
        }
        lines.add(line.toString().replace("\n", "\\n").replace("\t", "\\t"));
      }
    }
    return lines;
  }
}
