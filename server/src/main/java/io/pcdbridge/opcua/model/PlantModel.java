package io.pcdbridge.opcua.model;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.TagPath;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.jspecify.annotations.Nullable;

/** All our nodes for one state of the configuration. Making it costs nothing per tag. */
public final class PlantModel {

  private static final String IN_CHANNELS = Ids.CHANNELS.getIdentifier() + ".";

  private final Map<String, NodeBranch> devices = new LinkedHashMap<>();
  private final Map<String, NodeBranch> channels = new LinkedHashMap<>();
  private final AlarmNodes alarms;
  private final ServiceNodes services;

  public PlantModel(
      List<Channel> channels,
      List<Device> devices,
      List<String> brokers,
      boolean inPair,
      boolean readOnly) {
    channels.forEach(
        channel -> this.channels.put(Ids.channelKey(channel.name()), NodeBranch.of(channel)));
    devices.forEach(device -> this.devices.put(device.name(), NodeBranch.of(device, readOnly)));
    alarms = new AlarmNodes(channels, devices);
    this.services = new ServiceNodes(brokers, inPair);
  }

  /** The folders under Objects. */
  public List<NodeView> roots() {
    List<NodeView> roots = new ArrayList<>(plantRoots());
    if (listsAlarms()) {
      roots.add(alarms.root());
    }
    roots.addAll(services.roots());
    return roots;
  }

  boolean listsAlarms() {
    return alarms.isListed();
  }

  private static List<NodeView> plantRoots() {
    return List.of(
        root(Ids.DEVICES, "Devices", "The stations of the plant, with their tags"),
        root(Ids.CHANNELS, "Channels", "The wires and sockets that reach the devices"));
  }

  /** Those of our nodes whose parent is a standard node. */
  public List<NodeView> childrenOfStandard(NodeId standard) {
    return standard.equals(NodeIds.ObjectsFolder) ? roots() : Types.OURS.children(standard);
  }

  private static NodeView root(NodeId id, String name, String description) {
    return NodeView.instance(
            id,
            name,
            description,
            NodeIds.ObjectsFolder,
            NodeIds.FolderType,
            NodeContent.Plain.OBJECT)
        .organized();
  }

  public @Nullable NodeView find(NodeId id) {
    return find(id, HistoryNodes.DEPTH);
  }

  /** The id of a property holds its owner's, which may hold another, down to this depth. */
  private @Nullable NodeView find(NodeId id, int depth) {
    if (id.getNamespaceIndex().intValue() != Ids.TAGS
        || !(id.getIdentifier() instanceof String text)) {
      return Types.OURS.find(id);
    }
    Place place = place(text);
    if (place != null) {
      return place.view(id);
    }
    NodeView ofAlarm = alarms.find(id, text);
    if (ofAlarm != null) {
      return ofAlarm;
    }
    NodeView ofService = services.find(id);
    if (ofService != null) {
      return ofService;
    }
    int dot = text.indexOf('.');
    if (dot < 0 || !text.startsWith("@")) {
      return withId(plantRoots(), id);
    }
    NodeView ownersView = depth == 0 ? null : find(Ids.of(text.substring(dot + 1)), depth - 1);
    return ownersView == null ? null : withId(Properties.of(ownersView), id);
  }

  /** All of a node's references. */
  public List<NodeReference> edges(NodeView view) {
    List<NodeReference> above = NodeReference.above(view);
    List<NodeId> children = children(view);
    return new LazyList<>(
        above.size() + children.size(),
        i ->
            i < above.size()
                ? above.get(i)
                : NodeReference.to(requireNonNull(find(children.get(i - above.size())))));
  }

  /** The targets of a node's forward hierarchical references. A long list is not copied. */
  List<NodeId> children(NodeView view) {
    NodeId id = view.id();
    if (id.equals(Ids.DEVICES) || id.equals(Ids.CHANNELS)) {
      Map<String, NodeBranch> branches = id.equals(Ids.DEVICES) ? devices : channels;
      return branches.values().stream().map(branch -> branch.root().id()).toList();
    }
    if (!(id.getIdentifier() instanceof String text)) {
      return Types.OURS.children(id).stream().map(NodeView::id).toList();
    }
    if (services.find(id) != null) {
      return services.children(id);
    }
    List<NodeId> ofAlarm = alarms.children(id, text);
    if (ofAlarm != null) {
      return ofAlarm;
    }
    Place place = place(text);
    List<NodeId> members =
        place == null || place.raw() ? List.of() : place.branch().members(place.name());
    List<NodeView> properties = Properties.of(view);
    return properties.isEmpty()
        ? members
        : Stream.concat(properties.stream().map(NodeView::id), members.stream()).toList();
  }

  /** The child with this browse name, found without going through a folder. */
  public @Nullable NodeView child(NodeView parent, QualifiedName name) {
    String text = Objects.toString(name.name(), "");
    List<NodeId> candidates;
    if (!(parent.id().getIdentifier() instanceof String parentText)
        || services.find(parent.id()) != null) {
      candidates = children(parent);
    } else if (parent.id().equals(Ids.DEVICES)) {
      candidates = List.of(Ids.of(text));
    } else if (parent.id().equals(Ids.CHANNELS)) {
      candidates = List.of(Ids.channel(text));
    } else {
      candidates =
          Objects.requireNonNullElse(
              alarms.candidates(parent.id(), parentText, text),
              List.of(Ids.member(parent.id(), text), Ids.property(parent.id(), text)));
    }
    for (NodeId id : candidates) {
      NodeView view = find(id);
      if (view != null && view.name().equals(name) && parent.id().equals(view.parent())) {
        return view;
      }
    }
    return null;
  }

  /** The devices, channels and brokers that the other model lacks, or has with other nodes. */
  public List<NodeView> branchesUnlikeIn(PlantModel other) {
    return Stream.of(
            unlike(devices, other.devices),
            unlike(channels, other.channels),
            services.missingIn(other.services).stream())
        .flatMap(views -> views)
        .toList();
  }

  /** The folder of the alarms, if either model lists it and the other has other alarms. */
  public Optional<NodeView> alarmsUnlikeIn(PlantModel other) {
    return (listsAlarms() || other.listsAlarms()) && !alarms.hasSameAlarms(other.alarms)
        ? Optional.of(alarms.root())
        : Optional.empty();
  }

  private static Stream<NodeView> unlike(
      Map<String, NodeBranch> these, Map<String, NodeBranch> those) {
    return these.entrySet().stream()
        .filter(entry -> !entry.getValue().isLike(those.get(entry.getKey())))
        .map(entry -> entry.getValue().root());
  }

  private @Nullable Place place(String text) {
    boolean inChannels = text.startsWith(IN_CHANNELS);
    String rest = inChannels ? text.substring(IN_CHANNELS.length()) : text;
    TagPath path = TagPath.parse(rest).orElse(null);
    NodeBranch branch = (inChannels ? channels : devices).get(path == null ? rest : path.device());
    if (branch == null) {
      return null;
    }
    if (path == null) {
      return new Place(branch, Folders.TOP, false);
    }
    return path.raw() && inChannels ? null : new Place(branch, path.name(), path.raw());
  }

  private static @Nullable NodeView withId(List<NodeView> views, NodeId id) {
    return views.stream().filter(view -> view.id().equals(id)).findFirst().orElse(null);
  }

  private record Place(NodeBranch branch, String name, boolean raw) {
    @Nullable NodeView view(NodeId id) {
      if (raw) {
        return branch.raw(id, name);
      }
      return name.equals(Folders.TOP) ? branch.root() : branch.member(id, name);
    }
  }
}
