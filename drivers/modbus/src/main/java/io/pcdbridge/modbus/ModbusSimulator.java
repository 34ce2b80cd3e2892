package io.pcdbridge.modbus;

import io.pcdbridge.core.driver.Station;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.sim.Simulator;
import io.pcdbridge.core.time.Loop;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The slaves of one channel, and the gateway in front of them if there is one. */
final class ModbusSimulator implements Simulator {
  private final ModbusFraming framing;
  private final Loop loop;

  /** Those that the master reaches directly. */
  private final SimulatedBus line = new SimulatedBus();

  private final @Nullable SimulatedGateway gateway;

  ModbusSimulator(ModbusProtocol protocol, Map<Station, SimulatedDevice> devices, Loop loop) {
    this.framing = protocol.wire().framing();
    this.loop = loop;
    var beyond = new SimulatedBus();
    devices.forEach(
        (station, device) ->
            (station.behindGateway() ? beyond : line).add((ModbusStation) station, device));
    ModbusSubnet subnet = protocol.subnet();
    this.gateway = subnet == null ? null : new SimulatedGateway(subnet, beyond, loop);
  }

  @Override
  public Consumer<byte[]> connect(Consumer<byte[]> toMaster) {
    return new RequestReader(
        framing,
        loop,
        request ->
            serve(
                request,
                reply ->
                    toMaster.accept(
                        framing.wrap(new Adu(request.transaction(), request.station(), reply)))),
        line::heardCorruptFrame);
  }

  private void serve(Adu request, Consumer<byte[]> reply) {
    if (gateway != null && gateway.forwards(request)) {
      gateway.take(request, reply);
      return;
    }
    SimulatedBus.Response response = line.serve(request, framing != ModbusFraming.TCP);
    if (response == null) {
      return;
    }
    if (response.delay() == 0) {
      reply.accept(response.pdu());
    } else {
      loop.schedule(response.delay(), () -> reply.accept(response.pdu()));
    }
  }
}
