package io.pcdbridge.opcua.nodes;

import static java.util.Objects.requireNonNull;

import io.pcdbridge.host.BrokerStatus;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.opcua.alarm.ConditionValues;
import io.pcdbridge.opcua.model.NodeContent;
import io.pcdbridge.opcua.model.PlantModel;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PairRole;
import io.pcdbridge.scan.LiveChannel;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import java.util.LinkedHashMap;
import java.util.Map;

/** The nodes and the running parts behind them. A reload swaps the whole of it. */
record PlantSnapshot(
    PlantModel model,
    Map<String, LiveDevice> devices,
    Map<String, LiveChannel> channels,
    ConditionValues conditions,
    Brokers brokers,
    Pair pair) {

  static PlantSnapshot of(
      LivePlant plant, boolean readOnly, ConditionValues conditions, Brokers brokers, Pair pair) {
    var devices = new LinkedHashMap<String, LiveDevice>();
    var channels = new LinkedHashMap<String, LiveChannel>();
    for (LiveChannel channel : plant.channels()) {
      channels.put(channel.config().name(), channel);
      channel.devices().forEach(device -> devices.put(device.config().name(), device));
    }
    var model =
        new PlantModel(
            channels.values().stream().map(LiveChannel::config).toList(),
            devices.values().stream().map(LiveDevice::config).toList(),
            brokers.all().stream().map(BrokerStatus::name).toList(),
            pair.status().role() != PairRole.SINGLE,
            readOnly);
    return new PlantSnapshot(model, devices, channels, conditions, brokers, pair);
  }

  LiveDevice device(String name) {
    return requireNonNull(devices.get(name));
  }

  LiveDevice device(NodeContent.InDevice value) {
    return device(value.device().name());
  }

  LiveChannel channel(String name) {
    return requireNonNull(channels.get(name));
  }
}
