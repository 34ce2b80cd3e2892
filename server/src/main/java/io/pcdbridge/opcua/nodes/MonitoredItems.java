package io.pcdbridge.opcua.nodes;

import io.pcdbridge.access.Permissions;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.opcua.model.NodeView;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.PlantBindings;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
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
final class MonitoredItems extends PlantBindings<DataItem, Feed> {
  /** Each raw address costs memory that no configuration accounts for. */
  static final int MOST_RAW = 100_000;

  /** A device that answers sooner spares the client a first notification that is Bad. */
  private static final long FIRST_VALUE_MILLIS = 1000;

  private static final Logger LOG = LoggerFactory.getLogger(MonitoredItems.class);

  private final Function<DataItem, Permissions> permissions;
  private final ScheduledExecutorService timer;
  private final int mostRaw;

  /** The tag feeds of the request or reload under way, which have no value yet. */
  private List<Feed> started = new ArrayList<>();

  private Supplier<PlantSnapshot> renew;
  private BiConsumer<PlantSnapshot, PlantSnapshot> moved = (before, after) -> {};
  private @Nullable PlantSnapshot beforeReload;

  private PlantSnapshot snapshot;
  private int raw;
  private boolean rawLimitLogged;

  MonitoredItems(
      PlantSnapshot snapshot,
      Function<DataItem, Permissions> permissions,
      ScheduledExecutorService timer,
      int mostRaw) {
    super(new IdentityHashMap<>());
    this.snapshot = snapshot;
    this.renew = () -> snapshot;
    this.permissions = permissions;
    this.timer = timer;
    this.mostRaw = mostRaw;
  }

  /**
   * From now on each reload moves the items to the snapshot that {@code renew} gives, and then
   * calls {@code moved}.
   */
  synchronized void follow(
      LivePlant plant,
      Supplier<PlantSnapshot> renew,
      BiConsumer<PlantSnapshot, PlantSnapshot> moved) {
    this.renew = renew;
    this.moved = moved;
    followReloads(plant);
  }

  synchronized void add(List<DataItem> items) {
    items.forEach(this::rebind);
    expectFirstValues();
  }

  /** After a change of mode or parameters. A new feed also sends the present value again. */
  synchronized void refresh(List<? extends MonitoredItem> items) {
    for (MonitoredItem item : items) {
      if (item instanceof DataItem data && hasKey(data)) {
        rebind(data);
      }
    }
    expectFirstValues();
  }

  synchronized void remove(List<DataItem> items) {
    items.forEach(this::unbind);
  }

  @Override
  protected void beforeRebinding() {
    beforeReload = snapshot;
    snapshot = renew.get();
  }

  @Override
  protected void afterRebinding() {
    PlantSnapshot before = Objects.requireNonNull(beforeReload);
    beforeReload = null;
    expectFirstValues();
    moved.accept(before, snapshot);
  }

  @Override
  protected boolean isCurrent(DataItem item, Feed feed) {
    NodeView view = find(item);
    return feed instanceof TagFeed tagFeed
        && view != null
        && view.content() instanceof NodeContent.InDevice value
        && tagFeed.serves(snapshot.device(value), value.tag());
  }

  /** A disabled item has no feed. */
  @Override
  protected @Nullable Feed bind(DataItem item, @Nullable Feed earlier) {
    Feed feed = item.isSamplingEnabled() ? start(item, find(item), earlier) : null;
    if (feed instanceof TagFeed) {
      started.add(feed);
    }
    return feed;
  }

  @Override
  protected void retire(Feed feed) {
    feed.silence();
    if (feed instanceof TagFeed tagFeed && tagFeed.isRaw()) {
      raw--;
    }
  }

  @Override
  protected void release(Feed feed) {
    feed.stop();
  }

  private @Nullable NodeView find(DataItem item) {
    return snapshot.model().find(item.getReadValueId().getNodeId());
  }

  private Feed start(DataItem item, @Nullable NodeView view, @Nullable Feed earlier) {
    PlantSnapshot now = snapshot;
    ReadValueId id = item.getReadValueId();
    NodeContent.InDevice value = new Reads(now, permissions.apply(item)).fromDevice(view, id);
    if (value != null) {
      var feed = new TagFeed(item, now.device(value), value);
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
    boolean live =
        view.content() instanceof NodeContent.Health
            || view.content() instanceof NodeContent.OfBroker
            || view.content() instanceof NodeContent.OfPair
            || view.content() instanceof NodeContent.OfAlarm;
    return (live && AttributeId.Value.isEqual(attribute))
        || AttributeId.UserAccessLevel.isEqual(attribute)
        || AttributeId.UserExecutable.isEqual(attribute);
  }

  private void expectFirstValues() {
    if (!started.isEmpty()) {
      List<Feed> waiting = started;
      started = new ArrayList<>();
      timer.schedule(
          () -> waiting.forEach(Feed::reportWaiting), FIRST_VALUE_MILLIS, TimeUnit.MILLISECONDS);
    }
  }
}
