package io.pcdbridge.simulator;

import io.pcdbridge.core.link.Frame;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.core.link.Peer;
import io.pcdbridge.core.link.Sender;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * A link to simulated devices that push, without any socket. No socket on loopback could make a
 * frame come from the {@code sender} that the configuration names.
 */
final class InProcessLink implements Link {
  private final Channel channel;
  private final PreciseLoop loop;
  private final Function<List<Device>, Simulator> simulator;

  /** The function plays some of the channel's devices, on the loop. */
  InProcessLink(Channel channel, PreciseLoop loop, Function<List<Device>, Simulator> simulator) {
    this.channel = channel;
    this.loop = loop;
    this.simulator = simulator;
  }

  @Override
  public void open(Listener listener) {
    loop.execute(
        () -> {
          listener.changed(State.UP, "");
          if (channel.link().address().kind().listens()) {
            channel.devices().forEach(device -> call(device, listener));
          } else {
            simulator.apply(channel.devices()).connect(listener::received);
          }
        });
  }

  /** The devices take any frame, and do nothing with it. */
  @Override
  public void send(Frame frame) {}

  @Override
  public CompletableFuture<?> close() {
    loop.close();
    return CompletableFuture.completedFuture(true);
  }

  private void call(Device device, Listener listener) {
    Sender sender =
        device
            .pushRules()
            .sender()
            .orElse(new Sender(InetAddress.getLoopbackAddress(), LinkSettings.ANY_PORT));
    var caller = new Caller(device.name(), new InetSocketAddress(sender.host(), sender.port()));
    simulator.apply(List.of(device)).connect(bytes -> listener.received(bytes, caller));
  }

  private record Caller(String device, InetSocketAddress address) implements Peer {
    @Override
    public boolean canSend() {
      return true;
    }

    @Override
    public void send(Frame frame) {}
  }
}
