package io.pcdbridge.opcua.model;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.plant.Plant;
import java.io.PrintWriter;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** Writes a plant as NodeSet2, from the very views that the server shows. */
public final class NodeSetWriter {
  /** The tags have the index that they have in the server, so that NodeIds can be copied. */
  private static final String HEAD =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <UANodeSet xmlns="http://opcfoundation.org/UA/2011/03/UANodeSet.xsd">
        <NamespaceUris>
          <Uri>%1$s</Uri>
          <Uri>%2$s</Uri>
        </NamespaceUris>
        <Models>
          <Model ModelUri="%2$s">
            <RequiredModel ModelUri="http://opcfoundation.org/UA/"/>
            <RequiredModel ModelUri="%1$s"/>
          </Model>
        </Models>
      """
          .formatted(Ids.TYPES_URI, Ids.TAGS_URI);

  private final PlantModel model;
  private final PrintWriter out;

  private NodeSetWriter(PlantModel model, PrintWriter out) {
    this.model = model;
    this.out = out;
  }

  /** The writer must encode as UTF-8. The types are in a file of their own: {@link Types}. */
  public static void write(Plant plant, PrintWriter out) {
    var writer =
        new NodeSetWriter(new PlantModel(plant.channels(), plant.devices(), plant.readOnly()), out);
    out.write(HEAD);
    for (NodeView root : PlantModel.roots()) {
      writer.tree(root);
    }
    out.write("</UANodeSet>\n");
    out.flush();
  }

  private void tree(NodeView view) {
    node(view);
    for (NodeId child : model.children(view)) {
      tree(requireNonNull(model.find(child)));
    }
  }

  private void node(NodeView view) {
    String element = "UA" + view.nodeClass().name();
    out.write("  <" + element + attribute("NodeId", id(view.id())));
    out.write(attribute("BrowseName", view.name().namespaceIndex() + ":" + view.text()));
    out.write(attribute("ParentNodeId", id(requireNonNull(view.parent()))));
    if (view.content() instanceof NodeContent.Value value) {
      out.write(variableAttributes(value));
    }
    out.write(">\n    " + UaXmlWriter.text("DisplayName", view.text()) + "\n");
    if (!view.description().isEmpty()) {
      out.write("    " + UaXmlWriter.text("Description", view.description()) + "\n");
    }
    out.write("    <References>\n");
    for (NodeReference edge : model.edges(view)) {
      out.write("      <Reference" + attribute("ReferenceType", id(edge.type())));
      out.write(edge.forward() ? ">" : " IsForward=\"false\">");
      out.write(UaXmlWriter.escape(id(edge.target())) + "</Reference>\n");
    }
    out.write("    </References>\n");
    if (view.content() instanceof NodeContent.Constant constant && constant.value() != null) {
      out.write("    <Value>" + UaXmlWriter.value(constant.value()) + "</Value>\n");
    }
    out.write("  </" + element + ">\n");
  }

  private static String variableAttributes(NodeContent.Value value) {
    NodeContent.Shape shape = value.shape();
    var text = new StringBuilder(attribute("DataType", id(shape.dataType())));
    if (shape.length() != NodeContent.Shape.SCALAR) {
      text.append(attribute("ValueRank", shape.valueRank()));
      text.append(attribute("ArrayDimensions", shape.length()));
    }
    if (value.writable()) {
      text.append(attribute("AccessLevel", 3)).append(attribute("UserAccessLevel", 3));
    }
    if (value.minInterval() > 0) {
      text.append(attribute("MinimumSamplingInterval", value.minInterval()));
    }
    return text.toString();
  }

  private static String attribute(String name, Object value) {
    return " " + name + "=\"" + UaXmlWriter.escape(value.toString()) + "\"";
  }

  private static String id(NodeId id) {
    boolean isType = id.getNamespaceIndex().intValue() == Ids.TYPES;
    return (isType ? id.withNamespaceIndex(ushort(1)) : id).toParseableString();
  }
}
