package io.pcdbridge.scan.engine.channel;

import io.pcdbridge.core.driver.Framer;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Peer;
import io.pcdbridge.core.link.Sender;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.scan.Trace;
import io.pcdbridge.scan.line.CounterSet;
import io.pcdbridge.scan.line.FrameStream;
import io.pcdbridge.scan.line.InputFirstLoop;
import io.pcdbridge.scan.line.TrafficTap;
import io.pcdbridge.scan.traffic.FaultKind;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes what the devices of a channel send unasked, and hands each frame to its device. */
public final class FrameDispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(FrameDispatcher.class);

  /** A server that sends nothing but broken frames must not be called again and again at once. */
  private static final long RECONNECT_DELAY = Duration.ofMillis(250).toNanos();

  private static final long WARNINGS_APART = Duration.ofMinutes(1).toNanos();

  private final String channel;
  private final LinkSettings settings;
  private final Framer framer;
  private final ChannelContext parts;
  private final InputFirstLoop silences;
  private final TrafficTap traffic;
  private final Collection<ChannelDevice> devices;

  /** One for each connection. The key is null for a link that has no callers. */
  private final Map<@Nullable Peer, FrameStream> streams = new HashMap<>();

  private Loop.Timer reconnecting = Loop.Timer.NONE;
  private long nextWarning;

  public FrameDispatcher(
      Channel channel,
      Framer framer,
      ChannelContext parts,
      InputFirstLoop silences,
      Collection<ChannelDevice> devices) {
    this.channel = channel.name();
    this.settings = channel.link();
    this.framer = framer;
    this.parts = parts;
    this.silences = silences;
    this.traffic = parts.traffic();
    this.devices = devices;
    nextWarning = parts.loop().nanoTime();
  }

  public void changed(Link.State state, String cause) {
    close();
    if (state == Link.State.UP && !settings.address().kind().listens()) {

      stream(null);
    } else if (state == Link.State.OPENING || state == Link.State.IDLE) {
      pushers().forEach(device -> device.lose("the link closed: " + cause));
    }
  }

  public void left(Peer peer) {
    FrameStream stream = streams.remove(peer);
    if (stream != null) {
      stream.close("the connection");
      lose(peer, "the connection" + from(peer) + " has ended");
    }
  }

  public void close() {
    reconnecting.cancel();
    streams.values().forEach(stream -> stream.close("the connection"));
    streams.clear();
  }

  public void received(byte[] bytes, @Nullable Peer peer) {
    if (settings.address().kind().hasDatagrams()) {
      FrameStream.datagram(bytes, framer, parts.loop(), new Source(peer));
    } else {
      stream(peer).add(bytes);
    }
  }

  /**
   * Begun with its connection: a serial line is known to be between frames only after a silence.
   */
  public FrameStream stream(@Nullable Peer peer) {
    return streams.computeIfAbsent(
        peer,
        key ->
            new FrameStream(
                framer,
                peer == null ? silences : silences.of(peer),
                settings.reception().serialLine(),
                new Source(peer)));
  }

  private void lose(@Nullable Peer peer, String cause) {
    pushers().filter(device -> device.isAt(peer)).forEach(device -> device.lose(cause));
  }

  public void drop(byte[] bytes, String cause) {
    parts.counterSet().add(CounterSet.Count.STRAYS);
    parts.health().error(cause);
    traffic.passed(Trace.Kind.DROPPED, bytes, () -> "dropped: " + cause);
    traffic.fault(FaultKind.DROPPED_FRAME, "", cause);
    long now = parts.loop().nanoTime();
    if (now - nextWarning >= 0) {
      nextWarning = now + WARNINGS_APART;
      LOG.warn("Channel {} drops frames: {}", channel, cause);
    }
  }

  private Stream<PushingDevice> pushers() {
    return devices.stream().map(PushingDevice.class::cast);
  }

  private static String from(@Nullable Peer peer) {
    return peer == null ? "" : from(peer.address());
  }

  private static String from(InetSocketAddress sender) {
    return " from " + Sender.of(sender);
  }

  /** It may be kept for long, so it holds neither the device nor the connection. */
  private static Supplier<String> describe(String device, int length, @Nullable Peer peer) {
    InetSocketAddress sender = peer == null ? null : peer.address();
    return () -> device + ": " + length + " bytes" + (sender == null ? "" : from(sender));
  }

  /** Hears the frames of one sender. */
  private final class Source implements FrameStream.Listener {
    private final @Nullable Peer peer;

    Source(@Nullable Peer peer) {
      this.peer = peer;
    }

    @Override
    public void frame(byte[] frame) {
      try {
        for (PushingDevice device : pushers().toList()) {
          if (device.take(frame, peer)) {
            traffic.passed(Trace.Kind.FRAME, frame, describe(device.name(), frame.length, peer));
            traffic.heard(device.name());
            return;
          }
        }
        drop(frame, "a frame" + from(peer) + " belongs to no device");
      } catch (RuntimeException | Error e) {
        // A plug-in's mistake must not cost the frames that follow.
        LOG.debug("Reading a frame failed", e);
        drop(frame, "driver fault: " + e);
      }
    }

    @Override
    public void dropped(byte[] bytes, String cause) {
      drop(bytes, peer == null ? cause : Sender.of(peer.address()) + ": " + cause);
    }

    @Override
    public void givenUp(String cause) {
      if (settings.address().kind().hasDatagrams()) {
        return;
      }
      lose(
          peer,
          "the connection"
              + from(peer)
              + " was closed to find the start of a frame again: "
              + cause);
      if (peer == null) {
        reconnecting = parts.loop().schedule(RECONNECT_DELAY, parts.line()::reconnect);
      } else {
        peer.hangUp();
      }
    }
  }
}
