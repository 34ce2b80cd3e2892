package io.pcdbridge.opcua.redundancy;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.redundancy.ServiceLevel;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.sdk.server.nodes.UaVariableNode;
import org.eclipse.milo.opcua.sdk.server.nodes.filters.AttributeFilters;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.RedundancySupport;

/** Makes the standard nodes below Server tell of the pair. Each value is made when it is read. */
public final class RedundancyNodes {
  private final OpcUaServer server;

  private RedundancyNodes(OpcUaServer server) {
    this.server = server;
  }

  public static void addTo(OpcUaServer server, Pair pair, KnownPartner partner) {
    var nodes = new RedundancyNodes(server);
    String own = server.getConfig().getApplicationUri();
    // A server is the first of its own ServerArray.
    Supplier<Object> uris =
        () ->
            Stream.concat(
                    Stream.of(own), partner.get().map(ServerIdentity::applicationUri).stream())
                .distinct()
                .toArray(String[]::new);
    nodes.serve(NodeIds.Server_ServiceLevel, () -> ubyte(ServiceLevel.of(pair.status()).number()));
    nodes.serve(NodeIds.Server_ServerRedundancy_RedundancySupport, () -> RedundancySupport.Warm);
    nodes.serve(NodeIds.Server_ServerArray, uris);
    nodes.serve(NodeIds.Server_ServerRedundancy_ServerUriArray, uris);
    nodes.makeNonTransparent();
  }

  private void serve(NodeId id, Supplier<Object> value) {
    var variable = (UaVariableNode) node(id);
    // Milo would raise a client's interval to a second, which is as long as a handover.
    variable.setMinimumSamplingInterval(100.0);
    variable
        .getFilterChain()
        .addFirst(AttributeFilters.getValue(context -> new DataValue(new Variant(value.get()))));
  }

  private void makeNonTransparent() {
    UaNode redundancy = node(NodeIds.Server_ServerRedundancy);
    redundancy.removeReference(
        from(redundancy, NodeIds.HasTypeDefinition, NodeIds.ServerRedundancyType));
    redundancy.addReference(
        from(redundancy, NodeIds.HasTypeDefinition, NodeIds.NonTransparentRedundancyType));
    redundancy.addReference(
        from(redundancy, NodeIds.HasProperty, NodeIds.Server_ServerRedundancy_ServerUriArray));
  }

  private static Reference from(UaNode source, NodeId type, NodeId target) {
    return new Reference(source.getNodeId(), type, target.expanded(), true);
  }

  private UaNode node(NodeId id) {
    return server.getAddressSpaceManager().getManagedNode(id).orElseThrow();
  }
}
