package io.pcdbridge.simulator;

import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Plant;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Chooses where each channel is played. Unless the user names it, that is never an address or a
 * serial port of the plant, where a simulated station could answer in place of a real one.
 */
public final class SimulatorPlacement {
  public static final String LOOPBACK = "127.0.0.1";

  /** By spelling alone: looking a name up would ask the plant's network. */
  private static final Pattern OWN_HOST = Pattern.compile("(?i)localhost|127(\\.\\d{1,3}){3}|::1");

  private final @Nullable String bind;
  private final Map<String, LinkAddress> chosen;

  /** Takes the address that the user wants to listen on, and the places chosen by channel name. */
  public SimulatorPlacement(@Nullable String bind, Map<String, LinkAddress> chosen) {
    this.bind = bind;
    this.chosen = chosen;
  }

  /** Starts every channel, and returns their places by name. */
  public Map<String, LinkAddress> play(Plant plant, SimulatedPlant simulation) {
    Map<String, LinkAddress> places = new HashMap<>();
    // Those that masters expect at one place go first, so that no other takes their ports.
    for (Channel channel : plant.channels()) {
      LinkAddress place = expected(channel);
      if (place != null && !places.containsValue(place)) {
        places.put(channel.name(), simulation.play(channel, place));
      }
    }
    for (Channel channel : plant.channels()) {
      places.computeIfAbsent(channel.name(), name -> playAnywhere(channel, simulation));
    }
    return places;
  }

  /** Starts the backup links, after {@link #play}, and returns their places by channel name. */
  public Map<String, LinkAddress> playBackups(
      Plant plant, SimulatedPlant simulation, Collection<LinkAddress> taken) {
    List<LinkAddress> used = new ArrayList<>(taken);
    Map<String, LinkAddress> places = new HashMap<>();
    for (Channel backup :
        plant.channels().stream().flatMap(channel -> channel.onBackupLink().stream()).toList()) {
      LinkAddress place = configured(backup);
      place =
          place == null || used.contains(place)
              ? playAnywhere(backup, simulation)
              : simulation.play(backup, place);
      used.add(place);
      places.put(backup.name(), place);
    }
    return places;
  }

  /**
   * A serial line is played as if it were behind a device server. Devices that push datagrams are
   * never told where their master is, so it has to listen.
   */
  static LinkAddress socket(Channel channel, String host, int port) {
    LinkAddress.Kind configured = channel.link().address().kind();
    LinkAddress.Kind kind =
        switch (configured) {
          case SERIAL -> LinkAddress.Kind.TCP;
          case UDP ->
              channel.protocol().framer().isPresent() ? LinkAddress.Kind.UDP_LISTEN : configured;
          default -> configured;
        };
    return new LinkAddress(kind, host, port);
  }

  private @Nullable LinkAddress expected(Channel channel) {
    return chosen.containsKey(channel.name()) ? chosen.get(channel.name()) : configured(channel);
  }

  /** Null unless the configured link is one of this host's own. */
  private @Nullable LinkAddress configured(Channel channel) {
    LinkAddress link = channel.link().address();
    if (link.kind() == LinkAddress.Kind.SERIAL) {
      // Behind a receive-only pseudo-terminal may be a program that leads to the real line.
      return link.isPseudoTerminal() && !channel.link().reception().receiveOnly() ? link : null;
    }
    if (socket(channel, LOOPBACK, 0).kind().listens()) {
      return link.kind().listens() && OWN_HOST.matcher(link.target()).matches() ? link : null;
    }
    return OWN_HOST.matcher(link.target()).matches()
        ? socket(channel, Objects.requireNonNullElse(bind, link.target()), link.port())
        : null;
  }

  /** On the configured port if that can be had, which keeps the place the same from run to run. */
  private LinkAddress playAnywhere(Channel channel, SimulatedPlant simulation) {
    if (socket(channel, LOOPBACK, 0).kind().listens()) {
      // Not the configured port, where a real server would take the frames for the plant's.
      return simulation.play(channel, socket(channel, LOOPBACK, freePort()));
    }
    String host = Objects.requireNonNullElse(bind, LOOPBACK);
    try {
      return simulation.play(channel, socket(channel, host, channel.link().address().port()));
    } catch (UncheckedIOException taken) {
      return simulation.play(channel, socket(channel, host, 0));
    }
  }

  /** A port on which nothing listens, by TCP or by UDP. */
  private static int freePort() {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    for (int triesLeft = 10; ; triesLeft--) {
      try (var tcp = new ServerSocket(0, 1, loopback);
          var udp = new DatagramSocket(tcp.getLocalPort(), loopback)) {
        return udp.getLocalPort();
      } catch (IOException taken) {
        if (triesLeft == 0) {
          throw new UncheckedIOException("no port is free on " + LOOPBACK, taken);
        }
      }
    }
  }
}
