package io.pcdbridge.opcua.model;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Reads as much of NodeSet2 as our own file uses: object types, objects, variables and methods.
 * Each node names its parent by an inverse reference, and a type comes after its supertype.
 */
final class NodeSetReader {
  /** The server's index for each of the file's. */
  private static final int[] NAMESPACES = {0, Ids.TYPES, Ids.TAGS};

  private final Map<String, String> aliases = new HashMap<>();

  private NodeSetReader(Element file) {
    within(file, "Alias").forEach(a -> aliases.put(a.getAttribute("Alias"), a.getTextContent()));
  }

  static List<NodeView> read(byte[] xml) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      Element file =
          factory.newDocumentBuilder().parse(new ByteArrayInputStream(xml)).getDocumentElement();
      var reader = new NodeSetReader(file);
      return within(file, "*").filter(e -> e.hasAttribute("NodeId")).map(reader::view).toList();
    } catch (ParserConfigurationException | SAXException | IOException e) {
      throw new IllegalStateException("the nodeset in the jar is damaged", e);
    }
  }

  private NodeView view(Element node) {
    Element toParent =
        within(node, "Reference")
            .filter(reference -> reference.getAttribute("IsForward").equals("false"))
            .findFirst()
            .orElseThrow();
    QualifiedName name = QualifiedName.parse(node.getAttribute("BrowseName"));

    return new NodeView(
        id(node.getAttribute("NodeId")),
        new QualifiedName(NAMESPACES[name.namespaceIndex().intValue()], name.name()),
        Properties.ARGUMENTS.equals(name.name()) ? "" : text(node, "Description"),
        id(toParent.getTextContent()),
        id(toParent.getAttribute("ReferenceType")),
        target(node, NodeIds.HasTypeDefinition),
        target(node, NodeIds.HasModellingRule),
        content(node));
  }

  private NodeContent content(Element node) {
    return switch (node.getLocalName()) {
      case "UAObjectType" -> NodeContent.Plain.OBJECT_TYPE;
      case "UAObject" -> NodeContent.Plain.OBJECT;
      case "UAMethod" -> NodeContent.Plain.DECLARED_METHOD;
      case "UAVariable" -> variable(node);
      default -> throw new IllegalStateException("cannot load a " + node.getLocalName());
    };
  }

  private NodeContent variable(Element node) {
    Argument[] arguments = within(node, "Argument").map(this::argument).toArray(Argument[]::new);
    return new NodeContent.Constant(
        shape(node.getAttribute("DataType"), node.getAttribute("ValueRank"), arguments.length),
        arguments.length == 0 ? null : arguments);
  }

  private Argument argument(Element argument) {
    return Properties.argument(
        text(argument, "Name"),
        shape(text(argument, "DataType"), text(argument, "ValueRank"), 0),
        text(argument, "Description"));
  }

  private NodeContent.Shape shape(String dataType, String valueRank, int length) {
    return new NodeContent.Shape(
        id(dataType), valueRank.equals("1") ? length : NodeContent.Shape.SCALAR);
  }

  private @Nullable NodeId target(Element node, NodeId referenceType) {
    return within(node, "Reference")
        .filter(reference -> id(reference.getAttribute("ReferenceType")).equals(referenceType))
        .map(reference -> id(reference.getTextContent()))
        .findFirst()
        .orElse(null);
  }

  private NodeId id(String text) {
    NodeId id = NodeId.parse(aliases.getOrDefault(text, text));
    return id.withNamespaceIndex(ushort(NAMESPACES[id.getNamespaceIndex().intValue()]));
  }

  private static String text(Element parent, String name) {
    return within(parent, name).findFirst().map(e -> e.getTextContent().strip()).orElse("");
  }

  private static Stream<Element> within(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i));
  }
}
