package io.pcdbridge.opcua.service;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.opcua.security.ClientWarnings;
import java.util.Comparator;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultDiscoveryServiceSet;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/** Lists first the endpoints with the host and port that the client used. */
final class DiscoveryServices extends DefaultDiscoveryServiceSet {
  private final ClientWarnings clientWarnings;

  DiscoveryServices(OpcUaServer server, ClientWarnings clientWarnings) {
    super(server);
    this.clientWarnings = clientWarnings;
  }

  /** Milo chooses by host alone, though a forwarder may differ only in its port. */
  @Override
  public GetEndpointsResponse onGetEndpoints(
      ServiceRequestContext context, GetEndpointsRequest request) {
    GetEndpointsResponse response = super.onGetEndpoints(context, request);
    String asked =
        authority(Objects.requireNonNullElse(request.getEndpointUrl(), context.getEndpointUrl()));
    Predicate<EndpointDescription> elsewhere =
        endpoint -> !authority(endpoint.getEndpointUrl()).equalsIgnoreCase(asked);
    EndpointDescription[] endpoints =
        Stream.of(requireNonNull(response.getEndpoints()))
            .sorted(Comparator.comparing(elsewhere::test))
            .toArray(EndpointDescription[]::new);
    if (endpoints.length > 0 && elsewhere.test(endpoints[0])) {
      clientWarnings.warn(
          "a client at %s reached the server as %s, which is not advertised; if it fails to connect, add that to `server.advertise`"
              .formatted(context.clientAddress().getHostAddress(), ClientWarnings.quote(asked)));
    }
    return new GetEndpointsResponse(response.getResponseHeader(), endpoints);
  }

  private static String authority(@Nullable String url) {
    return EndpointUtil.getHost(url) + ":" + EndpointUtil.getPort(url);
  }
}
