package io.pcdbridge.config;

import io.pcdbridge.config.BackupLinkReader.Backup;
import io.pcdbridge.config.source.CommonKeys;
import io.pcdbridge.config.source.ConfigLimits;
import io.pcdbridge.config.source.ConfigSection;
import io.pcdbridge.config.source.ReadContext;
import io.pcdbridge.config.source.TextSettings;
import io.pcdbridge.config.tag.Names;
import io.pcdbridge.core.driver.Driver;
import io.pcdbridge.core.driver.Protocol;
import io.pcdbridge.core.driver.Settings;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.core.link.LinkSettings;
import io.pcdbridge.plant.CaptureSettings;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.LineRules;
import io.pcdbridge.text.Spelling;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Reads the channels of one configuration. */
final class ChannelReader {
  /** In place of a wrong link, so that no device is blamed for its `sender`. */
  private static final LinkAddress ANY_LISTENER = LinkAddress.parse("udp-listen://127.0.0.1:1");

  private final Map<String, Driver> drivers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final ReadContext context;
  private final DeviceReader devices;
  private final UniqueValues uniqueValues = new UniqueValues();
  private final Set<LinkAddress> unnumberedLinks = new HashSet<>();
  private final Path dataDir;
  private int count;

  ChannelReader(List<Driver> drivers, ReadContext context, boolean readOnly, Path dataDir) {
    this.dataDir = dataDir;
    drivers.forEach(driver -> this.drivers.put(driver.name(), driver));
    this.context = context;
    this.devices = new DeviceReader(context, readOnly);
  }

  List<Channel> read(ConfigSection top) {
    List<Channel> channels = new ArrayList<>();
    top.forEach("channels", channel -> channel(channel).ifPresent(channels::add));
    return List.copyOf(channels);
  }

  private Optional<Channel> channel(ConfigSection channel) {
    if (++count > ConfigLimits.CHANNELS) {
      throw context
          .report()
          .stop(
              channel.place(),
              "a configuration holds at most " + ConfigLimits.CHANNELS + " channels");
    }
    Optional<String> name = CommonKeys.required(channel, "name", "plant-lan", Names::channel);
    name.ifPresent(
        text ->
            uniqueValues.claim("the channel name `" + text + "`", channel, "name", "rename one"));
    Optional<LinkSettings> link = LinkSettings.read(channel);
    link.ifPresent(settings -> claimPort(settings.address(), channel, "link"));
    LineRules rules = LineRulesReader.read(channel, link);
    ZoneId zone = CommonKeys.zone(channel).orElse(ZoneId.systemDefault());
    Optional<CaptureSettings> recording = CaptureReader.read(channel, uniqueValues, dataDir);
    Optional<Driver> found = driver(channel);
    if (found.isEmpty()) {
      channel.abandon();
      return Optional.empty();
    }
    Driver driver = found.get();
    if (link.isEmpty()) {
      BackupLinkReader.read(channel);
      devices.read(
          channel,
          driver.name(),
          standIn().at(ANY_LISTENER),
          driver.configure(standIn(), new Unjudged(channel)),
          zone);
      return Optional.empty();
    }
    int faults = channel.faults();
    Protocol protocol = driver.configure(link.get(), channel);
    reportMisfits(link.get(), protocol, driver.name(), channel);
    if (rules.inFlight() > 1 && !protocol.numbered() && channel.faults() == faults) {
      refuseInFlight(protocol, channel);
    }
    noteSharedWire(link.get().address(), protocol, channel, "link");
    Optional<Backup> backup =
        BackupLinkReader.read(channel).beside(link.get(), driver, protocol, context.report());
    if (backup.isPresent()) {
      LinkSettings second = backup.get().link();
      claimPort(second.address(), channel, BackupLinkKeys.KEY);
      noteSharedWire(second.address(), protocol, channel, BackupLinkKeys.KEY);
      protocol =
          driver.configure(BackupLinkReader.slower(link.get(), second), new Unjudged(channel));
    }
    List<Device> members = devices.read(channel, driver.name(), link.get(), protocol, zone);
    // With all its devices out of service, it leaves the line to the technician's tools.
    boolean enabled =
        members.isEmpty()
            ? DeviceReader.isEnabled(channel)
            : members.stream().anyMatch(Device::enabled);
    return Optional.of(
        new Channel(
            name.orElse(""),
            driver.name(),
            link.get().withBackup(backup.map(Backup::link)),
            protocol,
            rules.withBackup(backup.map(Backup::rules)),
            zone,
            members,
            recording,
            enabled,
            channel.fingerprint("devices", "record") + enabled));
  }

