package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.Caller;
import io.pcdbridge.access.Permissions;
import io.pcdbridge.access.Role;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.opcua.model.NodeView;
import io.pcdbridge.opcua.model.PlantModel;
import io.pcdbridge.redundancy.Handovers;
import io.pcdbridge.scan.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.DiagnosticInfo;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallMethodResult;

/** The Call service. A method that sends a telegram acts on a device, and so needs an admin. */
final class Calls {
  private final PlantSnapshot snapshot;
  private final Caller caller;
  private final Permissions permissions;
  private final ClientValues values;

  /** A result that keeps its cause until {@link DiagnosticInfos} can put it in the response. */
  static final class Ended extends CallMethodResult {
    private final OperationResult result;

    Ended(OperationResult result, StatusCode... perArgument) {
      super(result.status(), perArgument, new DiagnosticInfo[0], new Variant[0]);
      this.result = result;
    }

    OperationResult result() {
      return result;
    }
  }

  Calls(PlantSnapshot snapshot, Caller caller, ClientValues values) {
    this.values = values;
    this.snapshot = snapshot;
    this.caller = caller;
    permissions = caller.permissions();
  }

  /** Queues all in order, then waits for all. */
  List<Ended> call(List<CallMethodRequest> requests, Duration patience) {
    var calls = new ArrayList<CompletableFuture<Ended>>();
    var onConditions = new ConditionCalls();
    for (CallMethodRequest request : requests) {
      try {
        NodeView object = snapshot.model().find(request.getObjectId());
        if (object == null) {
          throw new OperationRefused(OperationResult.UNKNOWN_NODE);
        }
        if (object.content() instanceof NodeContent.Condition condition) {
          calls.add(onConditions.add(condition.alarm(), request));
          continue;
        }
        NodeContent method = method(object, request);
        if (method instanceof NodeContent.Action action) {
          calls.add(start(action, request, patience));
        } else if (method instanceof NodeContent.Handover handover) {
          calls.add(handOver(handover, request));
        } else {
          calls.add(rearm((NodeContent.Rearm) method, request));
        }
      } catch (OperationRefused refused) {
        calls.add(CompletableFuture.completedFuture(new Ended(refused.result())));
      }
    }
    onConditions.perform(snapshot.conditions().alarms(), caller);
    return calls.stream().map(CompletableFuture::join).toList();
  }

  private NodeContent method(NodeView object, CallMethodRequest request) throws OperationRefused {
    PlantModel model = snapshot.model();
    NodeView method = model.find(request.getMethodId());
    if (method != null && method.content() == NodeContent.Plain.DECLARED_METHOD) {
      // A client may name the type's method instead of the object's own.
      method = model.child(object, method.name());
    }
    if (method == null
        || !object.id().equals(method.parent())
        || !(method.content() instanceof NodeContent.Action
            || method.content() instanceof NodeContent.Handover
            || method.content() instanceof NodeContent.Rearm)) {
      throw new OperationRefused(
          StatusCodes.Bad_MethodInvalid,
          "the object has no such method; give the node that holds it, such as DEVICE._pcd");
    }
    return method.content();
  }

  /**
   * Needs only the operator role, since a SCADA system that calls this all day should not have to
   * be an admin.
   */
  private CompletableFuture<Ended> rearm(NodeContent.Rearm method, CallMethodRequest request)
      throws OperationRefused {
    if (!permissions.mayWrite()) {
      throw new OperationRefused(OperationResult.denied(permissions.denial(Role.OPERATOR)));
    }
    requireNoArguments(request);
    if (!snapshot.pair().isActive()) {
      throw new OperationRefused(StatusCodes.Bad_NoCommunication, "this server is on standby");
    }
    snapshot.device(method.owner().name()).rearmHeartbeat();
    return CompletableFuture.completedFuture(new Ended(OperationResult.of(Result.GOOD)));
  }

  private CompletableFuture<Ended> handOver(NodeContent.Handover method, CallMethodRequest request)
      throws OperationRefused {
    if (!method.isAllowed(permissions)) {
      throw new OperationRefused(
          OperationResult.denied(new Permissions(permissions.role(), false).denial(Role.ADMIN)));
    }
    requireNoArguments(request);
    return snapshot
        .pair()
        .handOver(Handovers.BY_ADMIN)
        .thenApply(outcome -> new Ended(OperationResult.of(outcome)));
  }

  private static void requireNoArguments(CallMethodRequest request) throws OperationRefused {
    if (request.getInputArguments() != null && request.getInputArguments().length > 0) {
      throw new OperationRefused(StatusCodes.Bad_TooManyArguments, "the method takes no arguments");
    }
  }

  private CompletableFuture<Ended> start(
      NodeContent.Action action, CallMethodRequest request, Duration patience)
      throws OperationRefused {
    if (!permissions.mayCall()) {
      throw new OperationRefused(OperationResult.denied(permissions.denial(Role.ADMIN)));
    }
    Method method = action.method();
    NodeContent.Owner owner = action.owner();
    List<Method.Parameter> parameters = method.parameters();
    Variant[] given = Objects.requireNonNullElse(request.getInputArguments(), new Variant[0]);
    if (given.length != parameters.size()) {
      throw new OperationRefused(
          given.length < parameters.size()
              ? StatusCodes.Bad_ArgumentsMissing
              : StatusCodes.Bad_TooManyArguments,
          "the arguments are " + parameters.stream().map(Method.Parameter::name).toList());
    }

    var arguments = new ArrayList<Object>();
    var faults = new ArrayList<String>();
    var perArgument = new StatusCode[given.length];
    for (int i = 0; i < given.length; i++) {
      Method.Parameter parameter = parameters.get(i);
      try {
        arguments.add(values.convert(given[i], parameter.type(), parameter.array(), owner.zone()));
        perArgument[i] = StatusCode.GOOD;
      } catch (Unfit unfit) {
        faults.add(parameter.name() + ": " + unfit.getMessage());
        perArgument[i] = new StatusCode(ClientValues.status(unfit));
      }
    }
    if (!faults.isEmpty()) {
      var refusal = new OperationResult(StatusCodes.Bad_InvalidArgument, String.join("; ", faults));
      return CompletableFuture.completedFuture(new Ended(refusal, perArgument));
    }
    CompletableFuture<Result> result =
        owner.isChannel()
            ? snapshot.channel(owner.name()).call(method, arguments, patience)
            : snapshot.device(owner.name()).call(method, arguments, patience);
    return result.thenApply(ended -> new Ended(OperationResult.of(ended)));
  }
}
