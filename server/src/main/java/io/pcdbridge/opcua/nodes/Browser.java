package io.pcdbridge.opcua.nodes;

import io.pcdbridge.opcua.model.NodeReference;
import io.pcdbridge.opcua.model.NodeView;
import io.pcdbridge.opcua.model.PlantModel;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.eclipse.milo.opcua.sdk.core.Reference;
import org.eclipse.milo.opcua.sdk.server.ContinuationPoint;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.Session;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.ByteString;
import org.eclipse.milo.opcua.stack.core.types.builtin.ExpandedNodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.LocalizedText;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseResultMask;
import org.eclipse.milo.opcua.stack.core.types.enumerated.NodeClass;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseResult;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.RelativePathElement;
import org.jspecify.annotations.Nullable;

/**
 * Serves one Browse or TranslateBrowsePaths request. Milo's own way reads and browses every child
 * of a folder for each page and for each step of a path, which a large folder cannot bear.
 */
final class Browser {
  /** About what a reference takes on the wire beside its id and two names. */
  private static final int FIXED_BYTES = 40;

  /**
   * A response stays within a message: this much for whole folders, and as much again for pages.
   */
  private static final int BYTES = 900_000;

  private final OpcUaServer server;
  private final PlantModel model;
  private long roomForWholeFolders = BYTES;

  Browser(OpcUaServer server, PlantModel model) {
    this.server = server;
    this.model = model;
  }

  /** The first page, of at most {@code most} references, for one of a request's {@code nodes}. */
  BrowseResult browse(BrowseDescription wanted, Session session, int most, int nodes) {
    NodeView view = model.find(wanted.getNodeId());
    BrowseDirection direction = wanted.getBrowseDirection();
    NodeId type = wanted.getReferenceTypeId();
    if (view == null) {
      return failed(StatusCodes.Bad_NodeIdUnknown);
    }
    if (direction == null || direction == BrowseDirection.Invalid) {
      return failed(StatusCodes.Bad_BrowseDirectionInvalid);
    }
    if (type.isNotNull() && !server.getReferenceTypeTree().containsType(type)) {
      return failed(StatusCodes.Bad_ReferenceTypeIdInvalid);
    }

    List<NodeReference> edges =
        direction == BrowseDirection.Inverse ? NodeReference.above(view) : model.edges(view);
    IntStream.Builder matches = IntStream.builder();
    int longestId = 0;
    for (int i = 0; i < edges.size(); i++) {
      NodeReference edge = edges.get(i);
      if (matches(edge, wanted)) {
        matches.add(i);
        longestId = Math.max(longestId, edge.target().getIdentifier().toString().length());
      }
    }
    var rest = new Rest(edges, matches.build().toArray(), wanted.getResultMask().intValue());
    int each = FIXED_BYTES + 3 * longestId;
    long whole = (long) each * rest.size();
    if (rest.size() <= most && whole <= roomForWholeFolders) {
      roomForWholeFolders -= whole;
      return page(rest, most, session);
    }
    return page(rest, Math.min(most, 1 + BYTES / nodes / each), session);
  }

  private BrowseResult page(Rest rest, int size, Session session) {
    if (rest.size() <= size) {
      return new BrowseResult(StatusCode.GOOD, null, rest.toArray(ReferenceDescription[]::new));
    }
    Map<ByteString, ContinuationPoint> points = session.getBrowseContinuationPoints();
    if (points.size()
        >= server.getConfig().getLimits().getMaxBrowseContinuationPoints().intValue()) {
      return failed(StatusCodes.Bad_NoContinuationPoints);
    }
    ReferenceDescription[] first = rest.subList(0, size).toArray(ReferenceDescription[]::new);
    rest.subList(0, size).clear();
    var point = new ContinuationPoint(rest, size);
    points.put(point.id(), point);
    return new BrowseResult(StatusCode.GOOD, point.id(), first);
  }

