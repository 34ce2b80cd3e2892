package io.pcdbridge.opcua.service;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.opcua.connection.WriteOrder;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.opcua.security.RequestAuditor;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.settings.ClientLimits;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.sdk.server.servicesets.AttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.DiscoveryServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MethodServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.MonitoredItemServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.SessionServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.SubscriptionServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultAttributeServiceSet;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultMethodServiceSet;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** The service sets in which we differ from Milo. */
public final class UaServiceSets implements ServiceSets {
  private final ClientLimits limits;
  private final RequestAuditor auditor;
  private final ClientWarnings clientWarnings;

  private final Supplier<Optional<ServerIdentity>> partner;

  public UaServiceSets(
      ClientLimits limits,
      RequestAuditor auditor,
      ClientWarnings clientWarnings,
      Supplier<Optional<ServerIdentity>> partner) {
    this.partner = partner;
    this.limits = limits;
    this.auditor = auditor;
    this.clientWarnings = clientWarnings;
  }

  @Override
  public DiscoveryServiceSet createDiscoveryServiceSet(OpcUaServer server) {
    return new DiscoveryServices(server, clientWarnings, partner);
  }

  @Override
  public SessionServiceSet createSessionServiceSet(OpcUaServer server) {
    return new SessionServices(server, limits, clientWarnings);
  }

  @Override
  public SubscriptionServiceSet createSubscriptionServiceSet(OpcUaServer server) {
    return new SubscriptionServices(server);
  }

  @Override
  public MonitoredItemServiceSet createMonitoredItemServiceSet(OpcUaServer server) {
    return new ItemServices(server, limits, clientWarnings);
  }

  @Override
  public AttributeServiceSet createAttributeServiceSet(OpcUaServer server) {
    return new DefaultAttributeServiceSet(server) {
      @Override
      public WriteResponse onWrite(ServiceRequestContext context, WriteRequest request)
          throws UaException {
        Session session = sessionOf(server, context, request);
        WriteOrder.holdTurn(context);
        try {
          return audited(
              () -> super.onWrite(context, request),
              (response, i) -> requireNonNull(response.getResults())[i],
              results -> auditor.writes(session, request.getNodesToWrite(), results));
        } finally {
          WriteOrder.passTurn();
        }
      }
    };
  }

  @Override
  public MethodServiceSet createMethodServiceSet(OpcUaServer server) {
    return new DefaultMethodServiceSet(server) {
      @Override
      public CallResponse onCall(ServiceRequestContext context, CallRequest request)
          throws UaException {
        Session session = sessionOf(server, context, request);
        return audited(
            () -> super.onCall(context, request),
            (response, i) -> requireNonNull(response.getResults())[i].getStatusCode(),
            results -> auditor.calls(session, request.getMethodsToCall(), results));
      }
    };
  }

  static Session sessionOf(
      OpcUaServer server, ServiceRequestContext context, UaRequestMessageType request)
      throws UaException {
    return server.getSessionManager().getSession(context, request.getRequestHeader());
  }

  private interface Serving<R> {
    R serve() throws UaException;
  }

  /** Records however the request ends. If it fails as a whole, so does each of its operations. */
  private static <R> R audited(
      Serving<R> service,
      BiFunction<R, Integer, StatusCode> resultAt,
      Consumer<IntFunction<StatusCode>> record)
      throws UaException {
    IntFunction<StatusCode> results = i -> new StatusCode(StatusCodes.Bad_InternalError);
    try {
      R response = service.serve();
      results = i -> resultAt.apply(response, i);
      return response;
    } catch (UaException e) {
      results = i -> e.getStatusCode();
      throw e;
    } finally {
      record.accept(results);
    }
  }
}