  /** For a misspelt protocol the likely one, so that the rest of the channel is checked too. */
  private Optional<Driver> driver(Settings channel) {
    return CommonKeys.required(
            channel, "protocol", String.join(" or ", drivers.keySet()), String::strip)
        .flatMap(
            name -> {
              if (drivers.containsKey(name)) {
                return Optional.of(name);
              }
              String advice = Spelling.advice(name, drivers.keySet());
              channel.fault("protocol", "unknown protocol `" + name + "`; " + advice);
              return Spelling.closest(name, drivers.keySet());
            })
        .map(drivers::get);
  }

  private static void refuseInFlight(Protocol protocol, Settings channel) {
    channel.fault(
        "in-flight",
        (protocol.madeForNetworks()
                ? "lenient replies are not told apart by their sequence number"
                : "replies in this framing carry no sequence number")
            + ", so one could be taken for another; remove `in-flight`");
  }

  private static void reportMisfits(
      LinkSettings link, Protocol protocol, String name, Settings channel) {
    boolean pushed = protocol.framer().isPresent();
    if (pushed) {
      for (String key : LineRulesReader.FOR_POLLING) {
        if (channel.text(key).isPresent()) {
          channel.fault(
              key,
              "`%s` is for devices that are polled, not for %s; remove it".formatted(key, name));
        }
      }
    }
    if (pushed && protocol.methods().isEmpty()) {
      return;
    }
    if (link.address().kind().listens()) {
      channel.fault("link", name + " calls its devices, and cannot listen; write tcp:// or udp://");
    }
    if (link.reception().receiveOnly()) {
      channel.fault("receive-only", name + " cannot work without sending; remove `receive-only`");
    }
  }

  private void claimPort(LinkAddress address, ConfigSection channel, String key) {
    if (address.kind().listens()) {
      uniqueValues.claim("the port " + address, channel, key, "put all its devices in one channel");
    }
    if (address.kind() == LinkAddress.Kind.SERIAL) {
      uniqueValues.claim(
          "the serial port " + truePort(address.target()),
          channel,
          key,
          "put all devices of one wire in one channel");
    }
  }

  /** Two masters on one device server collide, and may take each other's replies. */
  private void noteSharedWire(
      LinkAddress address, Protocol protocol, ConfigSection channel, String key) {
    if (!protocol.madeForNetworks() && !address.kind().listens() && !unnumberedLinks.add(address)) {
      context
          .report()
          .note(
              "%s: another channel uses %s too; if that is one wire, put all its devices in one channel"
                  .formatted(channel.place(key), address));
    }
  }

  /** Equal for two ways to write one address. */
  static String trueName(LinkAddress address) {
    return address.kind() == LinkAddress.Kind.SERIAL
        ? truePort(address.target())
        : address.toString().toLowerCase(Locale.ROOT);
  }

  /** One name for each port: com3 is COM3, and a link in /dev/serial/by-id is its target. */
  private static String truePort(String name) {
    if (name.matches("(?i)(\\\\\\\\\\.\\\\)?com\\d+")) {
      return name.substring(name.lastIndexOf('\\') + 1).toUpperCase(Locale.ROOT);
    }
    try {
      return Path.of(name).toRealPath().toString();
    } catch (IOException | InvalidPathException absent) {
      return name;
    }
  }

  static LinkSettings standIn() {
    return LinkSettings.read(new TextSettings(Map.of("link", "udp://127.0.0.1:1"))).orElseThrow();
  }

  /**
   * Gives a driver its keys without judging them: they depend on a link that is wrong, or have been
   * judged already.
   */
  record Unjudged(Settings keys) implements Settings {
    @Override
    public Optional<String> text(String key) {
      return keys.text(key);
    }

    @Override
    public List<String> texts(String key) {
      return keys.texts(key);
    }

    @Override
    public Optional<Settings> block(String key) {
      return keys.block(key).map(Unjudged::new);
    }

    @Override
    public void fault(String key, String message) {}
  }
}
