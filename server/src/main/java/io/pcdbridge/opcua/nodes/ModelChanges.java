package io.pcdbridge.opcua.nodes;

import static java.util.Objects.requireNonNull;
import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.ubyte;

import io.pcdbridge.opcua.model.NodeView;
import io.pcdbridge.opcua.model.PlantModel;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.sdk.server.OpcUaServer;
import org.eclipse.milo.opcua.sdk.server.model.objects.GeneralModelChangeEventTypeNode;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.enumerated.ModelChangeStructureVerbMask;
import org.eclipse.milo.opcua.stack.core.types.structured.ModelChangeStructureDataType;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells clients that keep a copy of the tree which devices and channels to browse again. */
final class ModelChanges {
  private static final Logger LOG = LoggerFactory.getLogger(ModelChanges.class);

  private static final int ADDED = ModelChangeStructureVerbMask.NodeAdded.getValue();
  private static final int DELETED = ModelChangeStructureVerbMask.NodeDeleted.getValue();
  private static final int CHANGED =
      ModelChangeStructureVerbMask.ReferenceAdded.getValue()
          | ModelChangeStructureVerbMask.ReferenceDeleted.getValue();

  private ModelChanges() {}

  static void announce(OpcUaServer server, PlantModel before, PlantModel after) {
    ModelChangeStructureDataType[] changes =
        Stream.concat(
                before.branchesUnlikeIn(after).stream()
                    .map(view -> change(view, after.find(view.id()) == null ? DELETED : CHANGED)),
                after.branchesUnlikeIn(before).stream()
                    .filter(view -> before.find(view.id()) == null)
                    .map(view -> change(view, ADDED)))
            .toArray(ModelChangeStructureDataType[]::new);
    if (changes.length == 0) {
      return;
    }
    try {
      fire(server, changes);
    } catch (UaException e) {
      LOG.error("clients could not be told of the reload", e);
    }
  }

  private static ModelChangeStructureDataType change(NodeView view, int verb) {
    return new ModelChangeStructureDataType(view.id(), requireNonNull(view.type()), ubyte(verb));
  }

  private static void fire(OpcUaServer server, ModelChangeStructureDataType[] changes)
      throws UaException {
    var event =
        (GeneralModelChangeEventTypeNode)
            Events.create(
                server, NodeIds.GeneralModelChangeEventType, "The configuration was reloaded", 100);
    try {
      event.setChanges(changes);
      server.getEventNotifier().fire(event);
    } finally {
      event.delete();
    }
  }
}
