package io.pcdbridge.opcua.nodes;

import io.pcdbridge.opcua.security.SessionRights;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.OpcUaServerConfig;
import org.eclipse.milo.opcua.sdk.server.ServiceSets;
import org.eclipse.milo.opcua.sdk.server.servicesets.Service;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteResponse;
import org.eclipse.milo.opcua.stack.transport.server.OpcServerTransportFactory;
import org.jspecify.annotations.Nullable;

/** Milo's server, which also tells a client why a write or call failed. */
public class PlantServer extends OpcUaServer {
  private final EventSubscribers subscribers;

  public PlantServer(
      OpcUaServerConfig config,
      OpcServerTransportFactory transports,
      ServiceSets services,
      SessionRights access) {
    super(config, transports, services);
    subscribers = new EventSubscribers(access);
  }

  @Override
  public EventSubscribers getEventNotifier() {
    return subscribers;
  }

  @Override
  protected @Nullable ServiceHandler getServiceHandler(String path, Service service) {
    ServiceHandler handler = super.getServiceHandler(path, service);
    if (handler == null) {
      return null;
    }
    return switch (service) {
      case ATTRIBUTE_WRITE ->
          (context, request) ->
              DiagnosticInfos.explain(
                  (WriteRequest) request, (WriteResponse) handler.handle(context, request));
      case METHOD_CALL ->
          (context, request) ->
              DiagnosticInfos.explain(
                  (CallRequest) request, (CallResponse) handler.handle(context, request));
      default -> handler;
    };
  }
}
