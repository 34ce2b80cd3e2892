package io.pcdbridge.opcua.model;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.plant.Plant;
import java.io.PrintWriter;
import java.util.List;
import javax.xml.stream.XMLStreamException;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** Writes a plant as NodeSet2, from the same views that the server shows. */
public final class NodeSetWriter {
  private final PlantModel model;
  private final UaXmlWriter xml;

  private NodeSetWriter(PlantModel model, UaXmlWriter xml) {
    this.model = model;
    this.xml = xml;
  }

  /** The writer must encode as UTF-8. The types are in a file of their own: {@link Types}. */
  public static void write(Plant plant, List<String> brokers, boolean inPair, PrintWriter out) {
    var model =
        new PlantModel(plant.channels(), plant.devices(), brokers, inPair, plant.readOnly());
    try {
      new NodeSetWriter(model, new UaXmlWriter(out)).document();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("cannot write the NodeSet", e);
    }
  }

  private void document() throws XMLStreamException {
    xml.startDocument("UANodeSet", "http://opcfoundation.org/UA/2011/03/UANodeSet.xsd");
    // The tags have the index that they have in the server, so that NodeIds can be copied.
    xml.line(1).start("NamespaceUris");
    xml.line(2).element("Uri", Ids.TYPES_URI);
    xml.line(2).element("Uri", Ids.TAGS_URI);
    xml.line(1).end();
    xml.line(1).start("Models");
    xml.line(2).start("Model").attribute("ModelUri", Ids.TAGS_URI);
    xml.line(3).empty("RequiredModel").attribute("ModelUri", "http://opcfoundation.org/UA/");
    xml.line(3).empty("RequiredModel").attribute("ModelUri", Ids.TYPES_URI);
    xml.line(2).end();
    xml.line(1).end();
    for (NodeView root : model.roots()) {
      tree(root);
    }
    xml.endDocument();
  }

  private void tree(NodeView view) throws XMLStreamException {
    node(view);
    for (NodeId child : model.children(view)) {
      tree(requireNonNull(model.find(child)));
    }
  }

  private void node(NodeView view) throws XMLStreamException {
    xml.line(1).start("UA" + view.nodeClass().name()).attribute("NodeId", id(view.id()));
    xml.attribute("BrowseName", view.name().namespaceIndex() + ":" + view.text());
    xml.attribute("ParentNodeId", id(requireNonNull(view.parent())));
    if (view.content() instanceof NodeContent.Value value) {
      variableAttributes(value);
    }
    xml.line(2).element("DisplayName", view.text());
    if (!view.description().isEmpty()) {
      xml.line(2).element("Description", view.description());
    }
    xml.line(2).start("References");
    for (NodeReference reference : model.edges(view)) {
      if (reference.type().equals(NodeIds.HasCondition) && !model.listsAlarms()) {
        continue;
      }
      xml.line(3).start("Reference").attribute("ReferenceType", id(reference.type()));
      if (!reference.forward()) {
        xml.attribute("IsForward", false);
      }
      xml.text(id(reference.target())).end();
    }
    xml.line(2).end();
    if (view.content() instanceof NodeContent.Constant constant && constant.value() != null) {
      xml.line(2).start("Value").value(constant.value()).end();
    }
    xml.line(1).end();
  }

  private void variableAttributes(NodeContent.Value value) throws XMLStreamException {
    NodeContent.Shape shape = value.shape();
    xml.attribute("DataType", id(shape.dataType()));
    if (shape.length() != NodeContent.Shape.SCALAR) {
      xml.attribute("ValueRank", shape.valueRank()).attribute("ArrayDimensions", shape.length());
    }
    int level =
        (value.readable() ? 1 : 0) | (value.writable() ? 2 : 0) | (value.recorded() ? 4 : 0);
    if (level != 1) {
      xml.attribute("AccessLevel", level).attribute("UserAccessLevel", level);
    }
    if (value.recorded()) {
      xml.attribute("Historizing", true);
    }
    if (value.minInterval() > 0) {
      xml.attribute("MinimumSamplingInterval", value.minInterval());
    }
  }

  private static String id(NodeId id) {
    boolean isType = id.getNamespaceIndex().intValue() == Ids.TYPES;
    return (isType ? id.withNamespaceIndex(ushort(1)) : id).toParseableString();
  }
}
