import io.pcdbridge.core.driver.Address;
import io.pcdbridge.core.driver.Method;
import io.pcdbridge.core.driver.PolledStation;
import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.driver.Telegram;
import io.pcdbridge.core.driver.Variable;
import io.pcdbridge.core.sim.SimulatedDevice;
import io.pcdbridge.core.time.Loop;
import io.pcdbridge.plant.Channel;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** One station, configured as a user would, and its simulated PCD. No link is opened. */
final class StationFixture {
  final SimulatedDevice device = new SimulatedDevice();
  final PolledStation station;
  private final Channel channel;

  StationFixture(String framing, int number) {
    String link = framing.equals("ether") ? "udp://127.0.0.1:5050" : "serial:COM1";
    String configuration =
        """
        channels = [ { name = line, protocol = sbus, link = "%s", framing = %s
          devices = [ { name = pcd, station = %d, inferred-telegrams = true } ] } ]
        """
            .formatted(link, framing, number);
    var reader = new ConfigurationReader(Drivers.load());
    channel = reader.parse(configuration, Path.of(".")).plant().channels().get(0);
    station = channel.devices().get(0).polled();
  }

  Span span(String address, int count) {
    Address first = channel.protocol().address(address);
    return new Span(first.area(), first.offset(), count);
  }

  Variable variable(String name) {
    return station.variables().stream()
        .filter(variable -> variable.name().equals("_pcd." + name))
        .findFirst()
        .orElseThrow();
  }

  Telegram<?> call(String name, Object... arguments) {
    Method method =
        Stream.concat(station.methods().stream(), channel.protocol().methods().stream())
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElseThrow();
    return method.telegram().apply(List.of(arguments));
  }

  /** What the simulator says to these bytes. */
  byte[] simulate(byte[] request) {
    var reply = new ByteArrayOutputStream();
    channel
        .protocol()
        .simulator(Map.of(station, device), new StoppedClock())
        .connect(reply::writeBytes)
        .accept(request);
    return reply.toByteArray();
  }

  /** Enough for a device that answers at once. */
  private static final class StoppedClock implements Loop {
    @Override
    public long nanoTime() {
      return 0;
    }

    @Override
    public long epochMillis() {
      return 0;
    }

    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
      throw new UnsupportedOperationException("no time passes here");
    }
  }
}
