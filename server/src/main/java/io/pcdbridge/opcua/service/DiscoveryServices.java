package io.pcdbridge.opcua.service;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.redundancy.ServerIdentity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultDiscoveryServiceSet;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ApplicationType;
import org.eclipse.milo.opcua.stack.core.types.structured.ApplicationDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.FindServersResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.GetEndpointsResponse;
import org.eclipse.milo.opcua.stack.core.util.EndpointUtil;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * Lists first the endpoints with the host and port that the client used, and the partner beside
 * this server.
 */
final class DiscoveryServices extends DefaultDiscoveryServiceSet {
  private final ClientWarnings clientWarnings;

  private final OpcUaServer server;
  private final Supplier<Optional<ServerIdentity>> partner;

  DiscoveryServices(
      OpcUaServer server,
      ClientWarnings clientWarnings,
      Supplier<Optional<ServerIdentity>> partner) {
    super(server);
    this.server = server;
    this.partner = partner;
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

  @Override
  public FindServersResponse onFindServers(
      ServiceRequestContext context, FindServersRequest request) {
    FindServersResponse response = super.onFindServers(context, request);
    List<String> wanted =
        Arrays.asList(Objects.requireNonNullElse(request.getServerUris(), new String[0]));
    Optional<ApplicationDescription> other =
        partner
            .get()
            .filter(it -> wanted.isEmpty() || wanted.contains(it.applicationUri()))
            .map(this::describe);
    return new FindServersResponse(
        response.getResponseHeader(),
        Stream.concat(Stream.of(requireNonNull(response.getServers())), other.stream())
            .toArray(ApplicationDescription[]::new));
  }

  private ApplicationDescription describe(ServerIdentity other) {
    return new ApplicationDescription(
        other.applicationUri(),
        server.getConfig().getProductUri(),
        server.getConfig().getApplicationName(),
        ApplicationType.Server,
        null,
        null,
        new String[] {other.endpointUrl()});
  }

  private static String authority(@Nullable String url) {
    return EndpointUtil.getHost(url) + ":" + EndpointUtil.getPort(url);
  }
}
