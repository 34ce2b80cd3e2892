package io.pcdbridge.opcua.nodes;

import io.pcdbridge.opcua.event.EventDelivery;
import io.pcdbridge.opcua.items.MonitoredEvents;
import io.pcdbridge.opcua.security.SessionRights;
import io.pcdbridge.scan.Watch;
import java.util.function.Supplier;
import org.eclipse.milo.opcua.sdk.server.EventListener;
import org.eclipse.milo.opcua.sdk.server.EventNotifier;
import org.eclipse.milo.opcua.sdk.server.model.objects.BaseEventTypeNode;

/** Learns from Milo who subscribes to the Server object's events. */
public final class EventSubscribers implements EventNotifier {
  private final EventDelivery delivery;
  private Supplier<Watch> openInterest = () -> () -> {};
  private Watch interest = () -> {};

  public EventSubscribers(SessionRights access) {
    delivery = new EventDelivery(access);
  }

  public EventDelivery delivery() {
    return delivery;
  }

  /** Call it when the roles, or the role that gets events, may have changed. */
  public void followRights() {
    delivery.followRights();
  }

  /** What this gives is kept open for as long as anyone subscribes. */
  synchronized void whileSubscribed(Supplier<Watch> open) {
    openInterest = open;
  }

  @Override
  public void fire(BaseEventTypeNode event) {
    delivery.sendNode(event);
  }

  @Override
  public synchronized void register(EventListener listener) {
    if (listener instanceof MonitoredEvents item) {
      boolean first = delivery.isEmpty();
      delivery.add(item);
      if (first) {
        interest = openInterest.get();
      }
    }
  }

  @Override
  public synchronized void unregister(EventListener listener) {
    if (listener instanceof MonitoredEvents item && !delivery.isEmpty()) {
      delivery.remove(item);
      if (delivery.isEmpty()) {
        interest.close();
      }
    }
  }
}
