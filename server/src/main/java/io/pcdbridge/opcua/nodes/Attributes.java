package io.pcdbridge.opcua.nodes;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.config.hocon.Value;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.opcua.model.NodeView;
import org.eclipse.milo.opcua.sdk.core.AccessLevel;
import org.eclipse.milo.opcua.sdk.core.ValueRank;
import org.eclipse.milo.opcua.sdk.core.WriteMask;
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UByte;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/** Everything of a node that can be read without asking a device. */
final class Attributes {
  private static final DataValue NO_SUCH = new DataValue(StatusCodes.Bad_AttributeIdInvalid);

  private Attributes() {}

  static DataValue read(
      NodeView view, AttributeId attribute, Permissions permissions, PlantSnapshot snapshot) {
    if (!AttributeId.getAttributes(view.nodeClass()).contains(attribute)) {
      return NO_SUCH;
    }
    return switch (attribute) {
      case NodeId -> good(view.id());
      case NodeClass -> good(view.nodeClass());
      case BrowseName -> good(view.name());
      case DisplayName -> good(displayName(view));
      case Description -> good(new LocalizedText(null, view.description()));
      case WriteMask, UserWriteMask -> good(UInteger.MIN);
      case EventNotifier -> good(UByte.MIN);
      case IsAbstract -> good(false);
      case Executable -> good(view.content() instanceof NodeContent.Executable);
      case UserExecutable ->
          good(
              view.content() instanceof NodeContent.Executable method
                  && method.isAllowed(permissions));
      default ->
          view.content() instanceof NodeContent.Value value
              ? ofVariable(value, attribute, permissions, snapshot)
              : NO_SUCH;
    };
  }

  static LocalizedText displayName(NodeView view) {
    return new LocalizedText(null, view.text());
  }

  private static DataValue ofVariable(
      NodeContent.Value value,
      AttributeId attribute,
      Permissions permissions,
      PlantSnapshot snapshot) {
    return switch (attribute) {
      case Value ->
          value instanceof NodeContent.OfAlarm variable
              ? snapshot.conditions().read(variable, permissions)
              : value(value, snapshot);
      case DataType -> good(value.shape().dataType());
      case ValueRank -> good(value.shape().valueRank());
      case ArrayDimensions -> good(value.shape().dimensions());
      case AccessLevel -> good(ubyte(level(value, true, true)));
      case AccessLevelEx -> good(uint(level(value, true, true)));
      case UserAccessLevel ->
          good(ubyte(level(value, permissions.mayRead(), permissions.mayWrite())));
      case MinimumSamplingInterval -> good(value.minInterval());
      case Historizing -> good(value.recorded());
      default -> NO_SUCH;
    };
  }

  private static DataValue value(NodeContent.Value value, PlantSnapshot snapshot) {
    if (value instanceof NodeContent.Constant constant) {
      return present(constant.value());
    }
    if (value instanceof NodeContent.OfPair ofPair) {
      return present(ofPair.variable().valueIn(snapshot.pair().status()));
    }
    Object figure =
        value instanceof NodeContent.OfBroker ofBroker
            ? HealthValues.of(ofBroker, snapshot)
            : HealthValues.of((NodeContent.Health) value, snapshot);
    return figure == null ? DataValues.bad(StatusCodes.Bad_NoData) : present(figure);
  }

  private static DataValue present(@Nullable Object held) {
    return new DataValue(new Variant(held), StatusCode.GOOD, DateTime.now(), null);
  }

  private static int level(NodeContent.Value value, boolean mayRead, boolean mayWrite) {
    return (mayRead && value.readable() ? AccessLevel.CurrentRead.getValue() : 0)
        | (mayRead && value.recorded() ? AccessLevel.HistoryRead.getValue() : 0)
        | (mayWrite && value.writable() ? AccessLevel.CurrentWrite.getValue() : 0);
  }

  private static DataValue good(@Nullable Object value) {
    return new DataValue(new Variant(value), StatusCode.GOOD, null, null);
  }
}
