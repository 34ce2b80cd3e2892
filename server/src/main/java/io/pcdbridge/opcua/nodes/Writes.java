package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.opcua.model.NodeView;
import io.pcdbridge.opcua.model.UaValues;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.Write;
import java.time.Duration;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.NumericRange;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** The Write service. What is refused here never reaches a device. */
final class Writes {
  private final PlantSnapshot snapshot;
  private final Permissions permissions;

  Writes(PlantSnapshot snapshot, Permissions permissions) {
    this.snapshot = snapshot;
    this.permissions = permissions;
  }

  List<OperationResult> write(List<WriteValue> requests, Duration patience) {
    var batches = new Batches<Write, OperationResult>();
    for (WriteValue request : requests) {
      try {
        NodeContent.OfTag target = target(request);
        batches.ask(snapshot.device(target), write(target, request));
      } catch (OperationRefused refused) {
        batches.answer(refused.verdict());
      }
    }
    return batches.await(
        (device, writes) -> device.write(writes, patience),
        (write, result) -> OperationResult.of(result));
  }

  private NodeContent.OfTag target(WriteValue request) throws OperationRefused {
    NodeView view = snapshot.model().find(request.getNodeId());
    if (view == null) {
      throw new OperationRefused(OperationResult.UNKNOWN_NODE);
    }
    AttributeId attribute =
        AttributeId.from(request.getAttributeId())
            .filter(AttributeId.getAttributes(view.nodeClass())::contains)
            .orElseThrow(
                () ->
                    new OperationRefused(
                        StatusCodes.Bad_AttributeIdInvalid, "the node has no such attribute"));
    if (attribute != AttributeId.Value || !(view.content() instanceof NodeContent.OfTag target)) {
      throw new OperationRefused(
          StatusCodes.Bad_NotWritable, "only the value of a tag can be written");
    }
    if (!target.writable()) {
      throw new OperationRefused(StatusCodes.Bad_NotWritable, whyReadOnly(target.tag()));
    }
    if (!permissions.mayWrite()) {
      throw new OperationRefused(OperationResult.denied(permissions.denial(Role.OPERATOR)));
    }
    return target;
  }

  private static String whyReadOnly(Tag tag) {
    if (tag.details().origin() == Tag.Origin.DRIVER || !tag.address().area().writable()) {
      return "the device lets this only be read";
    }
    return tag.details().origin() == Tag.Origin.RAW
        ? "raw addresses are read-only; to write them, set `raw-access = rw` on the device"
        : "the tag is read-only; to write it, set `access = rw`";
  }

  private static Write write(NodeContent.OfTag target, WriteValue request) throws OperationRefused {
    DataValue given = request.getValue();
    if (given.statusCode().value() != StatusCodes.Good
        || isSet(given.sourceTime())
        || isSet(given.serverTime())) {
      throw new OperationRefused(
          StatusCodes.Bad_WriteNotSupported,
          "a device stores no status and no timestamp; write the value alone");
    }
    Tag tag = target.tag();
    int length = tag.codec().length();
    NumericRange.Bounds part = part(request.getIndexRange(), tag);
    Object value;
    try {
      value =
          UaValues.fromClient(
              given.value(), tag.codec().type(), length > 0, target.device().zone());
    } catch (Unfit unfit) {
      throw new OperationRefused(StatusCodes.Bad_TypeMismatch, String.valueOf(unfit.getMessage()));
    }
    int expected = part == null ? length : part.getHigh() - part.getLow() + 1;
    if (value instanceof Object[] elements && elements.length != expected) {
      throw new OperationRefused(
          part == null ? StatusCodes.Bad_TypeMismatch : StatusCodes.Bad_IndexRangeDataMismatch,
          "expected " + expected + " elements, not " + elements.length);
    }
    return new Write(tag, value, part == null ? Write.WHOLE : part.getLow());
  }

  /** The elements to write; null for the whole value. */
  private static NumericRange.@Nullable Bounds part(@Nullable String text, Tag tag)
      throws OperationRefused {
    NumericRange range;
    try {
      range = DataValues.range(text);
    } catch (UaException e) {
      throw new OperationRefused(
          StatusCodes.Bad_IndexRangeInvalid, "write an index range as 3 or 3:5");
    }
    if (range == null) {
      return null;
    }
    int length = tag.codec().length();
    if (length == 0 && tag.codec().type() == ValueType.STRING) {
      throw new OperationRefused(
          StatusCodes.Bad_WriteNotSupported, "a string is only written whole");
    }
    NumericRange.Bounds[] bounds = range.getBounds();
    if (bounds.length != 1 || bounds[0].getHigh() >= length) {
      throw new OperationRefused(
          StatusCodes.Bad_IndexRangeNoData,
          length == 0 ? "the tag is no array" : "the array has the elements 0 to " + (length - 1));
    }
    return bounds[0];
  }

  private static boolean isSet(@Nullable DateTime time) {
    return time != null && time.isNotNull();
  }
}
