package io.pcdbridge.opcua.service;

import java.util.List;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.NodeManager;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.nodes.UaNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;

/** Makes it cheap for Milo to create a node from a standard type. */
final class ModellingRules {
  private ModellingRules() {}

  /**
   * For each member of a type, Milo goes through all references of the member's modelling rule, and
   * thousands lead back from there. That cost the first session most of a second. OPC UA asks only
   * for the references to a rule, and those stay.
   */
  static void dropInverseReferences(OpcUaServer server) {
    NodeManager<UaNode> standard = server.getOpcUaNamespace().getNodeManager();
    for (NodeId rule : List.of(NodeIds.ModellingRule_Mandatory, NodeIds.ModellingRule_Optional)) {
      for (Reference reference : standard.getReferences(rule)) {
        if (reference.isInverse()
            && NodeIds.HasModellingRule.equals(reference.getReferenceTypeId())) {
          standard.removeReference(reference);
        }
      }
    }
  }
}
