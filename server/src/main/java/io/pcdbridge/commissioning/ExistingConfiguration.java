package io.pcdbridge.commissioning;

import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.config.source.ConfigurationException;
import io.pcdbridge.config.source.Fault;
import io.pcdbridge.config.source.TextFiles;
import io.pcdbridge.core.link.LinkAddress;
import io.pcdbridge.host.ConfigurationFiles;
import io.pcdbridge.host.PrivateFiles;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.ChannelContent;
import io.pcdbridge.plant.Device;
import io.pcdbridge.text.Quantities;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The file to which {@code scan --add-to} adds a channel. */
public final class ExistingConfiguration {
  private final Path file;
  private final LinkAddress link;
  private final @Nullable String name;
  private final ConfigurationReader reader = new ConfigurationReader(Drivers.load());

  /**
   * Refuses now what would fail after the scan, which may take minutes.
   *
   * @param name of the new channel; null for one that is free
   */
  public ExistingConfiguration(Path file, LinkAddress link, @Nullable String name) {
    this.file = file;
    this.link = link;
    this.name = name;
    if (Files.notExists(file)) {
      throw ToolException.wrongInput(
          "there is no " + file + "; `pcdbridge init` starts a configuration");
    }
    read();
    if (file.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
      throw ToolException.wrongInput(
          "--add-to writes HOCON with comments, so "
              + file
              + " would no longer be JSON; rename it to .conf");
    }
    if (!Files.isWritable(file)) {
      throw ToolException.wrongInput("this user may not write " + file + "; use sudo");
    }
  }

  /**
   * Returns what was done, as a sentence. If it throws, the file is unchanged, and {@code rescue}
   * has got the channel's text.
   */
  public String add(FoundChannel found, Consumer<String> rescue) {
    String block =
        found.block(Objects.requireNonNullElse(name, FoundChannel.USUAL_NAME), usual -> usual);
    try {
      // Read anew, since it may have been edited during the scan.
      byte[] bytes = Files.readAllBytes(file);
      Configuration before = read();
      String channel =
          name != null
              ? name
              : free(
                  FoundChannel.USUAL_NAME,
                  names(before.plant().channels().stream().map(Channel::name)));
      Set<String> devices = names(before.plant().devices().stream().map(Device::name));
      String prefix = channel.replaceAll("[.@]", "-") + "-";
      block =
          found.block(
              channel, usual -> free(devices.contains(usual) ? prefix + usual : usual, devices));
      ConfigurationFiles.replace(
          file, bytes, checked(ChannelInsertion.candidates(bytes, block), before));
      return "Added the channel %s with %s to %s."
          .formatted(channel, Quantities.count(found.size(), "device"), file);
    } catch (IOException e) {
      rescue.accept(block);
      throw ToolException.failed(
          file + " is unchanged: " + PrivateFiles.explain(e),
          List.of("The channel is printed above; add it to `channels` by hand."));
    } catch (ToolException | ConfigurationException e) {
      rescue.accept(block);
      throw e;
    }
  }

  private Configuration read() {
    Configuration configuration = reader.read(file);
    for (Channel channel : configuration.plant().channels()) {
      if (channel.addresses().contains(link)) {
        throw ToolException.wrongInput(
            "the channel `%s` in %s has this link already; scan without --add-to, and copy the new devices into it"
                .formatted(channel.name(), file));
      }
      if (channel.name().equalsIgnoreCase(name)) {
        throw ToolException.wrongInput(
            file + " has a channel `" + channel.name() + "` already; give another --name");
      }
    }
    return configuration;
  }

  /** The first that is valid, and that means the same as before but for one more channel. */
  private byte[] checked(List<byte[]> candidates, Configuration before) throws IOException {
    List<String> faults = new ArrayList<>();
    for (byte[] candidate : candidates) {
      try {
        Configuration after =
            reader.parse(
                TextFiles.decode(candidate),
                Objects.requireNonNullElse(file.getParent(), Path.of("")));
        if (onlyAddsChannel(before, after)) {
          return candidate;
        }
        faults.add("the new channel would change what else it says");
      } catch (ConfigurationException e) {
        faults.add(e.faults().stream().map(Fault::message).collect(Collectors.joining("; ")));
      }
    }
    throw new IOException(faults.get(0));
  }

  private boolean onlyAddsChannel(Configuration before, Configuration after) {
    List<Channel> kept =
        after.plant().channels().stream()
            .filter(channel -> !channel.link().address().equals(link))
            .toList();
    return kept.size() + 1 == after.plant().channels().size()
        && kept.stream()
            .map(ChannelContent::of)
            .toList()
            .equals(before.plant().channels().stream().map(ChannelContent::of).toList())
        && after.server().keysChangedFrom(before.server()).isEmpty()
        && after.web().equals(before.web());
  }

  private static Set<String> names(Stream<String> names) {
    return names
        .map(each -> each.toLowerCase(Locale.ROOT))
        .collect(Collectors.toCollection(HashSet::new));
  }

  /** Takes the name, or the first like it with a number. */
  private static String free(String wanted, Set<String> taken) {
    String name = wanted;
    for (int number = 2; !taken.add(name.toLowerCase(Locale.ROOT)); number++) {
      name = wanted + "-" + number;
    }
    return name;
  }
}
