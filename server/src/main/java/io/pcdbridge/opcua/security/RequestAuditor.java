package io.pcdbridge.opcua.security;

import io.pcdbridge.access.AuditLog;
import java.lang.reflect.Array;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteValue;
import org.jspecify.annotations.Nullable;

/** Puts Write and Call requests, with their outcome, into the words of the audit log. */
public final class RequestAuditor {
  private static final int MOST_ELEMENTS = 1024;

  private final AuditLog log;

  public RequestAuditor(AuditLog log) {
    this.log = log;
  }

  public void writes(
      Session session, WriteValue @Nullable [] writes, IntFunction<StatusCode> results) {
    record(
        session,
        writes,
        results,
        (write, result) ->
            new AuditLog.Event("write", target(write), text(write.getValue().value()), result));
  }

  public void calls(
      Session session, CallMethodRequest @Nullable [] calls, IntFunction<StatusCode> results) {
    record(
        session,
        calls,
        results,
        (call, result) -> {
          Variant[] arguments =
              Objects.requireNonNullElse(call.getInputArguments(), new Variant[0]);
          return new AuditLog.Event(
              "call", call.getMethodId().toParseableString(), text(arguments), result);
        });
  }

  private <T> void record(
      Session session,
      T @Nullable [] operations,
      IntFunction<StatusCode> results,
      BiFunction<T, String, AuditLog.Event> event) {
    if (operations != null) {
      log.record(
          Rights.userName(session),
          Rights.address(session),
          IntStream.range(0, operations.length)
              .mapToObj(i -> event.apply(operations[i], Statuses.name(results.apply(i))))
              .toList());
    }
  }

  private static String target(WriteValue write) {
    String range = write.getIndexRange();
    return write.getNodeId().toParseableString()
        + (range == null || range.isEmpty() ? "" : " [" + range + "]")
        + (AttributeId.Value.uid().equals(write.getAttributeId())
            ? ""
            : " attribute " + write.getAttributeId());
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Variant variant) {
      return text(variant.value());
    }
    if (value instanceof DateTime time) {
      return time.getJavaInstant().toString();
    }
    if (value == null || !value.getClass().isArray()) {
      return String.valueOf(value);
    }
    int length = Array.getLength(value);
    return IntStream.range(0, Math.min(length, MOST_ELEMENTS))
        .mapToObj(i -> text(Array.get(value, i)))
        .collect(Collectors.joining(", ", "[", length > MOST_ELEMENTS ? ", ...]" : "]"));
  }
}
