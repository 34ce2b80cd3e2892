package io.pcdbridge.opcua.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.jspecify.annotations.Nullable;

/**
 * The folder of the MQTT brokers and the object of a pair, which exist only if they are configured.
 * They have no types of their own, since those would show in every server.
 */
final class ServiceNodes {
  private final Map<NodeId, NodeView> byId = new HashMap<>();
  private final Map<NodeId, List<NodeView>> byParent = new HashMap<>();

  ServiceNodes(List<String> brokers, boolean inPair) {
    addBrokers(brokers);
    if (inPair) {
      addPair();
    }
  }

  private void addPair() {
    NodeId pair = Ids.REDUNDANCY;
    add(
        object(
            pair,
            "Redundancy",
            "This server's place in its pair",
            NodeIds.ObjectsFolder,
            NodeIds.BaseObjectType));
    for (PairVariable variable : PairVariable.values()) {
      add(
          NodeView.instance(
              Ids.member(pair, variable.browseName()),
              variable.browseName(),
              variable.description(),
              pair,
              NodeIds.BaseDataVariableType,
              new NodeContent.OfPair(variable)));
    }
    add(
        NodeView.instance(
            Ids.member(pair, "Handover"),
            "Handover",
            "Makes the partner active",
            pair,
            null,
            new NodeContent.Handover()));
  }

  private void addBrokers(List<String> names) {
    if (!names.isEmpty()) {
      add(
          object(
              Ids.BROKERS,
              "Brokers",
              "The MQTT brokers that tags are published to",
              NodeIds.ObjectsFolder,
              NodeIds.FolderType));
    }
    for (String name : names) {
      NodeId broker = Ids.member(Ids.BROKERS, Ids.channelKey(name));
      add(object(broker, name, "", Ids.BROKERS, NodeIds.BaseObjectType));
      for (BrokerVariable variable : BrokerVariable.values()) {
        add(
            NodeView.instance(
                Ids.member(broker, variable.browseName()),
                variable.browseName(),
                variable.description(),
                broker,
                NodeIds.BaseDataVariableType,
                new NodeContent.OfBroker(name, variable)));
      }
    }
  }

  List<NodeView> roots() {
    return below(NodeIds.ObjectsFolder);
  }

  @Nullable NodeView find(NodeId id) {
    return byId.get(id);
  }

  List<NodeId> children(NodeId parent) {
    return below(parent).stream().map(NodeView::id).toList();
  }

  /** The folder and the brokers that the other lacks. */
  List<NodeView> missingIn(ServiceNodes other) {
    List<NodeView> missing = new ArrayList<>(below(NodeIds.ObjectsFolder));
    missing.addAll(below(Ids.BROKERS));
    missing.removeIf(view -> other.find(view.id()) != null);
    return missing;
  }

  private List<NodeView> below(NodeId parent) {
    return byParent.getOrDefault(parent, List.of());
  }

  private void add(NodeView view) {
    byId.put(view.id(), view);
    byParent.computeIfAbsent(view.parent(), unused -> new ArrayList<>()).add(view);
  }

  private static NodeView object(NodeId id, String name, String text, NodeId parent, NodeId type) {
    return NodeView.instance(id, name, text, parent, type, NodeContent.Plain.OBJECT).organized();
  }
}
