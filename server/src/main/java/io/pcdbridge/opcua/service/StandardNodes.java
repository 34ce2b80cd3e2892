package io.pcdbridge.opcua.service;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import io.pcdbridge.settings.ClientLimits;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.model.objects.ServerCapabilitiesTypeNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.transport.TransportProfile;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UShort;
import org.eclipse.milo.opcua.stack.core.types.structured.SignedSoftwareCertificate;

/**
 * Makes the standard nodes true of this server. Milo loads every optional one of the specification,
 * though nothing stands behind most of them, and claims a profile that it cannot know we meet.
 */
final class StandardNodes {
  /** Each goes with all that is below it. */
  private static final List<NodeId> UNSUPPORTED =
      List.of(
          NodeIds.Aliases,
          NodeIds.Locations,
          NodeIds.Dictionaries,
          NodeIds.Quantities,
          NodeIds.Resources,
          NodeIds.PublishSubscribe,
          NodeIds.ServerConfiguration,
          NodeIds.ServerLog,
          NodeIds.DefaultHAConfiguration,
          NodeIds.DefaultHEConfiguration,
          NodeIds.Server_RequestServerStateChange,
          NodeIds.Server_SetSubscriptionDurable,
          NodeIds.Server_UrisVersion,
          NodeIds.Server_LocalTime,
          NodeIds.Server_ServerRedundancy_RedundantServerArray,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerHistoryUpdateData,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerHistoryUpdateEvents,
          NodeIds.Server_ServerCapabilities_OperationLimits_MaxNodesPerNodeManagement,
          NodeIds.OPCUANamespaceMetadata_DefaultRolePermissions,
          NodeIds.OPCUANamespaceMetadata_DefaultUserRolePermissions,
          NodeIds.OPCUANamespaceMetadata_DefaultAccessRestrictions);

  /** docs/clients.md says how each was checked. */
  private static final List<String> PROFILES =
      List.of(
          TransportProfile.TCP_UASC_UABINARY.getUri(),
          "http://opcfoundation.org/UA-Profile/Security/UserToken/Server/UserNamePassword",
          SecurityPolicy.Basic256Sha256.getUri(),
          SecurityPolicy.Aes128_Sha256_RsaOaep.getUri(),
          SecurityPolicy.Aes256_Sha256_RsaPss.getUri());

  /** The Core Server Facet demands an endpoint with the policy None. */
  private static final List<String> PROFILES_IF_UNENCRYPTED =
      List.of(SecurityPolicy.None.getUri(), "http://opcfoundation.org/UA-Profile/Server/CoreFacet");

  private final OpcUaServer server;

  private StandardNodes(OpcUaServer server) {
    this.server = server;
  }

  /** Call it once the server has its endpoints. */
  static void adapt(OpcUaServer server) {
    ModellingRules.dropInverseReferences(server);
    var nodes = new StandardNodes(server);
    UNSUPPORTED.forEach(nodes::remove);
    nodes.stateCapabilities();
    NamespaceDescriptions.addTo(server);
  }

  private void remove(NodeId id) {
    server
        .getAddressSpaceManager()
        .getManagedNode(id)
        .ifPresent(
            node -> {
              // Milo deletes properties and components with their node, but not what it organizes.
              List<NodeId> below =
                  node.getReferences().stream()
                      .filter(this::leadsDown)
                      .flatMap(
                          each ->
                              each.getTargetNodeId().toNodeId(server.getNamespaceTable()).stream())
                      .toList();
              below.forEach(this::remove);
              node.delete();
            });
  }

  private boolean leadsDown(Reference reference) {
    NodeId type = reference.getReferenceTypeId();
    return reference.isForward()
        && (type.equals(NodeIds.Organizes)
            || server.getReferenceTypeTree().isSubtypeOf(type, NodeIds.Aggregates));
  }

  private void stateCapabilities() {
    var capabilities =
        (ServerCapabilitiesTypeNode)
            server
                .getAddressSpaceManager()
                .getManagedNode(NodeIds.Server_ServerCapabilities)
                .orElseThrow();
    List<String> profiles = new ArrayList<>(PROFILES);
    if (server.getConfig().getEndpoints().stream()
        .anyMatch(endpoint -> endpoint.getSecurityPolicy() == SecurityPolicy.None)) {
      profiles.addAll(PROFILES_IF_UNENCRYPTED);
    }
    capabilities.setServerProfileArray(profiles.toArray(String[]::new));
    capabilities.setSoftwareCertificates(new SignedSoftwareCertificate[0]);
    ClientLimits limits = ((MiloLimits) server.getConfig().getLimits()).limits();
    capabilities.setMaxMonitoredItemsQueueSize(
        uint(Math.min(limits.queueSize(), UShort.MAX_VALUE)));
  }
}
