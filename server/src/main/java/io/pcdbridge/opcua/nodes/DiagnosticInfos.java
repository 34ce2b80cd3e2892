package io.pcdbridge.opcua.nodes;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.ResponseHeader;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.jspecify.annotations.Nullable;

/**
 * Tells a client why its writes and calls failed, if it asks. Milo would send the causes of writes
 * unasked and those of calls never, so each response passes through here.
 */
final class DiagnosticInfos {
  /** Bits of a request's ReturnDiagnostics, for its operations. */
  private static final int LOCALIZED_TEXT = 0x40;

  private static final int ADDITIONAL_INFO = 0x80;

  private final int wanted;
  private final Map<String, Integer> stringTable = new LinkedHashMap<>();

  private DiagnosticInfos(RequestHeader request) {
    wanted = request.getReturnDiagnostics().intValue();
  }

  static WriteResponse explain(WriteRequest request, WriteResponse response) {
    var diagnostics = new DiagnosticInfos(request.getRequestHeader());
    DiagnosticInfo[] infos =
        diagnostics.infos(response.getDiagnosticInfos(), DiagnosticInfo::additionalInfo);
    return new WriteResponse(
        diagnostics.header(response.getResponseHeader()), response.getResults(), infos);
  }

  static CallResponse explain(CallRequest request, CallResponse response) {
    var diagnostics = new DiagnosticInfos(request.getRequestHeader());
    DiagnosticInfo[] infos =
        diagnostics.infos(
            response.getResults(),
            result -> result instanceof Calls.Ended ended ? ended.result().cause() : null);
    return new CallResponse(
        diagnostics.header(response.getResponseHeader()), response.getResults(), infos);
  }

  /** The form in which the cause of a write travels through Milo. */
  static DiagnosticInfo carrying(String cause) {
    return new DiagnosticInfo(-1, -1, -1, -1, cause, null, null);
  }

  private <T> DiagnosticInfo[] infos(T @Nullable [] results, Function<T, @Nullable String> cause) {
    if (results == null || (wanted & (LOCALIZED_TEXT | ADDITIONAL_INFO)) == 0) {
      return new DiagnosticInfo[0];
    }
    return Arrays.stream(results).map(cause).map(this::info).toArray(DiagnosticInfo[]::new);
  }

  private DiagnosticInfo info(@Nullable String cause) {
    if (cause == null || cause.isEmpty()) {
      return DiagnosticInfo.NULL_VALUE;
    }
    int text = -1;
    if ((wanted & LOCALIZED_TEXT) != 0) {
      stringTable.putIfAbsent(cause, stringTable.size());
      text = requireNonNull(stringTable.get(cause));
    }
    return new DiagnosticInfo(
        -1, -1, -1, text, (wanted & ADDITIONAL_INFO) != 0 ? cause : null, null, null);
  }

  private ResponseHeader header(ResponseHeader header) {
    return new ResponseHeader(
        header.getTimestamp(),
        header.getRequestHandle(),
        header.getServiceResult(),
        header.getServiceDiagnostics(),
        stringTable.keySet().toArray(String[]::new),
        header.getAdditionalHeader());
  }
}
