package io.pcdbridge.opcua.nodes;

import static java.util.Objects.requireNonNullElse;

import io.pcdbridge.access.Caller;
import io.pcdbridge.alarm.AlarmAction;
import io.pcdbridge.alarm.AlarmId;
import io.pcdbridge.alarm.AlarmOutcome;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.opcua.model.ConditionMethod;
import io.pcdbridge.opcua.security.RequestAuditor;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;

/** One request's calls on conditions. They are done together, so that the disk is written once. */
final class ConditionCalls {
  private final List<CallMethodRequest> requests = new ArrayList<>();
  private final List<AlarmAction> actions = new ArrayList<>();
  private final CompletableFuture<List<AlarmOutcome>> outcomes = new CompletableFuture<>();

  /** The result comes with {@link #perform}. */
  CompletableFuture<Calls.Ended> add(AlarmId alarm, CallMethodRequest request)
      throws OperationRefused {
    AlarmAction.Verb verb = method(request).verb();
    Variant[] given = requireNonNullElse(request.getInputArguments(), new Variant[0]);
    int expected = verb.takesEventId() ? 2 : 0;
    if (given.length != expected) {
      throw new OperationRefused(
          given.length < expected
              ? StatusCodes.Bad_ArgumentsMissing
              : StatusCodes.Bad_TooManyArguments,
          expected == 0 ? "the method takes no arguments" : "the arguments are [EventId, Comment]");
    }
    if (expected == 0) {
      return add(request, AlarmAction.of(verb, alarm));
    }
    StatusCode[] perArgument = {
      check(given[0], ByteString.class), check(given[1], LocalizedText.class)
    };
    if (Stream.of(perArgument).anyMatch(StatusCode::isBad)) {
      var refusal =
          new OperationResult(
              StatusCodes.Bad_InvalidArgument,
              "EventId must be a ByteString, and Comment a LocalizedText");
      return CompletableFuture.completedFuture(new Calls.Ended(refusal, perArgument));
    }
    String eventId =
        given[0].value() instanceof ByteString id
            ? HexFormat.of().formatHex(id.bytesOrEmpty())
            : "";
    return add(request, new AlarmAction(verb, alarm, eventId, comment(given[1])));
  }

  /** For the log. A standard method's id is the same for all alarms, so it names the object too. */
  static String name(CallMethodRequest request) {
    String object = " on " + request.getObjectId().toParseableString();
    for (ConditionMethod method : ConditionMethod.values()) {
      if (request.getMethodId().equals(method.declaration())) {
        return method.browseName() + object;
      }
    }
    boolean standard = request.getMethodId().getNamespaceIndex().intValue() == 0;
    return request.getMethodId().toParseableString() + (standard ? object : "");
  }

  void perform(Alarms alarms, Caller caller) {
    if (!actions.isEmpty()) {
      outcomes.complete(alarms.perform(caller, actions));
      RequestAuditor.leaveToAlarms(requests);
    }
  }

  private CompletableFuture<Calls.Ended> add(CallMethodRequest request, AlarmAction action) {
    int position = actions.size();
    requests.add(request);
    actions.add(action);
    return outcomes
        .thenApply(all -> all.get(position))
        .thenApply(ended -> new Calls.Ended(new OperationResult(status(ended), ended.cause())));
  }

  private static ConditionMethod method(CallMethodRequest request) throws OperationRefused {
    for (ConditionMethod method : ConditionMethod.values()) {
      if (method.isNamedBy(request.getMethodId(), request.getObjectId())) {
        return method;
      }
    }
    throw new OperationRefused(
        StatusCodes.Bad_MethodInvalid,
        "an alarm has only the methods Acknowledge, AddComment, Enable and Disable");
  }

  private static StatusCode check(Variant argument, Class<?> type) {
    return argument.isNull() || type.isInstance(argument.value())
        ? StatusCode.GOOD
        : new StatusCode(StatusCodes.Bad_TypeMismatch);
  }

  /** By Part 9, a comment with neither text nor locale is none, and an empty one has a locale. */
  private static Optional<String> comment(Variant argument) {
    if (!(argument.value() instanceof LocalizedText comment)) {
      return Optional.empty();
    }
    String text = requireNonNullElse(comment.text(), "");
    return text.isEmpty() && requireNonNullElse(comment.locale(), "").isEmpty()
        ? Optional.empty()
        : Optional.of(text);
  }

  private static long status(AlarmOutcome outcome) {
    return switch (outcome) {
      case DONE -> StatusCodes.Good;
      case DENIED -> StatusCodes.Bad_UserAccessDenied;
      case STANDBY -> StatusCodes.Bad_NoCommunication;
      case NO_SUCH_ALARM -> StatusCodes.Bad_NodeIdUnknown;
      case UNKNOWN_EVENT -> StatusCodes.Bad_EventIdUnknown;
      case ALREADY_ACKNOWLEDGED -> StatusCodes.Bad_ConditionBranchAlreadyAcked;
      case ALREADY_ENABLED -> StatusCodes.Bad_ConditionAlreadyEnabled;
      case ALREADY_DISABLED -> StatusCodes.Bad_ConditionAlreadyDisabled;
      case DISABLED -> StatusCodes.Bad_ConditionDisabled;
      case COMMENT_TOO_LONG -> StatusCodes.Bad_InvalidArgument;
    };
  }
}
