package io.pcdbridge.opcua.model;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ulong;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ushort;

import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.core.value.ValueType;
import java.lang.reflect.Array;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.eclipse.milo.opcua.stack.core.OpcUaDataType;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.Matrix;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;

/** Between the engine's values and those of OPC UA. */
public final class UaValues {
  private UaValues() {}

  private static OpcUaDataType builtin(ValueType type) {
    return switch (type) {
      case BOOLEAN -> OpcUaDataType.Boolean;
      case INT16 -> OpcUaDataType.Int16;
      case UINT16 -> OpcUaDataType.UInt16;
      case INT32 -> OpcUaDataType.Int32;
      case UINT32 -> OpcUaDataType.UInt32;
      case INT64 -> OpcUaDataType.Int64;
      case UINT64 -> OpcUaDataType.UInt64;
      case FLOAT -> OpcUaDataType.Float;
      case DOUBLE -> OpcUaDataType.Double;
      case STRING -> OpcUaDataType.String;
      case BYTES -> OpcUaDataType.ByteString;
      case LOCAL_TIME -> OpcUaDataType.DateTime;
    };
  }

  public static NodeId dataType(ValueType type) {
    return builtin(type).getNodeId();
  }

  static boolean isNumber(ValueType type) {
    return Number.class.isAssignableFrom(type.javaClass());
  }

  /** A scalar or array of the engine, for a client. */
  public static Object toClient(Object value, ValueType type, ZoneId zone) {
    Class<?> served = builtin(type).getBackingClass();
    if (served == type.javaClass()) {
      return value;
    }
    return each(
        value,
        served,
        element ->
            switch (type) {
              case UINT16 -> ushort((Integer) element);
              case UINT32 -> uint((Long) element);
              case UINT64 -> ulong((Long) element);
              case BYTES -> ByteString.of((byte[]) element);
              case LOCAL_TIME -> new DateTime(((LocalDateTime) element).atZone(zone).toInstant());
              default -> element;
            });
  }

  /**
   * A client's value, for the engine. Nothing is converted: a Double is no Float.
   *
   * @throws Unfit if it has another type or shape
   */
  public static Object fromClient(Variant variant, ValueType type, boolean array, ZoneId zone) {
    Class<?> served = builtin(type).getBackingClass();
    Object value = variant.value();
    boolean fits =
        array
            ? value instanceof Object[] elements
                && Arrays.stream(elements).allMatch(served::isInstance)
            : served.isInstance(value);
    if (value == null || !fits) {
      throw new Unfit(
          Unfit.Reason.TYPE,
          "expected " + describe(builtin(type), array) + ", not " + describe(variant));
    }
    return each(
        value,
        type.javaClass(),
        element ->
            switch (type) {
              case UINT16 -> ((UShort) element).intValue();
              case UINT32, UINT64 -> ((Number) element).longValue();
              case BYTES -> ((ByteString) element).bytesOrEmpty();
              case LOCAL_TIME ->
                  LocalDateTime.ofInstant(((DateTime) element).getJavaInstant(), zone);
              default -> element;
            });
  }

  private static Object each(Object value, Class<?> to, UnaryOperator<Object> convert) {
    if (!(value instanceof Object[] elements)) {
      return convert.apply(value);
    }
    Object[] converted = (Object[]) Array.newInstance(to, elements.length);
    Arrays.setAll(converted, i -> convert.apply(elements[i]));
    return converted;
  }

  private static String describe(Variant variant) {
    if (variant.value() instanceof Matrix) {
      return "a matrix";
    }
    return variant
        .getDataType()
        .map(type -> describe(type, variant.value() instanceof Object[]))
        .orElse("an empty value");
  }

  private static String describe(OpcUaDataType type, boolean array) {
    return (array ? "an array of " : "") + type.name();
  }
}
