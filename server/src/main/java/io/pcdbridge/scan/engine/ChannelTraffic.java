package io.pcdbridge.scan.engine;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.Watch;
import io.pcdbridge.scan.line.TrafficTap;
import io.pcdbridge.scan.traffic.FaultArchive;
import io.pcdbridge.scan.traffic.FaultKind;
import io.pcdbridge.scan.traffic.FaultSeries;
import io.pcdbridge.scan.traffic.RecentFrames;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows a channel's traffic to those who watch it, and keeps what led up to a fault. */
final class ChannelTraffic implements TrafficTap, Consumer<PlantEvent> {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelTraffic.class);

  private final String channel;
  private final Loop loop;
  private final LeaseTerm term;
  private final @Nullable FaultArchive archive;
  private final @Nullable RecentFrames recent;
  private final List<Consumer<Trace>> listeners = new CopyOnWriteArrayList<>();

  /** The timeouts of a device that is known to be offline tell nothing new. */
  private final Set<String> offline = new HashSet<>();

  /** Without an archive nothing is kept. What fails because the term is over is no fault. */
  ChannelTraffic(String channel, Loop loop, @Nullable FaultArchive archive, LeaseTerm term) {
    this.term = term;
    this.channel = channel;
    this.loop = loop;
    this.archive = archive;
    recent = archive == null ? null : new RecentFrames();
  }

  Watch watch(Consumer<Trace> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  @Override
  public void passed(
      Trace.Kind kind, byte[] source, int from, int length, Supplier<String> meaning) {
    if (recent != null) {
      recent.add(loop.epochMillis(), kind, source, from, length, meaning);
    }
    if (!listeners.isEmpty()) {
      show(kind, Arrays.copyOfRange(source, from, from + length), meaning.get());
    }
  }

  @Override
  public void droppedMore(byte[] source, int from, int length, String cause, String causeOfAll) {
    if (recent != null) {
      recent.addToDropped(loop.epochMillis(), source, from, length, () -> causeOfAll);
    }
    if (!listeners.isEmpty()) {
      show(Trace.Kind.DROPPED, Arrays.copyOfRange(source, from, from + length), cause);
    }
  }

  @Override
  public void fault(FaultKind kind, String device, String cause) {
    if (archive == null
        || recent == null
        || term.isOver()
        || (kind == FaultKind.TIMEOUT && offline.contains(device))) {
      return;
    }
    if (kind == FaultKind.DEVICE_OFFLINE || kind == FaultKind.LINK_DOWN) {
      offline.add(device);
    }
    String variant = kind == FaultKind.REFUSAL ? cause : "";
    var likeness = new FaultSeries.Likeness(channel, device, kind, variant);
    archive.add(likeness, loop.epochMillis(), cause, recent::copy);
  }

  @Override
  public void heard(String device) {
    if (!offline.isEmpty()) {
      offline.remove(device);
      offline.remove("");
    }
  }

  /** Takes the channel's events, some of which are faults. */
  @Override
  public void accept(PlantEvent event) {
    if (event.kind() == PlantEvent.Kind.CHANNEL_DOWN) {
      fault(FaultKind.LINK_DOWN, "", event.message());
    } else if (event.kind() == PlantEvent.Kind.DEVICE_OFFLINE) {
      fault(FaultKind.DEVICE_OFFLINE, event.source(), event.message());
    }
  }

  private void show(Trace.Kind kind, byte[] bytes, String meaning) {
    var trace = new Trace(loop.epochMillis(), kind, bytes, meaning);
    for (Consumer<Trace> listener : listeners) {
      try {
        listener.accept(trace);
      } catch (RuntimeException | Error e) {
        LOG.error("A listener to a channel's traffic failed", e);
      }
    }
  }
}
