package io.pcdbridge.opcua.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.structured.Argument;
import org.eclipse.milo.opcua.stack.core.types.structured.EUInformation;
import org.eclipse.milo.opcua.stack.core.types.structured.Range;
import org.jspecify.annotations.Nullable;

/** The XML encoding of OPC UA, for text and for the three structures that our properties hold. */
final class UaXmlWriter {
  private static final String XMLNS = " xmlns=\"http://opcfoundation.org/UA/2008/02/Types.xsd\"";
  private static final char REPLACEMENT = 0xFFFD;

  private UaXmlWriter() {}

  static String value(Object value) {
    if (value instanceof Object[] elements) {
      return Arrays.stream(elements)
          .map(element -> tag("ExtensionObject", structure(element)))
          .collect(
              Collectors.joining(
                  "", "<ListOfExtensionObject" + XMLNS + ">", "</ListOfExtensionObject>"));
    }
    return "<ExtensionObject" + XMLNS + ">" + structure(value) + "</ExtensionObject>";
  }

  private static String structure(Object value) {
    if (value instanceof Range range) {
      return body(
          NodeIds.Range_Encoding_DefaultXml,
          tag("Range", text("Low", range.getLow()) + text("High", range.getHigh())));
    }
    if (value instanceof EUInformation unit) {
      return body(
          NodeIds.EUInformation_Encoding_DefaultXml,
          tag(
              "EUInformation",
              text("NamespaceUri", unit.getNamespaceUri())
                  + text("UnitId", unit.getUnitId())
                  + localized("DisplayName", unit.getDisplayName())
                  + localized("Description", unit.getDescription())));
    }
    var argument = (Argument) value;
    return body(
        NodeIds.Argument_Encoding_DefaultXml,
        tag(
            "Argument",
            text("Name", argument.getName())
                + id("DataType", argument.getDataType())
                + text("ValueRank", argument.getValueRank())
                + tag("ArrayDimensions", argument.getValueRank() > 0 ? text("UInt32", 0) : "")
                + localized("Description", argument.getDescription())));
  }

  private static String body(NodeId encoding, String xml) {
    return id("TypeId", encoding) + tag("Body", xml);
  }

  private static String id(String name, NodeId id) {
    return tag(name, text("Identifier", id.toParseableString()));
  }

  private static String localized(String name, LocalizedText text) {
    return tag(name, text("Text", text.text()));
  }

  static String text(String name, @Nullable Object text) {
    return tag(name, escape(Objects.toString(text, "")));
  }

  private static String tag(String name, String xml) {
    return "<" + name + ">" + xml + "</" + name + ">";
  }

  /** Fit for an attribute too. A character that XML cannot hold at all is replaced. */
  static String escape(String text) {
    var escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> escaped.append("&amp;");
        case '<' -> escaped.append("&lt;");
        case '>' -> escaped.append("&gt;");
        case '"' -> escaped.append("&quot;");
        case '\t', '\n', '\r' -> escaped.append("&#").append((int) c).append(';');
        default -> escaped.append(c < ' ' || c > REPLACEMENT ? REPLACEMENT : c);
      }
    }
    return escaped.toString();
  }
}
