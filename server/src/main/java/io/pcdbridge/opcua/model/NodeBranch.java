package io.pcdbridge.opcua.model;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.core.driver.Method;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Supervision;
import io.pcdbridge.plant.Tag;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.util.Lazy;
import org.jspecify.annotations.Nullable;

/** The nodes of one device or one channel. Its folders are indexed when first browsed. */
final class NodeBranch {
  private static final String REARM = "_status.RearmHeartbeat";

  private final NodeView root;
  private final NodeContent.Owner owner;
  private final @Nullable Device device;
  private final Map<String, Tag> tags;
  private final Map<String, Method> methods = new LinkedHashMap<>();
  private final Map<String, NodeView> declared;
  private final Map<String, NodeView> health;
  private final Set<String> rearm;
  private final Lazy<Folders> folders = new Lazy<>();

  private NodeBranch(
      NodeView root,
      NodeContent.Owner owner,
      @Nullable Device device,
      List<Method> methods,
      Set<String> lacking) {
    this.root = root;
    this.owner = owner;
    this.device = device;
    this.tags = device == null ? Map.of() : device.tags();
    methods.forEach(method -> this.methods.put(method.name(), method));
    declared = Types.OURS.members(requireNonNull(root.type()));
    health = new LinkedHashMap<>(Types.OURS.health(owner.isChannel()));

    health.keySet().removeAll(lacking);
    rearm = lacking.contains(REARM) ? Set.of() : Set.of(REARM);
  }

  static NodeBranch of(Device device, boolean readOnly) {
    String name = device.name();
    NodeId type = Types.OURS.deviceType(device.station().typeName());
    return new NodeBranch(
        root(Ids.of(name), name, device.description(), Ids.DEVICES, type),
        new NodeContent.Owner(false, name, device.zone()),
        device,
        device.station().methods(),
        lacking(readOnly ? device.supervision().withoutWrites() : device.supervision()));
  }

  static NodeBranch of(Channel channel) {
    String name = channel.name();
    return new NodeBranch(
        root(Ids.channel(name), name, "", Ids.CHANNELS, Types.OURS.channelType()),
        new NodeContent.Owner(true, name, channel.zone()),
        null,
        channel.protocol().methods(),
        channel.link().backup().isPresent()
            ? Set.of(REARM)
            : Set.of(REARM, "LinkInUse", "OnBackup", "UnusedLinkError", "LinkChanges"));
  }

  private static NodeView root(NodeId id, String name, String text, NodeId folder, NodeId type) {
    return NodeView.instance(id, name, text, folder, type, NodeContent.Plain.OBJECT).organized();
  }

  /** The optional members of a device's type that its supervision gives no meaning. */
  private static Set<String> lacking(Supervision supervision) {
    Supervision.Heartbeat heartbeat = supervision.heartbeat();
    return Map.of(
            "_status.Heartbeat",
            heartbeat != null,
            "_status.ProgramRunning",
            supervision.lifeCounter() != null || supervision.runCheck() != null,
            "_status.ClockDrift",
            supervision.clockSync() != null,
            REARM,
            heartbeat != null && heartbeat.rearmWithin() != null)
        .entrySet()
        .stream()
        .filter(member -> !member.getValue())
        .map(Map.Entry::getKey)
        .collect(Collectors.toSet());
  }

  NodeView root() {
    return root;
  }

  boolean isLike(@Nullable NodeBranch other) {
    return other != null
        && root.equals(other.root)
        && methods.keySet().equals(other.methods.keySet())
        && health.keySet().equals(other.health.keySet())
        && rearm.equals(other.rearm)
        && tags.equals(other.tags);
  }

  /** The node of a name such as {@code Heating.Supply}, whose id the caller has at hand. */
  @Nullable NodeView member(NodeId id, String name) {
    String part = Folders.lastPart(name);
    String folder = Folders.folderOf(name);
    NodeId parent = folder.equals(Folders.TOP) ? root.id() : Ids.member(root.id(), folder);

    NodeView figure = health.get(name);
    if (figure != null && figure.content() instanceof NodeContent.Value value) {
      var content = new NodeContent.Health(value.shape(), owner, part);
      return NodeView.instance(id, part, figure.description(), parent, figure.type(), content);
    }
    if (rearm.contains(name)) {
      String text = requireNonNull(declared.get(name)).description();
      return NodeView.instance(id, part, text, parent, null, new NodeContent.Rearm(owner));
    }
    Method method = methods.get(name);
    if (method != null) {
      var content = new NodeContent.Action(owner, method);
      return NodeView.instance(id, part, method.description(), parent, null, content);
    }
    Tag tag = tags.get(name);
    if (tag != null) {
      return tagView(id, part, parent, tag);
    }
    if (folders.get(this::index).members(name).isEmpty()) {
      return null;
    }
    NodeView declaration = declared.get(name);
    String text = declaration == null ? "" : declaration.description();
    NodeView view =
        NodeView.instance(id, part, text, parent, NodeIds.FolderType, NodeContent.Plain.OBJECT);
    return declaration == null ? view.organized() : view;
  }

  /** The node of an address such as {@code input52:float32}. */
  @Nullable NodeView raw(NodeId id, String address) {
    try {
      return tagView(id, address, null, requireNonNull(device).rawAccess().tag(address));
    } catch (IllegalArgumentException noSuchAddress) {
      return null;
    }
  }

  private NodeView tagView(NodeId id, String name, @Nullable NodeId parent, Tag tag) {
    return NodeView.instance(
        id,
        name,
        tag.details().description(),
        parent,
        Properties.variableType(tag),
        new NodeContent.OfTag(requireNonNull(device), tag));
  }

  List<NodeId> members(String folder) {
    List<String> names = folders.get(this::index).members(folder);
    return new LazyList<>(names.size(), i -> Ids.member(root.id(), names.get(i)));
  }

  private Folders index() {
    return new Folders(
        List.of(tags.keySet(), methods.keySet(), health.keySet(), rearm), tags::containsKey);
  }
}