  /** Where one element of a path leads from a node, ours or Milo's. */
  List<NodeId> step(NodeId from, RelativePathElement element) {
    NodeView view = model.find(from);
    List<NodeReference> edges = new ArrayList<>();
    if (view != null) {
      edges.addAll(NodeReference.above(view));
      NodeView child = model.child(view, element.getTargetName());
      if (child != null) {
        edges.add(NodeReference.to(child));
      }
    } else {
      PlantModel.attachedTo(from).forEach(child -> edges.add(NodeReference.to(child)));
      for (Reference reference : server.getAddressSpaceManager().getManagedReferences(from)) {
        reference
            .getTargetNodeId()
            .toNodeId(server.getNamespaceTable())
            .map(
                target ->
                    new NodeReference(
                        reference.getReferenceTypeId(), reference.isForward(), target))
            .ifPresent(edges::add);
      }
    }
    return edges.stream()
        .filter(edge -> edge.forward() != element.getIsInverse())
        .filter(edge -> isOfType(edge, element.getReferenceTypeId(), element.getIncludeSubtypes()))
        .map(NodeReference::target)
        .filter(target -> element.getTargetName().equals(summary(target).name()))
        .distinct()
        .toList();
  }

  boolean exists(NodeId id) {
    return summary(id).nodeClass() != NodeClass.Unspecified;
  }

  private boolean matches(NodeReference edge, BrowseDescription wanted) {
    BrowseDirection direction = wanted.getBrowseDirection();
    int classes = wanted.getNodeClassMask().intValue();
    return (direction == BrowseDirection.Both
            || edge.forward() == (direction == BrowseDirection.Forward))
        && isOfType(edge, wanted.getReferenceTypeId(), wanted.getIncludeSubtypes())
        && (classes == 0 || (classes & summary(edge.target()).nodeClass().getValue()) != 0);
  }

  private boolean isOfType(NodeReference edge, NodeId type, boolean orSubtype) {
    return type.isNull()
        || edge.type().equals(type)
        || (orSubtype && server.getReferenceTypeTree().isSubtypeOf(edge.type(), type));
  }

  private record Summary(QualifiedName name, NodeClass nodeClass, @Nullable NodeId type) {}

  private Summary summary(NodeId id) {
    NodeView view = model.find(id);
    if (view != null) {
      return new Summary(view.name(), view.nodeClass(), view.type());
    }
    // Of the standard nodes that have a type, ours point only to Objects and to modelling rules.
    NodeId type = id.equals(NodeIds.ObjectsFolder) ? NodeIds.FolderType : NodeIds.ModellingRuleType;
    return server
        .getAddressSpaceManager()
        .getManagedNode(id)
        .map(
            node ->
                new Summary(
                    node.getBrowseName(),
                    node.getNodeClass(),
                    node.getNodeClass() == NodeClass.Object ? type : null))
        .orElseGet(() -> new Summary(QualifiedName.NULL_VALUE, NodeClass.Unspecified, null));
  }

  private static BrowseResult failed(long status) {
    return new BrowseResult(new StatusCode(status), null, new ReferenceDescription[0]);
  }

  /** The references not sent yet. Milo's BrowseNext takes pages off its head. */
  private final class Rest extends AbstractList<ReferenceDescription> {
    private final List<NodeReference> edges;
    private final int[] matches;
    private final int fields;
    private int sent;

    Rest(List<NodeReference> edges, int[] matches, int fields) {
      this.edges = edges;
      this.matches = matches;
      this.fields = fields;
    }

    @Override
    public ReferenceDescription get(int index) {
      NodeReference edge = edges.get(matches[sent + index]);
      Summary target = summary(edge.target());
      NodeId type = has(BrowseResultMask.TypeDefinition) ? target.type() : null;
      return new ReferenceDescription(
          has(BrowseResultMask.ReferenceTypeId) ? edge.type() : NodeId.NULL_VALUE,
          has(BrowseResultMask.IsForward) && edge.forward(),
          edge.target().expanded(),
          has(BrowseResultMask.BrowseName) ? target.name() : QualifiedName.NULL_VALUE,
          has(BrowseResultMask.DisplayName)
              ? new LocalizedText(null, target.name().name())
              : LocalizedText.NULL_VALUE,
          has(BrowseResultMask.NodeClass) ? target.nodeClass() : NodeClass.Unspecified,
          type == null ? ExpandedNodeId.NULL_VALUE : type.expanded());
    }

    private boolean has(BrowseResultMask field) {
      return (fields & field.getValue()) != 0;
    }

    @Override
    public int size() {
      return matches.length - sent;
    }

    @Override
    protected void removeRange(int head, int end) {
      sent += end;
    }
  }
}
