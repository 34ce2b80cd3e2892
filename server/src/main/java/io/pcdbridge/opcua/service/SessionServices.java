package io.pcdbridge.opcua.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.netty.util.AttributeKey;
import io.pcdbridge.opcua.connection.ResponseLimit;
import io.pcdbridge.opcua.security.ClientAddress;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.settings.ClientLimits;
import java.net.InetAddress;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.servicesets.impl.DefaultSessionServiceSet;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.builtin.DateTime;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExtensionObject;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.CloseSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionResponse;
import org.eclipse.milo.opcua.stack.core.types.structured.RequestHeader;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one client from using up the sessions. Milo has only a total, and keeps a session that was
 * never activated until it times out.
 */
final class SessionServices extends DefaultSessionServiceSet {
  private static final int MOST_UNACTIVATED = 8;
  private static final Set<NodeId> IDENTITY_TOKENS =
      Set.of(
          NodeIds.AnonymousIdentityToken_Encoding_DefaultBinary,
          NodeIds.UserNameIdentityToken_Encoding_DefaultBinary,
          NodeIds.X509IdentityToken_Encoding_DefaultBinary);

  /** The tokens of a connection's sessions that are not activated yet, oldest first. */
  private static final AttributeKey<Queue<NodeId>> UNACTIVATED =
      AttributeKey.valueOf(SessionServices.class, "unactivated");

  private final OpcUaServer server;
  private final ClientLimits limits;
  private final ClientWarnings clientWarnings;

  SessionServices(OpcUaServer server, ClientLimits limits, ClientWarnings clientWarnings) {
    super(server);
    this.server = server;
    this.limits = limits;
    this.clientWarnings = clientWarnings;
  }

  @Override
  public CreateSessionResponse onCreateSession(
      ServiceRequestContext context, CreateSessionRequest request) throws UaException {
    checkShareOf(context.clientAddress());
    CreateSessionResponse response;
    ClientAddress.enter(context.clientAddress());
    try {
      response = super.onCreateSession(context, request);
    } catch (UaException e) {
      if (e.getStatusCode().value() == StatusCodes.Bad_TooManySessions) {
        throw tooMany(context.clientAddress(), "sessions");
      }
      throw e;
    } finally {
      ClientAddress.leave();
    }
    Queue<NodeId> unactivated = unactivated(context);
    unactivated.add(response.getAuthenticationToken());
    discardPast(context.getChannel().isOpen() ? MOST_UNACTIVATED : 0, unactivated, context);
    return response;
  }

  @Override
  public ActivateSessionResponse onActivateSession(
      ServiceRequestContext context, ActivateSessionRequest request) throws UaException {
    ExtensionObject identity = request.getUserIdentityToken();
    // Milo would decode any structure here, for a client that has proven nothing yet.
    if (identity != null
        && !identity.isNull()
        && !IDENTITY_TOKENS.contains(identity.getEncodingOrTypeId())) {
      throw new UaException(StatusCodes.Bad_IdentityTokenInvalid);
    }
    NodeId token = request.getRequestHeader().getAuthenticationToken();
    if (unactivated(context).contains(token)) {
      checkShareOf(context.clientAddress());
    }
    try {
      ActivateSessionResponse response = super.onActivateSession(context, request);
      unactivated(context).remove(token);
      ResponseLimit.remember(UaServiceSets.sessionOf(server, context, request), context);
      return response;
    } catch (UaException e) {
      if (e.getStatusCode().value() == StatusCodes.Bad_IdentityTokenInvalid) {
        clientWarnings.warn(
            "refused a login from %s: %s"
                .formatted(context.clientAddress().getHostAddress(), whyInvalid(identity, e)));
      }
      throw e;
    }
  }

  private String whyInvalid(@Nullable ExtensionObject identity, UaException refusal) {
    NodeId kind =
        identity == null || identity.isNull()
            ? NodeIds.AnonymousIdentityToken_Encoding_DefaultBinary
            : identity.getEncodingOrTypeId();
    if (kind.equals(NodeIds.AnonymousIdentityToken_Encoding_DefaultBinary)
        && !offers(UserTokenType.Anonymous)) {
      return "it is anonymous; give the client a user and password, or set `server.anonymous`";
    }
    if (kind.equals(NodeIds.X509IdentityToken_Encoding_DefaultBinary)
        && !offers(UserTokenType.Certificate)) {
      return "it is by a user's certificate, but no entry of `server.users` has one";
    }
    return "its token does not follow a policy that the endpoint offers ("
        + ClientWarnings.quote(refusal.getMessage())
        + "); let the client read the server's endpoints anew";
  }

  private boolean offers(UserTokenType type) {
    return server.getConfig().getEndpoints().stream()
        .flatMap(endpoint -> endpoint.getTokenPolicies().stream())
        .anyMatch(policy -> policy.getTokenType() == type);
  }

  private void checkShareOf(InetAddress address) throws UaException {
    long held =
        server.getSessionManager().getAllSessions().stream()
            .filter(
                session ->
                    session.getIdentity() != null && address.equals(session.getClientAddress()))
            .count();
    if (held >= limits.perAddress()) {
      throw tooMany(address, "per-address");
    }
  }

  private UaException tooMany(InetAddress address, String key) {
    clientWarnings.warn(
        "refused a session to "
            + address.getHostAddress()
            + ": too many; the limit is `server.limits."
            + key
            + "`");
    return new UaException(StatusCodes.Bad_TooManySessions);
  }

  private Queue<NodeId> unactivated(ServiceRequestContext context) {
    Queue<NodeId> fresh = new ConcurrentLinkedQueue<>();
    Queue<NodeId> known = context.getChannel().attr(UNACTIVATED).setIfAbsent(fresh);
    if (known != null) {
      return known;
    }
    // Only the connection that made a session can activate it.
    context.getChannel().closeFuture().addListener(closed -> discardPast(0, fresh, context));
    return fresh;
  }

  private void discardPast(int most, Queue<NodeId> tokens, ServiceRequestContext context) {
    while (tokens.size() > most) {
      NodeId token = tokens.poll();
      var header =
          new RequestHeader(
              token == null ? NodeId.NULL_VALUE : token,
              DateTime.now(),
              uint(0),
              uint(0),
              null,
              uint(0),
              null);
      try {
        server.getSessionManager().closeSession(new CloseSessionRequest(header, true), context);
      } catch (UaException closedAlready) {
        // It timed out, or the client closed it.
      }
    }
  }
}
