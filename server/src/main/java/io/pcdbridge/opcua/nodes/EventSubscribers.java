package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.Role;
import io.pcdbridge.opcua.security.SessionRights;
import io.pcdbridge.scan.Watch;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.EventListener;
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;

/** Those who subscribe to the Server object's events. Rights are checked for each event. */
public final class EventSubscribers implements EventNotifier {
  private final SessionRights access;
  private final Set<EventListener> listeners = ConcurrentHashMap.newKeySet();
  private Supplier<Watch> openInterest = () -> () -> {};
  private Watch interest = () -> {};

  public EventSubscribers(SessionRights access) {
    this.access = access;
  }

  /** What this gives is kept open for as long as anyone subscribes. */
  synchronized void whileSubscribed(Supplier<Watch> open) {
    openInterest = open;
  }

  boolean isEmpty() {
    return listeners.isEmpty();
  }

  @Override
  public void fire(BaseEventTypeNode event) {
    fire(event, Role.VIEWER);
  }

  void firePlantEvent(BaseEventTypeNode event) {
    fire(event, access.eventRole());
  }

  @Override
  public synchronized void register(EventListener listener) {
    if (listeners.add(listener) && listeners.size() == 1) {
      interest = openInterest.get();
    }
  }

  @Override
  public synchronized void unregister(EventListener listener) {
    if (listeners.remove(listener) && listeners.isEmpty()) {
      interest.close();
    }
  }

  private void fire(BaseEventTypeNode event, Role needed) {
    for (EventListener listener : listeners) {
      if (listener instanceof MonitoredItem item
          && access.role(item.getSession()).includes(needed)) {
        listener.onEvent(event);
      }
    }
  }
}
