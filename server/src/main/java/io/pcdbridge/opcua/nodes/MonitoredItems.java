package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.opcua.model.NodeView;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.eclipse.milo.opcua.sdk.server.items.DataItem;
import org.eclipse.milo.opcua.sdk.server.items.MonitoredItem;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.UInteger;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives each monitored item the feed that its node and mode call for. Channels' threads never take
 * this object's lock.
 */
final class MonitoredItems {
  /** Each raw address costs memory that no configuration accounts for. */
  static final int MOST_RAW = 100_000;

  /** A device that answers sooner spares the client a first notification that is Bad. */
  private static final long FIRST_VALUE_MILLIS = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(MonitoredItems.class);

  private final Function<DataItem, Permissions> permissions;
  private final ScheduledExecutorService timer;
  private final int mostRaw;

  /** A disabled item has no feed. */
  private final IdentityHashMap<DataItem, @Nullable Feed> feeds = new IdentityHashMap<>();

  private PlantSnapshot snapshot;
  private int raw;
  private boolean rawLimitLogged;

  MonitoredItems(
      PlantSnapshot snapshot,
      Function<DataItem, Permissions> permissions,
      ScheduledExecutorService timer,
      int mostRaw) {
    this.snapshot = snapshot;
    this.permissions = permissions;
    this.timer = timer;
    this.mostRaw = mostRaw;
  }

  synchronized void add(List<DataItem> items) {
    items.forEach(item -> feeds.putIfAbsent(item, null));
    refresh(items);
  }

  /** After a change of mode or parameters. A new feed also sends the present value again. */
  synchronized void refresh(List<? extends MonitoredItem> items) {
    var started = new ArrayList<Feed>();
    for (MonitoredItem item : items) {
      if (item instanceof DataItem data && feeds.containsKey(data)) {
        replace(data, find(data), started);
      }
    }
    expectFirstValues(started);
  }

  /** Leaves alone each item whose device and tag are what they were. */
  synchronized void followReload(PlantSnapshot reloaded) {
    snapshot = reloaded;
    var started = new ArrayList<Feed>();
    for (DataItem item : new ArrayList<>(feeds.keySet())) {
      NodeView view = find(item);
      boolean untouched =
          feeds.get(item) instanceof TagFeed feed
              && view != null
              && view.content() instanceof NodeContent.OfTag value
              && feed.serves(snapshot.device(value), value.tag());
      if (!untouched) {
        replace(item, view, started);
      }
    }
    expectFirstValues(started);
  }

  synchronized void remove(List<DataItem> items) {
    for (DataItem item : items) {
      Feed feed = feeds.remove(item);
      if (feed != null) {
        retire(feed);
        feed.stop();
      }
    }
  }

  synchronized void removeAll() {
    remove(new ArrayList<>(feeds.keySet()));
  }

  private @Nullable NodeView find(DataItem item) {
    return snapshot.model().find(item.getReadValueId().getNodeId());
  }

  private void replace(DataItem item, @Nullable NodeView view, List<Feed> started) {
    Feed earlier = feeds.get(item);
    if (earlier != null) {
      retire(earlier);
    }
    Feed feed = item.isSamplingEnabled() ? start(item, view, earlier) : null;
    feeds.put(item, feed);
    if (feed instanceof TagFeed) {
      started.add(feed);
    }
    // Only now, so that the engine sees no moment without demand.
    if (earlier != null) {
      earlier.stop();
    }
  }

  private void retire(Feed feed) {
    feed.silence();
    if (feed instanceof TagFeed tagFeed && tagFeed.isRaw()) {
      raw--;
    }
  }

  private Feed start(DataItem item, @Nullable NodeView view, @Nullable Feed earlier) {
    PlantSnapshot now = snapshot;
    ReadValueId id = item.getReadValueId();
    NodeContent.OfTag value = new Reads(now, permissions.apply(item)).fromDevice(view, id);
    if (value != null) {
      var feed = new TagFeed(item, now.device(value), value.tag());
      if (!feed.isRaw() || admitRaw()) {
        feed.start(earlier);
        return feed;
      }
    }
    var feed =
        new MemoryFeed(
            item,
            value != null
                ? () -> DataValues.bad(StatusCodes.Bad_TooManyMonitoredItems)
                : () -> new Reads(now, permissions.apply(item)).fromMemory(view, id));
    feed.sample();
    if (view != null && changesByItself(view, id)) {
      feed.keepSampling(timer);
    }
    return feed;
  }

  private boolean admitRaw() {
    if (raw < mostRaw) {
      raw++;
      return true;
    }
    if (!rawLimitLogged) {
      rawLimitLogged = true;
      LOG.warn("clients subscribe to more than {} raw addresses; configure them as tags", mostRaw);
    }
    return false;
  }

  private static boolean changesByItself(NodeView view, ReadValueId id) {
    UInteger attribute = id.getAttributeId();
    return (view.content() instanceof NodeContent.Health && AttributeId.Value.isEqual(attribute))
        || AttributeId.UserAccessLevel.isEqual(attribute)
        || AttributeId.UserExecutable.isEqual(attribute);
  }

  private void expectFirstValues(List<Feed> started) {
    if (!started.isEmpty()) {
      timer.schedule(
          () -> started.forEach(Feed::admitWaiting), FIRST_VALUE_MILLIS, TimeUnit.MILLISECONDS);
    }
  }
}
