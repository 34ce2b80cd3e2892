package io.pcdbridge.opcua.model;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.jspecify.annotations.Nullable;

/** Our object types, as the nodeset defines them. */
public final class Types {
  private static final String RESOURCE = "/nodesets/Pcdbridge.NodeSet2.xml";

  static final Types OURS = new Types(NodeSetReader.read(nodeSet()));

  private final Map<NodeId, NodeView> byId = new HashMap<>();
  private final Map<NodeId, List<NodeView>> byParent = new HashMap<>();
  private final Map<String, NodeId> typesByName = new HashMap<>();
  private final Map<NodeId, Map<String, NodeView>> membersByType = new HashMap<>();
  private final Map<String, NodeView> deviceHealth;
  private final Map<String, NodeView> channelHealth;

  private Types(List<NodeView> views) {
    for (NodeView view : views) {
      byId.put(view.id(), view);
      byParent.computeIfAbsent(view.parent(), unused -> new ArrayList<>()).add(view);
    }
    for (NodeView view : views) {
      if (view.content() == NodeContent.Plain.OBJECT_TYPE) {
        typesByName.put(view.text(), view.id());
        var members = new LinkedHashMap<>(members(requireNonNull(view.parent())));
        collect(view.id(), "", members);
        membersByType.put(view.id(), members);
      }
    }
    deviceHealth = variables(type("DeviceType"));
    channelHealth = variables(channelType());
  }

  /** The file that the types come from. */
  public static byte[] nodeSet() {
    try (InputStream in = requireNonNull(Types.class.getResourceAsStream(RESOURCE), RESOURCE)) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Nullable NodeView find(NodeId id) {
    return byId.get(id);
  }

  /** Also answers for a standard node, such as BaseObjectType. */
  List<NodeView> children(NodeId parent) {
    return byParent.getOrDefault(parent, List.of());
  }

  /** What a type declares or inherits, by names such as {@code _pcd.Clock}. */
  Map<String, NodeView> members(NodeId type) {
    return membersByType.getOrDefault(type, Map.of());
  }

  /** The variables that every device or every channel has. The engine gives their values. */
  Map<String, NodeView> health(boolean ofChannel) {
    return ofChannel ? channelHealth : deviceHealth;
  }

  NodeId channelType() {
    return type("ChannelType");
  }

  NodeId deviceType(String name) {
    return typesByName.getOrDefault(name, type("DeviceType"));
  }

  private NodeId type(String name) {
    return requireNonNull(typesByName.get(name), name);
  }

  private void collect(NodeId parent, String prefix, Map<String, NodeView> members) {
    for (NodeView child : children(parent)) {
      if (child.relation().equals(NodeIds.HasComponent)) {
        members.put(prefix + child.text(), child);
        collect(child.id(), prefix + child.text() + ".", members);
      }
    }
  }

  private Map<String, NodeView> variables(NodeId type) {
    var variables = new LinkedHashMap<>(members(type));
    variables.values().removeIf(view -> view.nodeClass() != NodeClass.Variable);
    return variables;
  }
}
