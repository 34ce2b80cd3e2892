package io.pcdbridge.config;

import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.PushingStation;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.plant.PushRules;
import java.util.ArrayList;
import java.util.List;

/** Reads the stations of one channel, and checks that no two can be confused. */
final class StationReader {
  /** A device's station, and the rules for frames that it sends by itself. */
  record DeviceStation(Station station, PushRules pushRules) {}

  private record Pusher(PushingStation station, PushRules rules, String place) {
    boolean overlaps(Pusher other) {
      return other.rules.sender().map(rules::mayComeFrom).orElse(true)
          && station.overlaps(other.station);
    }
  }

  private final Protocol protocol;
  private final LinkSettings link;
  private final boolean pushed;
  private final PushRules usual;
  private final UniqueValues labels = new UniqueValues();
  private final List<Pusher> pushers = new ArrayList<>();

  StationReader(Protocol protocol, LinkSettings link, Settings channel) {
    this.protocol = protocol;
    this.link = link;
    pushed = protocol.framer().isPresent();
    usual = pushed ? PushRulesReader.ofChannel(channel) : PushRules.NONE;
  }

  DeviceStation read(ConfigSection device) {
    int faults = device.faults();
    Station station = protocol.station(device);
    PushRules rules = pushed ? PushRulesReader.ofDevice(usual, device, link) : usual;
    if (pushed != station instanceof PushingStation) {
      device.fault(
          "name", "the driver is faulty: it needs both a Framer and PushingStations, or neither");
    }
    // After a fault the station is the driver's placeholder, which may conflict with a real one.
    if (device.faults() == faults && station instanceof PushingStation pushing) {
      claim(new Pusher(pushing, rules, device.place().toString()), device);
    } else if (device.faults() == faults) {
      labels.claim(
          station.label(), device, "station", "correct one, or put all its tags in one device");
    }
    return new DeviceStation(station, rules);
  }

  private void claim(Pusher pusher, ConfigSection device) {
    pushers.stream()
        .filter(pusher::overlaps)
        .findFirst()
        .ifPresent(
            first ->
                device.fault(
                    "name",
                    "a frame for this device could as well be for the one at %s (%s); tell them apart by `sender` or by their leading bytes"
                        .formatted(first.place, first.station.label())));
    pushers.add(pusher);
  }
}
